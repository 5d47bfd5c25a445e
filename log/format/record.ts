import { crc32 } from 'node:zlib';
import { assert, NO_BYTES } from '../../values/index.js';

/*
 *   0        4        8       12     14     16      24     32
 *   | CRC-32 | length | group | kind | type | index | term | data | zeros to a multiple of 8 |
 *
 * The checksum starts from the record's place stamp, and covers offset 4 to the end of the data.
 */
export const RECORD_HEADER_BYTES = 32;
const ALIGNMENT = 8;
const PADDING = new Uint8Array(ALIGNMENT);
/** Keeps every offset in a file within 32 bits. */
export const MAX_CHANGE_BYTES = 2 ** 30;
/** Less data than this is copied next to its header, and more is written from where it is. */
const COPY_LIMIT_BYTES = 16 * 1024;

/** A kind is stored as its position in this list. */
const KINDS = [
  /** An entry, which replaces the group's entries from `index` on. */
  'entry',
  /** The group's state is `data`. */
  'state',
  /** The group's entries up to `index`, whose term is `term`, are dropped. */
  'trim',
  /** All the group's entries are dropped, and it continues after `index` and `term`. */
  'reset',
  /** The group is gone. */
  'remove',
  /** The files before number `index` are no longer needed. */
  'reclaim',
  /** This file is complete, and the next one exists. */
  'end',
] as const;

export interface LogRecord {
  readonly kind: (typeof KINDS)[number];
  readonly group: number;
  readonly type: number;
  readonly index: number;
  readonly term: number;
  readonly data: Uint8Array;
}

export function makeRecord(
  kind: LogRecord['kind'],
  { group = 0, type = 0, index = 0, term = 0, data = NO_BYTES }: Partial<LogRecord> = {},
): LogRecord {
  assert(group === group >>> 0, 'a group ID fits in 32 bits');
  assert(type === (type & 0xffff), 'an entry type fits in 16 bits');
  assert(Number.isSafeInteger(index) && index >= 0, 'an index is a whole number');
  assert(Number.isSafeInteger(term) && term >= 0, 'a term is a whole number');
  return { kind, group, type, index, term, data };
}

/** The space that a record with this much data takes in a file. */
export function recordBytes(dataBytes: number): number {
  return RECORD_HEADER_BYTES + Math.ceil(dataBytes / ALIGNMENT) * ALIGNMENT;
}

/**
 * Adds the record's bytes to `parts`. Returns its data as written: holding on to a small entry's
 * copy does not keep alive the large network buffer that the entry arrived in.
 */
export function encodeRecord(record: LogRecord, stamp: number, parts: Uint8Array[]): Uint8Array {
  const { data } = record;
  const size = recordBytes(data.length);
  const end = RECORD_HEADER_BYTES + data.length;
  const copies = data.length < COPY_LIMIT_BYTES;
  const bytes = Buffer.allocUnsafe(copies ? size : RECORD_HEADER_BYTES);
  bytes.writeUInt32LE(data.length, 4);
  bytes.writeUInt32LE(record.group, 8);
  bytes.writeUInt16LE(KINDS.indexOf(record.kind), 12);
  bytes.writeUInt16LE(record.type, 14);
  writeUint64(bytes, record.index, 16);
  writeUint64(bytes, record.term, 24);
  if (!copies) {
    bytes.writeUInt32LE(crc32(data, crc32(view(bytes, 4, RECORD_HEADER_BYTES), stamp)));
    parts.push(bytes, data, PADDING.subarray(0, size - end));
    return data;
  }
  bytes.set(data, RECORD_HEADER_BYTES);
  bytes.fill(0, end);
  bytes.writeUInt32LE(crc32(view(bytes, 4, end), stamp));
  parts.push(bytes);
  return view(bytes, RECORD_HEADER_BYTES, end);
}

/** The size that the header at `at` claims for its record. Nothing has checked it yet. */
export function claimedRecordBytes(bytes: Buffer, at: number): number {
  return recordBytes(bytes.readUInt32LE(at + 4));
}

/** The record at `at`, whose data is a view of `bytes`. Undefined if it is cut short or wrong. */
export function decodeRecord(bytes: Buffer, at: number, stamp: number): LogRecord | undefined {
  if (at + RECORD_HEADER_BYTES > bytes.length) return undefined;
  const end = at + RECORD_HEADER_BYTES + bytes.readUInt32LE(at + 4);
  const kind = KINDS[bytes.readUInt16LE(at + 12)];
  if (!kind || end > bytes.length) return undefined;
  if (crc32(view(bytes, at + 4, end), stamp) !== bytes.readUInt32LE(at)) return undefined;
  return {
    kind,
    group: bytes.readUInt32LE(at + 8),
    type: bytes.readUInt16LE(at + 14),
    index: readUint64(bytes, at + 16),
    term: readUint64(bytes, at + 24),
    data: view(bytes, at + RECORD_HEADER_BYTES, end),
  };
}

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

function view(bytes: Buffer, start: number, end: number): Uint8Array {
  return new Uint8Array(bytes.buffer, bytes.byteOffset + start, end - start);
}

function writeUint64(bytes: Buffer, value: number, at: number): void {
  bytes.writeUInt32LE(value >>> 0, at);
  bytes.writeUInt32LE(Math.floor(value / 2 ** 32), at + 4);
}

function readUint64(bytes: Buffer, at: number): number {
  return bytes.readUInt32LE(at) + bytes.readUInt32LE(at + 4) * 2 ** 32;
}
