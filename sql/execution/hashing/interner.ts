import { type DataType, equalityKeyFor, type Value, valueBytes } from '../../../values/index.js';

const MAP_ENTRY_BYTES = 48;

/** Numbers the distinct values of a type, so that a hash table can hold them as integers. */
export class Interner {
  /** By number. NULL is 0. */
  readonly values: Value[] = [null];
  bytes = 0;
  readonly #numbers = new Map<unknown, number>();
  readonly #keyOf: ((value: Value) => unknown) | undefined;

  constructor(type: DataType) {
    this.#keyOf = equalityKeyFor(type);
  }

  /** -1 for a value that was never added. */
  find(value: Value): number {
    if (value === null) return 0;
    return this.#numbers.get(this.#keyOf ? this.#keyOf(value) : value) ?? -1;
  }

  add(value: Value): number {
    if (value === null) return 0;
    const key = this.#keyOf ? this.#keyOf(value) : value;
    let number = this.#numbers.get(key);
    if (number === undefined) {
      this.#numbers.set(key, (number = this.values.push(value) - 1));
      this.bytes += valueBytes(value) + MAP_ENTRY_BYTES;
    }
    return number;
  }
}
