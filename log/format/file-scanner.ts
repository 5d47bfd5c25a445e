import type { ReadableFile } from '../disk/disk.js';
import {
  decodeFrameHeader,
  FRAME_HEADER_BYTES,
  isMark,
  MARK_BYTES,
  MARK_MAGIC,
  type PlacedRecord,
} from './frame.js';
import { placeStamp } from './location.js';
import { asBuffer, claimedRecordBytes, decodeRecord, RECORD_HEADER_BYTES } from './record.js';

const WINDOW_BYTES = 1024 * 1024;
const ZEROS = Buffer.alloc(WINDOW_BYTES);

export type ScannedFrame =
  | { readonly valid: true; readonly records: PlacedRecord[]; readonly end: number }
  | { readonly valid: false; readonly badOffset: number };

/** Reads one log file forward, through a window of a megabyte or one record. */
export class FileScanner {
  readonly size: number;
  readonly #reader: ReadableFile;
  readonly #file: number;
  readonly #salt: number;
  #window: Buffer = Buffer.alloc(0);
  #windowOffset = 0;

  constructor(reader: ReadableFile, file: number, salt: number) {
    this.size = reader.size();
    this.#reader = reader;
    this.#file = file;
    this.#salt = salt;
  }

  frameAt(start: number): ScannedFrame {
    const headerAt = this.#load(start, FRAME_HEADER_BYTES);
    const length = decodeFrameHeader(this.#window, headerAt, this.#stamp(start));
    if (length === undefined) return { valid: false, badOffset: start };
    const end = start + length;
    const limit = Math.min(end, this.size);
    const records: PlacedRecord[] = [];
    for (let offset = start + FRAME_HEADER_BYTES; offset < end;) {
      const size = this.#claimedSize(offset, limit);
      if (offset + size > limit) return { valid: false, badOffset: offset };
      const at = this.#load(offset, size);
      const record = decodeRecord(this.#window, at, this.#stamp(offset));
      if (!record) return { valid: false, badOffset: offset };
      records.push({ file: this.#file, offset, record });
      offset += size;
    }
    return { valid: true, records, end };
  }

  /** Whether there is a mark at or after `from`. It trusts no length field to find one. */
  hasMarkFrom(from: number): boolean {
    for (const [offset, bytes] of this.#chunks(from)) {
      for (let at = -1; (at = bytes.indexOf(MARK_MAGIC, at + 1)) >= 0;) {
        if (isMark(bytes, at, this.#stamp(offset + at))) return true;
      }
    }
    return false;
  }

  /** Whether the file holds no more than a mark and zeros from `end` on. */
  endsCleanlyAt(end: number): boolean {
    for (const [, bytes] of this.#chunks(end + MARK_BYTES)) {
      if (!bytes.equals(ZEROS.subarray(0, bytes.length))) return false;
    }
    return true;
  }

  /** Marks are aligned, so none straddles two chunks. */
  *#chunks(from: number): Generator<[number, Buffer]> {
    for (let offset = from; offset < this.size; offset += WINDOW_BYTES) {
      yield [offset, this.#read(offset, WINDOW_BYTES)];
    }
  }

  #claimedSize(offset: number, limit: number): number {
    if (offset + RECORD_HEADER_BYTES > limit) return Infinity;
    const at = this.#load(offset, RECORD_HEADER_BYTES);
    return claimedRecordBytes(this.#window, at);
  }

  /** Brings a range into the window, and returns where it starts there. */
  #load(offset: number, length: number): number {
    const at = offset - this.#windowOffset;
    if (at >= 0 && at + length <= this.#window.length) return at;
    this.#window = this.#read(offset, Math.max(length, WINDOW_BYTES));
    this.#windowOffset = offset;
    return 0;
  }

  #read(offset: number, length: number): Buffer {
    return asBuffer(this.#reader.read(offset, Math.min(length, this.size - offset)));
  }

  #stamp(offset: number): number {
    return placeStamp(this.#salt, { file: this.#file, offset });
  }
}
