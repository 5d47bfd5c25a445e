import { type Vector, vectorLength } from '../../values/index.js';
import { scratch } from '../segment/encoding/scratch.js';

/** The values below any nesting of lists, and the row of the segment that each belongs to. */
export interface LeafValues {
  readonly vector: Vector;
  readonly rows: Int32Array;
}

const scratchRows = scratch(Int32Array);

/** The result is valid until the next call. */
export function leafValues(source: Vector, firstRow: number): LeafValues {
  let vector = source;
  let rows = scratchRows(vectorLength(vector));
  for (let index = 0; index < rows.length; index++) rows[index] = firstRow + index;
  while (vector.kind === 'list') {
    const { offsets } = vector;
    const elementRows = new Int32Array(offsets[rows.length]!);
    for (let list = 0, at = 0; list < rows.length; list++) {
      while (at < offsets[list + 1]!) elementRows[at++] = rows[list]!;
    }
    vector = vector.elements;
    rows = elementRows;
  }
  return { vector, rows };
}

/** The array, or a copy of it with room for at least `length` elements. */
export function withRoom<Values extends Int32Array | Float64Array>(
  values: Values,
  length: number,
): Values {
  if (length <= values.length) return values;
  const Class = values.constructor as new (length: number) => Values;
  const larger = new Class(Math.max(length, Math.ceil(values.length * 1.5)));
  larger.set(values);
  return larger;
}

/** The entries that a builder starts with room for. A part ends up to a block past its bytes. */
export function initialRoom(rowCount: number, bytes: number, bytesPerEntry: number): number {
  return Math.min(rowCount, Math.ceil((bytes / bytesPerEntry) * 1.02));
}
