import { type DictionaryVector, type Value, vectorBytes } from '../../../values/index.js';
import { EntryTable } from './entry-table.js';

const MAX_ENTRIES = 2 ** 15;
const MAX_COLUMN_BYTES = 2 * 2 ** 20;
const MAX_SEGMENT_BYTES = 16 * 2 ** 20;

/** The memory that all the shared dictionaries of a segment may still take. */
export interface DictionaryBudget {
  bytes: number;
}

export function newDictionaryBudget(): DictionaryBudget {
  return { bytes: MAX_SEGMENT_BYTES };
}

/**
 * The entries that the blocks of one column share. Once it outgrows its limits, the column is of
 * high cardinality, and each later block brings entries of its own.
 */
export class SharedDictionary {
  readonly #table = new EntryTable();
  readonly #budget: DictionaryBudget;

  constructor(budget: DictionaryBudget) {
    this.#budget = budget;
  }

  get entries(): readonly Value[] {
    return this.#table.entries;
  }

  /** The code of each row, or undefined if the dictionary takes no more. */
  encode(vector: DictionaryVector): Int32Array | undefined {
    const { entries, bytes } = this.#table;
    const room = Math.min(MAX_COLUMN_BYTES - bytes, this.#budget.bytes);
    if (entries.length > MAX_ENTRIES || room <= 0) return undefined;
    if (vectorBytes(vector) > MAX_COLUMN_BYTES) return undefined;
    const codes = this.#table.encode(vector);
    this.#budget.bytes -= this.#table.bytes - bytes;
    return codes;
  }
}
