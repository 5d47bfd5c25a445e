import type { Random } from '../../raft/index.js';
import { constantVector, type Vector } from '../../values/index.js';
import { ID_DIGITS, IDS_PER_PREFIX } from '../functions/operators/stored-rows.js';

/** 96 random bits. */
const PREFIX_LENGTH = 16;

/** Makes the IDs of rows without a primary key: a random prefix, and a number that counts up. */
export class RowIdSource {
  readonly #random: Random;
  #prefix = '';
  #next = IDS_PER_PREFIX;

  constructor(random: Random) {
    this.#random = random;
  }

  take(count: number): { prefixes: Vector; numbers: Vector } {
    if (this.#next + count > IDS_PER_PREFIX) {
      const digit = (): string => ID_DIGITS[Math.floor(this.#random() * ID_DIGITS.length)]!;
      this.#prefix = Array.from({ length: PREFIX_LENGTH }, digit).join('');
      this.#next = 0;
    }
    const values = new Int32Array(count);
    for (let row = 0; row < count; row++) values[row] = this.#next++;
    return {
      prefixes: constantVector(this.#prefix, count),
      numbers: { kind: 'int32', values, nulls: undefined },
    };
  }
}
