const FIRST_SURROGATE = 0xd800;
const PAST_SURROGATES = 0xe000;

/** Orders by code point. JavaScript's `<` orders by UTF-16 unit, which puts emoji before U+E000. */
export function compareText(left: string, right: string): number {
  if (left === right) return 0;
  const shorter = Math.min(left.length, right.length);
  for (let index = 0; index < shorter; index++) {
    const a = left.charCodeAt(index);
    const b = right.charCodeAt(index);
    if (a !== b) return a < FIRST_SURROGATE || b < FIRST_SURROGATE ? a - b : rank(a) - rank(b);
  }
  return left.length - right.length;
}

function rank(unit: number): number {
  return unit < PAST_SURROGATES ? unit + 0x10000 : unit;
}
