import type { RowList } from '../../values/index.js';
import { scratch } from '../segment/encoding/scratch.js';

const NO_ROWS: RowList = new Uint32Array(0);
const scratchWords = scratch(Int32Array);
const scratchSummary = scratch(Int32Array);
const scratchRows = scratch(Int32Array);

function lowestBit(word: number): number {
  return 31 - Math.clz32(word & -word);
}

/**
 * One bit for each row of a segment. Marking rows in it sorts them and drops repeats. Each is valid
 * until the next is made.
 */
export class RowBits {
  readonly #words: Int32Array;
  /** One bit for each word that is not zero, so that listing a few rows takes little time. */
  readonly #summary: Int32Array;

  constructor(rowCount: number) {
    this.#words = scratchWords((rowCount >>> 5) + 1).fill(0);
    this.#summary = scratchSummary((rowCount >>> 10) + 1).fill(0);
  }

  mark(row: number): void {
    this.#words[row >>> 5]! |= 1 << row;
    this.#summary[row >>> 10]! |= 1 << (row >>> 5);
  }

  has(row: number): boolean {
    return (this.#words[row >>> 5]! & (1 << row)) !== 0;
  }

  /** The marked rows from `from` up to `to`, counted from `from`. */
  list(from: number, to: number): RowList {
    const rows = scratchRows(to - from);
    let count = 0;
    for (let group = from >>> 10; group << 10 < to; group++) {
      for (let used = this.#summary[group]!; used !== 0; used &= used - 1) {
        const index = (group << 5) + lowestBit(used);
        for (let word = this.#words[index]!; word !== 0; word &= word - 1) {
          const row = (index << 5) + lowestBit(word);
          if (row >= from && row < to) rows[count++] = row - from;
        }
      }
    }
    if (count === 0) return NO_ROWS;
    const list = new Uint32Array(count);
    for (let at = 0; at < count; at++) list[at] = rows[at]!;
    return list;
  }
}
