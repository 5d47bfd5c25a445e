import {
  type ByteWriter,
  type DictionaryVector,
  type NullMask,
  type PlainVector,
  rowRange,
  type Value,
  type Vector,
} from '../../../values/index.js';
import type { Cursor } from './cursor.js';
import { readEntries, writeEntries } from './entries.js';
import { EntryTable } from './entry-table.js';
import { readFloat64s, writeFloat64s } from './float64s.js';
import { readInt32s, writeInt32s } from './int32s.js';
import { scratch } from './scratch.js';
import type { SharedDictionary } from './shared-dictionary.js';
import { readWords, writeWords } from './words.js';

// One column of one block.
//
//   vector   u8 layout | by layout:
//     boolean, int32   nulls | int32s
//     float64          nulls | float64s
//     int64            nulls | words
//     list             nulls | u32 elements | int32s of rows + 1 offsets | vector of the elements
//     dictionary       int32s of codes | u32 count | entries
//     shared           int32s of codes into the column's shared dictionary
//   nulls    u8 0, or u8 1 and int32s that are 1 for NULL
const LAYOUTS = ['boolean', 'int32', 'float64', 'int64', 'list', 'dictionary', 'shared'] as const;

const scratchIntegers = scratch(Int32Array);

/** The layouts that are stored as they are. */
export type StoredVector = Exclude<Vector, PlainVector>;

/** Gives codes into a column's shared dictionary their entries. */
export type SharedLookup = (codes: Int32Array) => DictionaryVector;

/** Plain values, which a mix of layouts leaves, become numbers or a dictionary. */
export function toStoredVector(vector: Vector): StoredVector {
  if (vector.kind !== 'plain') return vector;
  const { values } = vector;
  if (!values.every((value) => value === null || typeof value === 'number')) {
    return { kind: 'dictionary', codes: rowRange(0, values.length), entries: values };
  }
  const nulls = new Uint8Array(values.map((value) => (value === null ? 1 : 0)));
  return { kind: 'float64', values: new Float64Array(values as number[]), nulls };
}

export function writeVector(writer: ByteWriter, source: Vector, shared: SharedDictionary): void {
  const vector = toStoredVector(source);
  if (vector.kind === 'dictionary') return writeDictionary(writer, vector, shared);
  const nulls = vector.nulls?.includes(1) ? vector.nulls : undefined;
  writer.byte(LAYOUTS.indexOf(vector.kind));
  writer.byte(nulls ? 1 : 0);
  if (nulls) writeInt32s(writer, new Int32Array(nulls));
  switch (vector.kind) {
    case 'boolean':
      return writeInt32s(writer, new Int32Array(vector.values));
    case 'int32':
      return writeInt32s(writer, fillNulls(vector.values, nulls));
    case 'float64':
      return writeFloat64s(writer, fillNulls(vector.values, nulls));
    case 'int64':
      return writeWords(writer, fillNulls(vector.values, nulls));
    case 'list':
      writer.uint32(vector.offsets.at(-1)!);
      writeInt32s(writer, new Int32Array(vector.offsets));
      return writeVector(writer, vector.elements, shared);
  }
}

/** A NULL row repeats a neighbour, so that its zero widens no frame and breaks no run. */
function fillNulls<Values extends Int32Array | Float64Array | BigInt64Array>(
  values: Values,
  nulls: NullMask,
): Values {
  if (!nulls) return values;
  const filled = values.slice() as Values;
  let source = Math.max(0, nulls.indexOf(0));
  for (let row = 0; row < nulls.length; row++) {
    if (nulls[row]) filled[row] = filled[source]!;
    else source = row;
  }
  return filled;
}

function writeDictionary(
  writer: ByteWriter,
  vector: DictionaryVector,
  shared: SharedDictionary,
): void {
  const sharedCodes = shared.encode(vector);
  writer.byte(LAYOUTS.indexOf(sharedCodes ? 'shared' : 'dictionary'));
  if (sharedCodes) return writeInt32s(writer, sharedCodes);
  const table = new EntryTable();
  writeInt32s(writer, table.encode(vector));
  writer.uint32(table.entries.length);
  writeEntries(writer, table.entries);
}

/** Rows `from` up to `to` of a vector of `count`. */
export function readVector(
  cursor: Cursor,
  count: number,
  from: number,
  to: number,
  shared: SharedLookup,
): StoredVector {
  const readIntegers = (): Int32Array => readInt32s(cursor, count, from, to, scratchIntegers);
  const kind = LAYOUTS[cursor.byte()]!;
  if (kind === 'shared') return shared(readIntegers());
  if (kind === 'dictionary') {
    const codes = readIntegers();
    return readUsedEntries(cursor, cursor.uint32(), codes);
  }
  const nulls = cursor.byte() ? new Uint8Array(readIntegers()) : undefined;
  switch (kind) {
    case 'boolean':
      return { kind, values: new Uint8Array(readIntegers()), nulls };
    case 'int32':
      return { kind, values: clearNulls(readInt32s(cursor, count, from, to), nulls, 0), nulls };
    case 'float64':
      return { kind, values: clearNulls(readFloat64s(cursor, count, from, to), nulls, 0), nulls };
    case 'int64': {
      const values = new BigInt64Array(readWords(cursor, count, from, to));
      return { kind, values: clearNulls(values, nulls, 0n), nulls };
    }
    case 'list': {
      const elementCount = cursor.uint32();
      const bounds = readInt32s(cursor, count + 1, from, to + 1, scratchIntegers);
      const first = bounds[0]!;
      const offsets = new Uint32Array(subtract(bounds, first));
      const elements = readVector(cursor, elementCount, first, first + offsets[to - from]!, shared);
      return { kind, offsets, elements, nulls };
    }
  }
}

function clearNulls<Values extends Int32Array | Float64Array | BigInt64Array>(
  values: Values,
  nulls: NullMask,
  zero: Values[number],
): Values {
  if (nulls) for (let row = 0; row < nulls.length; row++) if (nulls[row]) values[row] = zero;
  return values;
}

function subtract(values: Int32Array, amount: number): Int32Array {
  if (amount > 0) for (let index = 0; index < values.length; index++) values[index]! -= amount;
  return values;
}

/** Reads only the entries from the lowest code to the highest. It changes `codes`. */
export function readUsedEntries(
  cursor: Cursor,
  entryCount: number,
  codes: Int32Array,
): DictionaryVector {
  let first = codes[0] ?? 0;
  let end = first;
  for (let row = 0; row < codes.length; row++) {
    const code = codes[row]!;
    if (code < first) first = code;
    if (code >= end) end = code + 1;
  }
  return withEntries(subtract(codes, first), readEntries(cursor, entryCount, first, end));
}

export function withEntries(codes: Int32Array, entries: readonly Value[]): DictionaryVector {
  const narrow = entries.length <= 2 ** 16 ? new Uint16Array(codes) : new Uint32Array(codes);
  return { kind: 'dictionary', codes: narrow, entries };
}
