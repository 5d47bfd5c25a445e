import type { Value } from '../types/value.js';
import {
  type Batch,
  type DictionaryVector,
  type ListVector,
  newCodes,
  type NullMask,
  valuesOf,
  type Vector,
  vectorLength,
} from './vector.js';

/** Row numbers, in any order and possibly repeated. */
export type RowList = Uint32Array;

export function rowRange(from: number, to: number): RowList {
  const rows = new Uint32Array(to - from);
  for (let index = 0; index < rows.length; index++) rows[index] = from + index;
  return rows;
}

// Each element type has a loop of its own, so that each stays monomorphic.
function takeBytes(source: Uint8Array, rows: RowList): Uint8Array {
  const result = new Uint8Array(rows.length);
  for (let index = 0; index < rows.length; index++) result[index] = source[rows[index]!]!;
  return result;
}

function takeInt32(source: Int32Array, rows: RowList): Int32Array {
  const result = new Int32Array(rows.length);
  for (let index = 0; index < rows.length; index++) result[index] = source[rows[index]!]!;
  return result;
}

function takeFloat64(source: Float64Array, rows: RowList): Float64Array {
  const result = new Float64Array(rows.length);
  for (let index = 0; index < rows.length; index++) result[index] = source[rows[index]!]!;
  return result;
}

function takeInt64(source: BigInt64Array, rows: RowList): BigInt64Array {
  const result = new BigInt64Array(rows.length);
  for (let index = 0; index < rows.length; index++) result[index] = source[rows[index]!]!;
  return result;
}

function takeCodes({ codes, entries }: DictionaryVector, rows: RowList): DictionaryVector {
  const result = newCodes(rows.length, entries.length);
  for (let index = 0; index < rows.length; index++) result[index] = codes[rows[index]!]!;
  return { kind: 'dictionary', codes: result, entries };
}

function takeLists(vector: ListVector, rows: RowList, nulls: NullMask): ListVector {
  const source = vector.offsets;
  const offsets = new Uint32Array(rows.length + 1);
  rows.forEach((row, index) => {
    offsets[index + 1] = offsets[index]! + source[row + 1]! - source[row]!;
  });
  const elementRows = new Uint32Array(offsets[rows.length]!);
  let next = 0;
  for (const row of rows) {
    for (let at = source[row]!; at < source[row + 1]!; at++) elementRows[next++] = at;
  }
  return { kind: 'list', offsets, elements: takeRows(vector.elements, elementRows), nulls };
}

/** The listed rows, in the order listed. A dictionary keeps its entries. */
export function takeRows(vector: Vector, rows: RowList): Vector {
  if (vector.kind === 'dictionary') return takeCodes(vector, rows);
  if (vector.kind === 'plain') {
    const values: Value[] = [];
    for (const row of rows) values.push(vector.values[row] as Value);
    return { kind: 'plain', values };
  }
  const mask = vector.nulls && takeBytes(vector.nulls, rows);
  const nulls = mask?.includes(1) ? mask : undefined;
  switch (vector.kind) {
    case 'boolean':
      return { kind: 'boolean', values: takeBytes(vector.values, rows), nulls };
    case 'int32':
      return { kind: 'int32', values: takeInt32(vector.values, rows), nulls };
    case 'float64':
      return { kind: 'float64', values: takeFloat64(vector.values, rows), nulls };
    case 'int64':
      return { kind: 'int64', values: takeInt64(vector.values, rows), nulls };
    case 'list':
      return takeLists(vector, rows, nulls);
  }
}

export function takeBatchRows(batch: Batch, rows: RowList): Batch {
  return { rowCount: rows.length, vectors: batch.vectors.map((vector) => takeRows(vector, rows)) };
}

export function sliceBatch(batch: Batch, from: number, to: number): Batch {
  return from === 0 && to === batch.rowCount ? batch : takeBatchRows(batch, rowRange(from, to));
}

/** The same rows, with no elements before the first or after the last. */
export function pruneList(vector: ListVector): ListVector {
  const { offsets, elements, nulls } = vector;
  if (offsets[0] === 0 && offsets.at(-1) === vectorLength(elements)) return vector;
  return takeLists(vector, rowRange(0, offsets.length - 1), nulls);
}

/** The same rows, with only the entries that they use. */
export function pruneDictionary(vector: DictionaryVector): DictionaryVector {
  const { codes, entries } = vector;
  if (entries.length > codes.length * 8) {
    // Too few rows to pay for a table as long as the dictionary.
    return { kind: 'dictionary', codes: rowRange(0, codes.length), entries: valuesOf(vector) };
  }
  const kept: Value[] = [];
  const newCodePlusOne = new Uint32Array(entries.length);
  const result = newCodes(codes.length, Math.min(entries.length, codes.length));
  for (let row = 0; row < codes.length; row++) {
    const code = codes[row]!;
    result[row] = (newCodePlusOne[code] ||= kept.push(entries[code] as Value)) - 1;
  }
  return { kind: 'dictionary', codes: result, entries: kept };
}

/** An estimate of the memory that a vector's rows hold. */
export function vectorBytes(vector: Vector): number {
  switch (vector.kind) {
    case 'plain':
      return sampledBytes(vector.values, vector.values.length);
    case 'dictionary': {
      const usedEntries = Math.min(vector.entries.length, vector.codes.length);
      return vector.codes.byteLength + sampledBytes(vector.entries, usedEntries);
    }
    case 'list':
      return vector.offsets.byteLength + vectorBytes(vector.elements);
    default:
      return vector.values.byteLength + (vector.nulls ? vectorLength(vector) : 0);
  }
}

export function batchBytes(batch: Batch): number {
  return batch.vectors.reduce((sum, vector) => sum + vectorBytes(vector), 0);
}

const SAMPLE_SIZE = 64;

function sampledBytes(values: readonly Value[], count: number): number {
  const step = Math.ceil(values.length / SAMPLE_SIZE);
  let bytes = 0;
  let sampled = 0;
  for (let at = 0; at < values.length; at += step, sampled++) {
    bytes += valueBytes(values[at] as Value);
  }
  return sampled === 0 ? 0 : Math.ceil((bytes / sampled) * count);
}

/** An estimate of the heap that a value takes, with the pointer to it. */
export function valueBytes(value: Value): number {
  if (typeof value === 'string') return 24 + value.length;
  if (typeof value !== 'object' || value === null) return 16;
  let bytes = 48;
  for (const part of Object.values(value)) bytes += valueBytes(part ?? null);
  return bytes;
}
