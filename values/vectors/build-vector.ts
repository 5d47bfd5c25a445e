import type { DataType } from '../types/data-type.js';
import type { Int64, Value, ValueArray } from '../types/value.js';
import {
  type Batch,
  type DictionaryVector,
  type ListVector,
  newCodes,
  type NullMask,
  type Vector,
} from './vector.js';

/** How the values of a type are held. `int64` is a `float64` vector while its values are safe. */
export type Layout = 'boolean' | 'int32' | 'float64' | 'int64' | 'list' | 'dictionary';

export function layoutOf(type: DataType): Layout {
  switch (type.kind) {
    case 'boolean':
      return 'boolean';
    case 'byte':
    case 'smallint':
    case 'integer':
      return 'int32';
    case 'real':
    case 'double':
      return 'float64';
    case 'bigint':
    case 'timestamp':
    case 'timestamptz':
    case 'date':
      return 'int64';
    case 'array':
    case 'geo_point':
    case 'float_vector':
      return 'list';
    default:
      return 'dictionary';
  }
}

/** The compact vector for values that are already of the type. */
export function buildVector(type: DataType, values: readonly Value[]): Vector {
  switch (layoutOf(type)) {
    case 'boolean':
      return { kind: 'boolean', values: flags(values), nulls: nullsOf(values) };
    case 'int32':
      return { kind: 'int32', values: new Int32Array(values as number[]), nulls: nullsOf(values) };
    case 'float64':
      return float64Vector(values);
    case 'int64':
      return integerVector(values);
    case 'list':
      return listVector(type.kind === 'array' ? type.element : { kind: 'double' }, values);
    case 'dictionary':
      return dictionaryVector(values);
  }
}

export function batchFromRows(types: readonly DataType[], rows: readonly ValueArray[]): Batch {
  const column = (index: number): Value[] => rows.map((row) => row[index] ?? null);
  return {
    rowCount: rows.length,
    vectors: types.map((type, index) => buildVector(type, column(index))),
  };
}

function nullsOf(values: readonly Value[]): NullMask {
  const first = values.indexOf(null);
  if (first < 0) return undefined;
  const nulls = new Uint8Array(values.length);
  for (let row = first; row < values.length; row++) if (values[row] === null) nulls[row] = 1;
  return nulls;
}

function flags(values: readonly Value[]): Uint8Array {
  const result = new Uint8Array(values.length);
  for (let row = 0; row < values.length; row++) if (values[row] === true) result[row] = 1;
  return result;
}

function float64Vector(values: readonly Value[]): Vector {
  // A typed array stores NULL as zero.
  return { kind: 'float64', values: new Float64Array(values as number[]), nulls: nullsOf(values) };
}

function integerVector(values: readonly Value[]): Vector {
  if (!values.some((value) => typeof value === 'bigint')) return float64Vector(values);
  const wide = BigInt64Array.from(values, (value) => BigInt((value ?? 0) as Int64));
  return { kind: 'int64', values: wide, nulls: nullsOf(values) };
}

function listVector(elementType: DataType, values: readonly Value[]): ListVector {
  const offsets = new Uint32Array(values.length + 1);
  const elements: Value[] = [];
  values.forEach((value, row) => {
    if (value !== null) for (const element of value as ValueArray) elements.push(element);
    offsets[row + 1] = elements.length;
  });
  return {
    kind: 'list',
    offsets,
    elements: buildVector(elementType, elements),
    nulls: nullsOf(values),
  };
}

/** Equal strings share an entry; arrays and objects do only if they are the same one. */
export function dictionaryVector(values: readonly Value[]): DictionaryVector {
  const codes = newCodes(values.length, values.length);
  const entries: Value[] = [];
  const known = new Map<Value, number>();
  for (let row = 0; row < values.length; row++) {
    const value = values[row] as Value;
    // A Map takes -0 for 0, so zeros are not shared.
    let code = value === 0 ? undefined : known.get(value);
    if (code === undefined) known.set(value, (code = entries.push(value) - 1));
    codes[row] = code;
  }
  return { kind: 'dictionary', codes, entries };
}
