import { rowRange, type Vector, vectorLength } from '../../values/index.js';

/** The values below any nesting of lists, and the row of the segment that each belongs to. */
export interface LeafValues {
  readonly vector: Vector;
  readonly rows: Uint32Array;
}

export function leafValues(source: Vector, firstRow: number): LeafValues {
  let vector = source;
  let rows = rowRange(firstRow, firstRow + vectorLength(vector));
  while (vector.kind === 'list') {
    const { offsets } = vector;
    const elementRows = new Uint32Array(offsets[rows.length]!);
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
  const larger = new Class(Math.max(length, values.length * 2));
  larger.set(values);
  return larger;
}
