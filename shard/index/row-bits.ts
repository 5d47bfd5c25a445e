import type { RowList } from '../../values/index.js';
import { scratch } from '../segment/encoding/scratch.js';

/** One bit for each row of a segment. Marking rows in it sorts them and drops repeats. */
export type RowBits = Int32Array;

const NO_ROWS: RowList = new Uint32Array(0);
const scratchRows = scratch(Int32Array);

export function mark(bits: RowBits, row: number): void {
  bits[row >>> 5]! |= 1 << row;
}

export function isMarked(bits: RowBits, row: number): boolean {
  return (bits[row >>> 5]! & (1 << row)) !== 0;
}

/** The marked rows from `from` up to `to`, counted from `from`. */
export function markedRows(bits: RowBits, from: number, to: number): RowList {
  const rows = scratchRows(to - from);
  let count = 0;
  for (let index = from >>> 5; index << 5 < to; index++) {
    for (let word = bits[index]!; word !== 0; word &= word - 1) {
      const row = (index << 5) + 31 - Math.clz32(word & -word);
      if (row >= from && row < to) rows[count++] = row - from;
    }
  }
  return count === 0 ? NO_ROWS : new Uint32Array(rows.subarray(0, count));
}
