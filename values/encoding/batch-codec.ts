import type { Value } from '../types/value.js';
import { pruneDictionary, pruneList } from '../vectors/reshape.js';
import type { Batch, NullMask, Vector } from '../vectors/vector.js';
import { ByteReader } from './byte-reader.js';
import { ByteWriter } from './byte-writer.js';
import { readValue, writeValue } from './value-codec.js';

// The bytes of a batch go unchanged over the wire, into the log and into the write buffer.
//
//   batch    u8 version | varint rows | varint columns | column...
//   column   varint ID | u32 size | vector
//   vector   u8 kind | by kind:
//     boolean, int32, float64, int64   nulls | the typed array
//     list                             nulls | u32 offsets[rows + 1] | vector of elements
//     dictionary                       varint count | values | codes (absent, u8, u16 or u32)
//     plain                            values
//   nulls    u8 0, or u8 1 and a byte for each row
//   values   u8 TEXT | varint (UTF-16 length + 1, or 0 for NULL)... | all the text as one string
//            u8 TAGGED | value...
const VERSION = 1;
const KINDS = ['boolean', 'int32', 'float64', 'int64', 'dictionary', 'list', 'plain'] as const;
const TEXT = 0;
const TAGGED = 1;

export type ColumnId = number;

export function encodeColumns(
  rowCount: number,
  columns: ReadonlyMap<ColumnId, Vector>,
): Uint8Array {
  const writer = new ByteWriter(64 + columns.size * (16 + rowCount * 6));
  writer.byte(VERSION);
  writer.varint(rowCount);
  writer.varint(columns.size);
  for (const [id, vector] of columns) {
    writer.varint(id);
    const sizePosition = writer.length;
    writer.uint32(0);
    writeVector(writer, vector);
    writer.setUint32(sizePosition, writer.length - sizePosition - 4);
  }
  return writer.finish();
}

/** An encoded batch whose columns are decoded only when asked for. */
export class EncodedBatch {
  readonly bytes: Uint8Array;
  readonly rowCount: number;
  readonly #positions = new Map<ColumnId, number>();

  constructor(bytes: Uint8Array) {
    const reader = new ByteReader(bytes);
    const version = reader.byte();
    if (version !== VERSION) throw new Error(`Unknown column batch version ${version}`);
    this.bytes = bytes;
    this.rowCount = reader.varint();
    for (let left = reader.varint(); left > 0; left--) {
      this.#positions.set(reader.varint(), reader.skip(reader.uint32()));
    }
  }

  get columnIds(): ColumnId[] {
    return [...this.#positions.keys()];
  }

  /** Decodes anew on each call. */
  column(id: ColumnId): Vector | undefined {
    const position = this.#positions.get(id);
    if (position === undefined) return undefined;
    return readVector(new ByteReader(this.bytes, position), this.rowCount);
  }
}

/** Encodes a batch with its positions for column IDs. */
export function encodeBatch(batch: Batch): Uint8Array {
  return encodeColumns(batch.rowCount, new Map(batch.vectors.entries()));
}

export function decodeBatch(bytes: Uint8Array): Batch {
  const encoded = new EncodedBatch(bytes);
  return {
    rowCount: encoded.rowCount,
    vectors: encoded.columnIds.map((id) => encoded.column(id)!),
  };
}

function writeVector(writer: ByteWriter, vector: Vector): void {
  writer.byte(KINDS.indexOf(vector.kind));
  if (vector.kind === 'plain') return writeValues(writer, vector.values);
  if (vector.kind === 'dictionary') {
    const { codes, entries } = vector.entries.length > 1 ? pruneDictionary(vector) : vector;
    writer.varint(entries.length);
    writeValues(writer, entries);
    if (entries.length > 1) writer.bytes(new (codeArray(entries.length))(codes));
    return;
  }
  writer.byte(vector.nulls ? 1 : 0);
  if (vector.nulls) writer.bytes(vector.nulls);
  if (vector.kind !== 'list') return writer.bytes(vector.values);
  const { offsets, elements } = pruneList(vector);
  writer.bytes(offsets);
  writeVector(writer, elements);
}

function codeArray(entryCount: number): new (codes: ArrayLike<number>) => ArrayBufferView {
  if (entryCount <= 2 ** 8) return Uint8Array;
  return entryCount <= 2 ** 16 ? Uint16Array : Uint32Array;
}

function readCodes(
  reader: ByteReader,
  rows: number,
  entryCount: number,
): Uint16Array | Uint32Array {
  if (entryCount <= 1) return new Uint16Array(rows);
  if (entryCount <= 2 ** 8) return new Uint16Array(reader.bytes(rows));
  return entryCount <= 2 ** 16 ? reader.array(Uint16Array, rows) : reader.array(Uint32Array, rows);
}

function readVector(reader: ByteReader, rows: number): Vector {
  const kind = KINDS[reader.byte()];
  if (kind === undefined) throw new Error('Unknown kind of vector');
  if (kind === 'plain') return { kind, values: readValues(reader, rows) };
  if (kind === 'dictionary') {
    const entries = readValues(reader, reader.varint());
    return { kind, codes: readCodes(reader, rows, entries.length), entries };
  }
  const nulls: NullMask = reader.byte() === 1 ? reader.array(Uint8Array, rows) : undefined;
  switch (kind) {
    case 'boolean':
      return { kind, values: reader.array(Uint8Array, rows), nulls };
    case 'int32':
      return { kind, values: reader.array(Int32Array, rows), nulls };
    case 'float64':
      return { kind, values: reader.array(Float64Array, rows), nulls };
    case 'int64':
      return { kind, values: reader.array(BigInt64Array, rows), nulls };
    case 'list': {
      const offsets = reader.array(Uint32Array, rows + 1);
      return { kind, offsets, elements: readVector(reader, offsets[rows]!), nulls };
    }
  }
}

/** Text is converted to UTF-8 in one call for all values, which is several times faster. */
export function writeValues(writer: ByteWriter, values: readonly Value[]): void {
  if (values.every((value) => typeof value === 'string' || value === null)) {
    writer.byte(TEXT);
    for (const value of values) writer.varint(value === null ? 0 : value.length + 1);
    writer.string(values.join(''));
  } else {
    writer.byte(TAGGED);
    for (const value of values) writeValue(writer, value);
  }
}

export function readValues(reader: ByteReader, count: number): Value[] {
  const values: Value[] = [];
  if (reader.byte() === TAGGED) {
    while (values.length < count) values.push(readValue(reader));
    return values;
  }
  const lengths: number[] = [];
  while (lengths.length < count) lengths.push(reader.varint() - 1);
  const text = reader.string();
  let start = 0;
  for (const length of lengths)
    values.push(length < 0 ? null : text.slice(start, (start += length)));
  return values;
}
