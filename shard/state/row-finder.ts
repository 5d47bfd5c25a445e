import { type ColumnId, type Value, valueAt } from '../../values/index.js';
import { WriteBuffer } from '../buffer/write-buffer.js';
import type { StoredSegment } from '../commit/commit.js';
import { findPart } from '../read/find-part.js';
import type { SegmentReaders } from '../read/segment-readers.js';
import type { SegmentReader } from '../segment/segment.js';
import { SystemColumn } from '../system-columns.js';

/**
 * Finds live rows for one write. It is a cursor, so that a row costs no object: a search that
 * succeeds leaves it on the row.
 */
export class RowFinder {
  readonly #segments: readonly StoredSegment[];
  readonly #buffers: readonly WriteBuffer[];
  readonly #allReaders: SegmentReaders;
  readonly #readers: (SegmentReader | undefined)[] = [];
  /** A buffer, or the place of a segment. */
  #part: WriteBuffer | number = 0;
  #row = 0;

  constructor(
    segments: readonly StoredSegment[],
    buffers: readonly WriteBuffer[],
    readers: SegmentReaders,
  ) {
    this.#segments = segments;
    this.#buffers = buffers;
    this.#allReaders = readers;
  }

  get seqNo(): number {
    const part = this.#part;
    if (part instanceof WriteBuffer) return part.firstSeqNo + this.#row;
    const segment = this.#segments[part]!;
    return hasNoGaps(segment)
      ? segment.firstSeqNo + this.#row
      : this.#read(part, SystemColumn.seqNo);
  }

  get version(): number {
    const part = this.#part;
    return part instanceof WriteBuffer
      ? part.versionOf(this.#row)
      : this.#read(part, SystemColumn.version);
  }

  findKey(key: readonly Value[], hash: number): boolean {
    // Only the last version of a key can be live.
    for (let at = this.#buffers.length - 1; at >= 0; at--) {
      const buffer = this.#buffers[at]!;
      const row = buffer.keys.find(key, hash, Infinity);
      if (row >= 0) return this.#moveTo(buffer, row);
    }
    for (let at = this.#segments.length - 1; at >= 0; at--) {
      this.#part = at;
      const rows = this.#reader(at).findKey(key, hash, this.#isLiveInSegment);
      if (rows.length > 0) return this.#moveTo(at, rows[0]!);
    }
    return false;
  }

  /** For a sequence number that has been given out. */
  findSeqNo(seqNo: number): boolean {
    const inBuffer = findPart(this.#buffers, seqNo);
    if (inBuffer >= 0) {
      const buffer = this.#buffers[inBuffer]!;
      return this.#moveTo(buffer, seqNo - buffer.firstSeqNo);
    }
    const at = findPart(this.#segments, seqNo);
    if (at < 0) return false;
    const segment = this.#segments[at]!;
    if (seqNo >= segment.endSeqNo) return false;
    const row = hasNoGaps(segment) ? seqNo - segment.firstSeqNo : this.#reader(at).findSeqNo(seqNo);
    return row !== undefined && this.#moveTo(at, row);
  }

  /** Ends the row that was found. */
  end(): void {
    const part = this.#partAt(this.#part);
    part.ended.add(this.#row, part.rowCount);
  }

  readonly #isLiveInSegment = (row: number): boolean => !this.#partAt(this.#part).ended.has(row);

  #moveTo(part: WriteBuffer | number, row: number): boolean {
    this.#part = part;
    this.#row = row;
    return !this.#partAt(part).ended.has(row);
  }

  #partAt(part: WriteBuffer | number): WriteBuffer | StoredSegment {
    return part instanceof WriteBuffer ? part : this.#segments[part]!;
  }

  #reader(at: number): SegmentReader {
    return (this.#readers[at] ??= this.#allReaders.get(this.#segments[at]!.path));
  }

  #read(at: number, column: ColumnId): number {
    const reader = this.#reader(at);
    const block = reader.blockOf(this.#row);
    return valueAt(reader.column(block, column), this.#row - reader.blockStart(block)) as number;
  }
}

function hasNoGaps({ firstSeqNo, endSeqNo, rowCount }: StoredSegment): boolean {
  return rowCount === endSeqNo - firstSeqNo;
}
