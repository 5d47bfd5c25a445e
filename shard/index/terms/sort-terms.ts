import { scramble } from '../hash.js';

/** Three UTF-16 units, or the end of the text in place of any, fit in a double. */
const UNITS_PER_KEY = 3;
const RADIX = 0x10001;

/** From 1, in the order of code points: surrogates come last. */
function rankOf(unit: number): number {
  return 1 + (unit < 0xd800 ? unit : unit < 0xe000 ? unit + 0x2000 : unit - 0x800);
}

function keyOf(term: string, depth: number): number {
  let key = 0;
  for (let at = depth; at < depth + UNITS_PER_KEY; at++) {
    key = key * RADIX + (at < term.length ? rankOf(term.charCodeAt(at)) : 0);
  }
  return key;
}

/**
 * The positions of distinct terms, in the order of `compareText`. A multikey quicksort: it compares
 * numbers that stand for a few characters, and reads a common prefix once for each term.
 */
export function sortTerms(terms: readonly string[]): Int32Array {
  const order = new Int32Array(terms.length).map((_, index) => index);
  const keys = new Float64Array(terms.length);

  function sortFrom(depth: number, from: number, to: number): void {
    if (to - from < 2) return;
    for (let at = from; at < to; at++) keys[at] = keyOf(terms[order[at]!]!, depth);
    sortByKeys(depth, from, to);
  }

  function sortByKeys(depth: number, from: number, to: number): void {
    if (to - from < 2) return;
    const pivot = keys[from + ((scramble(from + to) >>> 1) % (to - from))]!;
    let below = from;
    let above = to;
    for (let at = from; at < above;) {
      const key = keys[at]!;
      if (key === pivot) at++;
      else if (key < pivot) swap(at++, below++);
      else swap(at, --above);
    }
    sortByKeys(depth, from, below);
    sortFrom(depth + UNITS_PER_KEY, below, above);
    sortByKeys(depth, above, to);
  }

  function swap(left: number, right: number): void {
    const key = keys[left]!;
    keys[left] = keys[right]!;
    keys[right] = key;
    const position = order[left]!;
    order[left] = order[right]!;
    order[right] = position;
  }

  sortFrom(0, 0, terms.length);
  return order;
}
