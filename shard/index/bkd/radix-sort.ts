import type { Points } from './points.js';

const DIGIT_BITS = 11;
const DIGITS = 2 ** DIGIT_BITS;
const SHIFTS = [0, DIGIT_BITS, 2 * DIGIT_BITS];

/**
 * Sorts points on a line, and uses up the arrays that it is given. It is stable, so the rows of one
 * value stay ascending and pack well.
 */
export function sortLine(xs: Float64Array, rows: Int32Array): Points {
  let source = { words: new Int32Array(xs.buffer, xs.byteOffset, xs.length * 2), rows };
  let target: typeof source = {
    words: new Int32Array(xs.length * 2),
    rows: new Int32Array(xs.length),
  };
  const varying = toSortableBits(source.words);
  for (const half of [0, 1]) {
    for (const shift of SHIFTS) {
      // Integers and short decimals leave most digits alike in all values.
      if (((varying[half]! >>> shift) & (DIGITS - 1)) === 0) continue;
      distribute(source.words, source.rows, target.words, target.rows, half, shift);
      [source, target] = [target, source];
    }
  }
  const { words } = source;
  fromSortableBits(words);
  const sorted = new Float64Array(words.buffer, words.byteOffset, xs.length);
  return { rows: source.rows, coordinates: [sorted] };
}

/** Makes doubles order as unsigned integers. Gives the bits that vary in the low and high words. */
function toSortableBits(words: Int32Array): [number, number] {
  let varyingLow = 0;
  let varyingHigh = 0;
  const firstLow = words[0] ?? 0;
  const firstHigh = words[1] ?? 0;
  for (let at = 0; at < words.length; at += 2) {
    const low = words[at]!;
    const high = words[at + 1]!;
    // Measured before the flip: within one sign a bit that does not vary decides nothing.
    varyingLow |= low ^ firstLow;
    varyingHigh |= high ^ firstHigh;
    words[at] = low ^ (high >> 31);
    words[at + 1] = high ^ ((high >> 31) | (1 << 31));
  }
  return [varyingLow, varyingHigh];
}

function fromSortableBits(words: Int32Array): void {
  for (let at = 0; at < words.length; at += 2) {
    const flip = ~words[at + 1]! >> 31;
    words[at]! ^= flip;
    words[at + 1]! ^= flip | (1 << 31);
  }
}

function distribute(
  words: Int32Array,
  rows: Int32Array,
  targetWords: Int32Array,
  targetRows: Int32Array,
  half: number,
  shift: number,
): void {
  const next = new Int32Array(DIGITS + 1);
  for (let at = half; at < words.length; at += 2) {
    next[((words[at]! >>> shift) & (DIGITS - 1)) + 1]!++;
  }
  for (let digit = 1; digit < DIGITS; digit++) next[digit]! += next[digit - 1]!;
  for (let index = 0; index < rows.length; index++) {
    const place = next[(words[index * 2 + half]! >>> shift) & (DIGITS - 1)]!++;
    targetWords[place * 2] = words[index * 2]!;
    targetWords[place * 2 + 1] = words[index * 2 + 1]!;
    targetRows[place] = rows[index]!;
  }
}
