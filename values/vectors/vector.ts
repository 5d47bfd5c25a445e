import { narrowInteger, type Value } from '../types/value.js';

/** One byte a row, 1 for NULL; undefined when no row is NULL. A NULL row's value is zero. */
export type NullMask = Uint8Array | undefined;

interface FixedVector<Kind, Values> {
  readonly kind: Kind;
  readonly values: Values;
  readonly nulls: NullMask;
}

export type BooleanVector = FixedVector<'boolean', Uint8Array>;
export type Int32Vector = FixedVector<'int32', Int32Array>;
/** Floats, and also BIGINTs and timestamps while all of them are safe integers. */
export type Float64Vector = FixedVector<'float64', Float64Array>;
export type Int64Vector = FixedVector<'int64', BigInt64Array>;

/**
 * Row `i` is `entries[codes[i]]`. Entries may be NULL, unused or repeated. Vectors that share one
 * `entries` array let the engine reuse what it computed for each entry.
 */
export interface DictionaryVector {
  readonly kind: 'dictionary';
  readonly codes: Uint16Array | Uint32Array;
  readonly entries: readonly Value[];
}

/** Row `i` is the array of `elements` from `offsets[i]` up to `offsets[i + 1]`. */
export interface ListVector {
  readonly kind: 'list';
  readonly offsets: Uint32Array;
  readonly elements: Vector;
  readonly nulls: NullMask;
}

export interface PlainVector {
  readonly kind: 'plain';
  readonly values: readonly Value[];
}

/**
 * One column of some rows, never changed once it is built. The kind is a layout and not a type:
 * two vectors of one column may differ in it, as when a block of integers is all NULL.
 */
export type Vector =
  | BooleanVector
  | Int32Vector
  | Float64Vector
  | Int64Vector
  | DictionaryVector
  | ListVector
  | PlainVector;

/** Rows as the engine and the clients see them: columns by position. */
export interface Batch {
  readonly rowCount: number;
  readonly vectors: readonly Vector[];
}

export function vectorLength(vector: Vector): number {
  if (vector.kind === 'dictionary') return vector.codes.length;
  return vector.kind === 'list' ? vector.offsets.length - 1 : vector.values.length;
}

export function valueAt(vector: Vector, row: number): Value {
  if (vector.kind === 'dictionary') return vector.entries[vector.codes[row]!] as Value;
  if (vector.kind === 'plain') return vector.values[row] as Value;
  if (vector.nulls?.[row]) return null;
  switch (vector.kind) {
    case 'boolean':
      return vector.values[row] === 1;
    case 'int32':
    case 'float64':
      return vector.values[row]!;
    case 'int64':
      return narrowInteger(vector.values[row]!);
    case 'list':
      return valuesOf(vector.elements, vector.offsets[row], vector.offsets[row + 1]);
  }
}

export function valuesOf(vector: Vector, from = 0, to = vectorLength(vector)): Value[] {
  const values: Value[] = [];
  for (let row = from; row < to; row++) values.push(valueAt(vector, row));
  return values;
}

export function rowAt(batch: Batch, row: number): Value[] {
  return batch.vectors.map((vector) => valueAt(vector, row));
}

export function rowsOf(batch: Batch): Value[][] {
  return Array.from({ length: batch.rowCount }, (_, row) => rowAt(batch, row));
}

export function newCodes(length: number, entryCount: number): Uint16Array | Uint32Array {
  return entryCount <= 2 ** 16 ? new Uint16Array(length) : new Uint32Array(length);
}

export function constantVector(value: Value, length: number): DictionaryVector {
  return { kind: 'dictionary', codes: new Uint16Array(length), entries: [value] };
}
