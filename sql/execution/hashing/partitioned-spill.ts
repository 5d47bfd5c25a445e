import {
  type Batch,
  type DataType,
  equalityKeyFor,
  takeBatchRows,
  type Value,
  valueAt,
  type Vector,
} from '../../../values/index.js';
import type { SpillFile, SpillSpace } from '../resources/spill-space.js';
import { mixWord } from './key-layout.js';

const PARTITION_BITS = 4;

/** Splitting this often divides the keys by 65,536. What still does not fit never will. */
export const MAX_SPILL_DEPTH = 4;

function mixValue(hash: number, value: unknown): number {
  if (typeof value === 'number') {
    return mixWord(mixWord(hash, value | 0), (value / 2 ** 32) ^ ((value % 1) * 2 ** 31));
  }
  const text = String(value);
  let mixed = hash;
  for (let index = 0; index < text.length; index++) mixed = mixWord(mixed, text.charCodeAt(index));
  return mixed;
}

/** Spreads rows over files so that equal keys share one, and each can be worked on alone. */
export class PartitionedSpill {
  readonly files: readonly SpillFile[];
  readonly #keysOf: readonly (((value: Value) => unknown) | undefined)[];
  readonly #depth: number;

  /** Each depth hashes differently, so that a file that is too large can be split again. */
  constructor(space: SpillSpace, keyTypes: readonly DataType[], depth: number) {
    this.files = Array.from({ length: 2 ** PARTITION_BITS }, () => space.file());
    this.#keysOf = keyTypes.map((type) => equalityKeyFor(type));
    this.#depth = depth;
  }

  async append(batch: Batch, keys: readonly Vector[]): Promise<void> {
    const rowsOf = this.files.map((): number[] => []);
    for (let row = 0; row < batch.rowCount; row++) rowsOf[this.#partitionOf(keys, row)]!.push(row);
    for (const [partition, rows] of rowsOf.entries()) {
      if (rows.length === 0) continue;
      await this.files[partition]!.append(takeBatchRows(batch, Uint32Array.from(rows)));
    }
  }

  async remove(): Promise<void> {
    await Promise.all(this.files.map((file) => file.remove()));
  }

  #partitionOf(keys: readonly Vector[], row: number): number {
    let hash = mixWord(0, this.#depth + 1);
    for (let index = 0; index < keys.length; index++) {
      const value = valueAt(keys[index]!, row);
      const keyOf = this.#keysOf[index];
      hash = mixValue(hash, keyOf && value !== null ? keyOf(value) : value);
    }
    return mixWord(mixWord(hash, 0), 0) >>> (32 - PARTITION_BITS);
  }
}
