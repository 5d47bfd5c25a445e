import {
  type ColumnId,
  constantVector,
  type EncodedBatch,
  type Value,
  valueAt,
  type Vector,
} from '../../values/index.js';
import { hashKey } from '../index/hash.js';
import type { SegmentReader } from '../segment/segment.js';

interface NumberRange {
  readonly column: ColumnId;
  readonly min: number;
  readonly max: number;
}

/** The primary keys of a batch, which are all that applying decodes of it. */
export class BatchKeys {
  readonly hashes: Int32Array;
  readonly #vectors: readonly Vector[];
  readonly #key: Value[];
  readonly #ranges: readonly NumberRange[];

  constructor(batch: EncodedBatch, columns: readonly ColumnId[]) {
    this.#vectors = columns.map((id) => batch.column(id) ?? constantVector(null, batch.rowCount));
    this.#key = columns.map(() => null);
    this.#ranges = columns.flatMap((id, at) => rangeOf(id, this.#vectors[at]!) ?? []);
    this.hashes = new Int32Array(batch.rowCount);
    for (let row = 0; row < batch.rowCount; row++) this.hashes[row] = hashKey(this.at(row));
  }

  /** An array that the next call overwrites. */
  at(row: number): readonly Value[] {
    const key = this.#key;
    for (let at = 0; at < key.length; at++) key[at] = valueAt(this.#vectors[at]!, row);
    return key;
  }

  /** Keys with a counter or a time in them mostly lie beyond all older segments. */
  mayBeIn(segment: SegmentReader): boolean {
    return !this.#ranges.some(({ column, min, max }) => {
      const bounds = segment.statistics(column);
      // Rounding a bigint cannot carry it across a safe integer.
      return Number(bounds.max) < min || Number(bounds.min) > max;
    });
  }
}

/** A NaN among the values makes both bounds NaN, which rules nothing out. */
function rangeOf(column: ColumnId, vector: Vector): NumberRange | undefined {
  if ((vector.kind !== 'float64' && vector.kind !== 'int32') || vector.nulls) return undefined;
  let [min, max] = [Infinity, -Infinity];
  for (const value of vector.values) {
    min = Math.min(min, value);
    max = Math.max(max, value);
  }
  return { column, min, max };
}
