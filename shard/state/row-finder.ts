import { type ColumnId, valueAt } from '../../values/index.js';
import { WriteBuffer } from '../buffer/write-buffer.js';
import type { StoredSegment } from '../commit/commit.js';
import { findPart } from '../read/find-part.js';
import type { SegmentReaders } from '../read/segment-readers.js';
import type { SegmentReader } from '../segment/segment.js';
import { SystemColumn } from '../system-columns.js';
import type { BatchKeys } from './batch-keys.js';

/**
 * Finds live rows for one write. It is a cursor, so that a row costs no object: a search that
 * succeeds leaves it on the row.
 */
export class RowFinder {
  readonly #segments: readonly StoredSegment[];
  readonly #buffers: readonly WriteBuffer[];
  readonly #allReaders: SegmentReaders;
  readonly #readers: (SegmentReader | undefined)[] = [];
  /** For each key of the batch: the place of its segment plus one, or 0, and its row there. */
  #places: Int32Array | undefined;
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

  /**
   * Looks all keys up in the segments, one segment at a time, so that only one key filter at a
   * time has to be in the cache. Rows that the write itself adds or ends are `findKey`'s concern.
   */
  prepareKeys(keys: BatchKeys): void {
    const { hashes } = keys;
    let wanted: number[] | undefined;
    for (let at = this.#segments.length - 1; at >= 0; at--) {
      const reader = this.#reader(at);
      if (!keys.mayBeIn(reader)) continue;
      const { ended } = this.#segments[at]!;
      const isLive = (row: number): boolean => !ended.has(row);
      wanted ??= [...hashes.keys()].filter((row) => !this.#isInBuffers(keys, row));
      let left = 0;
      for (const row of wanted) {
        const found = reader.findKey(keys.at(row), hashes[row], isLive);
        if (found.length === 0) wanted[left++] = row;
        else (this.#places ??= new Int32Array(hashes.length * 2)).set([at + 1, found[0]!], row * 2);
      }
      wanted.length = left;
    }
  }

  /** After `prepareKeys`. */
  findKey(keys: BatchKeys, row: number): boolean {
    if (this.#isInBuffers(keys, row)) return this.#moveTo(this.#part, this.#row);
    const at = (this.#places?.[row * 2] ?? 0) - 1;
    return at >= 0 && this.#moveTo(at, this.#places![row * 2 + 1]!);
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

  /** Moves to the last version of a key, which is the only one that can be live. */
  #isInBuffers(keys: BatchKeys, row: number): boolean {
    const key = keys.at(row);
    for (let at = this.#buffers.length - 1; at >= 0; at--) {
      this.#part = this.#buffers[at]!;
      this.#row = this.#part.keys.find(key, keys.hashes[row]!, Infinity);
      if (this.#row >= 0) return true;
    }
    return false;
  }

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
