import type { Value } from '../../values/index.js';
import { isSameKeyValue } from '../index/key-index.js';

const INITIAL_SLOTS = 64;
const NO_ROW = -1;

/**
 * Finds a write buffer's rows by primary key. It is a hash table with linear probing that has a
 * slot for each key, from which that key's versions are chained, newest first.
 */
export class KeyMap {
  /** Pairs of a hash and the key's newest row plus one, which is 0 in a free slot. */
  #slots = new Int32Array(INITIAL_SLOTS * 2);
  #keyCount = 0;
  /** By row: the key's previous version. */
  readonly #previous: number[] = [];
  /** By key column, then by row. */
  readonly #columns: Value[][] = [];

  /** The newest row with the key among the first `rowCount`, or a negative number. */
  find(key: readonly Value[], hash: number, rowCount: number): number {
    let row = this.#slots[this.#slotOf(key, hash) + 1]! - 1;
    while (row >= rowCount) row = this.#previous[row]!;
    return row;
  }

  /** Rows are added in order. The key is copied. */
  add(key: readonly Value[], hash: number, row: number): void {
    // The key of a table that has been emptied can gain a column, which the older rows lack.
    while (this.#columns.length < key.length) this.#columns.push(this.#previous.map(() => null));
    // Tombstones have no key. Filling their places keeps the arrays dense and of one element type.
    for (let at = this.#previous.length; at <= row; at++) {
      this.#previous.push(NO_ROW);
      for (let column = 0; column < key.length; column++) {
        this.#columns[column]!.push(key[column] as Value);
      }
    }
    const slot = this.#slotOf(key, hash);
    const previous = this.#slots[slot + 1]! - 1;
    this.#previous[row] = previous;
    this.#slots[slot] = hash;
    this.#slots[slot + 1] = row + 1;
    if (previous === NO_ROW && ++this.#keyCount * 4 > this.#slots.length) this.#grow();
  }

  /** Where the key's slot is, or the free one that it would take. */
  #slotOf(key: readonly Value[], hash: number): number {
    const slots = this.#slots;
    const mask = slots.length - 1;
    for (let slot = (hash << 1) & mask; ; slot = (slot + 2) & mask) {
      const row = slots[slot + 1]! - 1;
      if (row === NO_ROW || (slots[slot] === hash && this.#hasKey(row, key))) return slot;
    }
  }

  #hasKey(row: number, key: readonly Value[]): boolean {
    for (let column = 0; column < key.length; column++) {
      if (!isSameKeyValue(this.#columns[column]?.[row], key[column])) return false;
    }
    return true;
  }

  #grow(): void {
    const old = this.#slots;
    const slots = new Int32Array(old.length * 2);
    const mask = slots.length - 1;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = (old[from]! << 1) & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from]!;
      slots[slot + 1] = old[from + 1]!;
    }
    this.#slots = slots;
  }
}
