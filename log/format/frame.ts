import { crc32 } from 'node:zlib';
import { type Location, placeStamp } from './location.js';
import { encodeRecord, type LogRecord, recordBytes } from './record.js';

/*
 * A frame is one write and one fsync. Recovery takes all of its records or none.
 *
 *   0        4             8        12                16
 *   | "SYNC" | place stamp | length | CRC-32 of 0..12 | records (see record.ts) |
 *   '------- mark ---------'
 *
 * A mark is written only once everything before it is synced. So a bad frame with a mark anywhere
 * after it is damaged, not torn. The mark may be written early, ahead of the rest of its frame.
 */
export const MARK_BYTES = 8;
export const FRAME_HEADER_BYTES = 16;
export const MARK_MAGIC = Buffer.from('SYNC');
const MARK_MAGIC_WORD = MARK_MAGIC.readUInt32LE();

export function encodeMark(stamp: number): Uint8Array {
  return encodeFrameHeader(stamp, 0).subarray(0, MARK_BYTES);
}

export function isMark(bytes: Buffer, at: number, stamp: number): boolean {
  return (
    at + MARK_BYTES <= bytes.length &&
    bytes.readUInt32LE(at) === MARK_MAGIC_WORD &&
    bytes.readUInt32LE(at + 4) === stamp
  );
}

/** The length of the frame at `at`, header included. Undefined if there is no valid header. */
export function decodeFrameHeader(bytes: Buffer, at: number, stamp: number): number | undefined {
  if (at + FRAME_HEADER_BYTES > bytes.length || !isMark(bytes, at, stamp)) return undefined;
  if (crc32(bytes.subarray(at, at + 12)) !== bytes.readUInt32LE(at + 12)) return undefined;
  const length = bytes.readUInt32LE(at + 8);
  return length > FRAME_HEADER_BYTES ? length : undefined;
}

function encodeFrameHeader(stamp: number, length: number): Buffer {
  const header = Buffer.allocUnsafe(FRAME_HEADER_BYTES);
  header.writeUInt32LE(MARK_MAGIC_WORD);
  header.writeUInt32LE(stamp, 4);
  header.writeUInt32LE(length, 8);
  header.writeUInt32LE(crc32(header.subarray(0, 12)), 12);
  return header;
}

/** A record and where it starts. */
export interface PlacedRecord extends Location {
  readonly record: LogRecord;
}

/** Collects records. A frame's place is fixed from the start, and so is that of each record. */
export class FrameBuilder {
  readonly #salt: number;
  readonly #parts: Uint8Array[] = [];
  #length = FRAME_HEADER_BYTES;

  constructor(
    readonly start: Location,
    salt: number,
  ) {
    this.#salt = salt;
  }

  get length(): number {
    return this.#length;
  }

  get end(): Location {
    return { file: this.start.file, offset: this.start.offset + this.#length };
  }

  add(record: LogRecord): PlacedRecord {
    const { file, offset } = this.end;
    const data = encodeRecord(record, placeStamp(this.#salt, { file, offset }), this.#parts);
    this.#length += recordBytes(data.length);
    return { file, offset, record: { ...record, data } };
  }

  encode(): Uint8Array[] {
    return [encodeFrameHeader(placeStamp(this.#salt, this.start), this.#length), ...this.#parts];
  }
}
