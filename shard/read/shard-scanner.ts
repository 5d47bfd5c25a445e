import type { Disk } from '../../log/index.js';
import { type ColumnId, type RowList, type Value, valueAt } from '../../values/index.js';
import { keyMapOf } from '../buffer/write-buffer.js';
import { hashKey, scramble } from '../index/hash.js';
import type { ScanBlock, ScanCounters, ScanRequest } from '../scan-request.js';
import { BlockCache } from '../segment/block-cache.js';
import type { BlockCandidates } from '../segment/segment.js';
import { ChunkColumns } from './chunk-columns.js';
import { endedBits, hadEnded, hasBit } from './ended-rows.js';
import { findPart } from './find-part.js';
import { RecentMap } from './recent-map.js';
import { SegmentReaders } from './segment-readers.js';
import type { BufferView, SegmentView, ShardView } from './shard-view.js';

export interface ScannerOptions {
  readonly disk: Disk;
  readonly blockCacheBytes: number;
  readonly maxOpenFiles?: number;
}

const MAX_SHARDS = 4096;

type Key = readonly Value[];
type FoundRow = (column: ColumnId) => Value;

/** One thread's way to read any shard. */
export class ShardScanner {
  readonly readers: SegmentReaders;
  readonly #chunks: ChunkColumns;
  /** By shard, the segments of the view that was scanned last. */
  readonly #scanned = new RecentMap<{ paths: readonly string[] }>(MAX_SHARDS, () => undefined);

  constructor({ disk, blockCacheBytes, maxOpenFiles }: ScannerOptions) {
    const cache = new BlockCache(blockCacheBytes);
    this.readers = new SegmentReaders(disk, cache, maxOpenFiles);
    this.#chunks = new ChunkColumns(cache);
  }

  /** Blocks can be read until the view is released. Damage throws an error that `isCorruption`. */
  scan(view: ShardView, request: ScanRequest, counters: ScanCounters): Iterable<ScanBlock> {
    this.#forgetReplaced(view);
    if (!request.keys) return this.#scanAll(view, request, counters);
    return request.share.index === 0 ? this.#scanKeys(view, request.keys, counters) : [];
  }

  close(): void {
    this.readers.close();
  }

  /** Nobody tells a worker of merges, and the page tables of their inputs are outside its cache. */
  #forgetReplaced({ shard, segments }: ShardView): void {
    const scanned = this.#scanned.get(`${shard}`) ?? this.#scanned.set(`${shard}`, { paths: [] });
    const isSame = (segment: SegmentView, at: number) => segment.path === scanned.paths[at];
    if (segments.length === scanned.paths.length && segments.every(isSame)) return;
    const paths = new Set(segments.map(({ path }) => path));
    for (const path of scanned.paths) if (!paths.has(path)) this.readers.forget(path);
    scanned.paths = [...paths];
  }

  *#scanAll(view: ShardView, request: ScanRequest, counters: ScanCounters): Iterable<ScanBlock> {
    for (const segment of view.segments) yield* this.#scanSegment(segment, request, counters);
    for (const buffer of view.buffers) yield* this.#scanBuffer(buffer, request.share, counters);
  }

  *#scanSegment(
    segment: SegmentView,
    { conditions, share }: ScanRequest,
    counters: ScanCounters,
  ): Iterable<ScanBlock> {
    if (segment.ended.count === segment.rowCount) return;
    const reader = this.readers.get(segment.path);
    const first = (segment.generation + share.index) % share.count;
    if (first >= reader.blockCount) return;
    const candidates = reader.candidates(conditions, counters);
    const ended = segment.ended.count > 0 ? endedBits(segment.ended, segment.rowCount) : undefined;
    for (let block = first; block < reader.blockCount; block += share.count) {
      const start = reader.blockStart(block);
      const rowCount = reader.blockStart(block + 1) - start;
      const rows = withoutEnded(candidates[block]!, ended, start, rowCount);
      if (count(rows, counters)) {
        yield { rowCount, selection: selectionOf(rows), column: (id) => reader.column(block, id) };
      }
    }
  }

  *#scanBuffer(
    buffer: BufferView,
    share: ScanRequest['share'],
    counters: ScanCounters,
  ): Iterable<ScanBlock> {
    const ended = buffer.ended.count > 0 ? endedBits(buffer.ended, buffer.rowCount) : undefined;
    for (const chunk of buffer.chunks) {
      const { firstSeqNo, rowCount } = chunk;
      if ((scramble(firstSeqNo | 0) >>> 0) % share.count !== share.index) continue;
      const rows = withoutEnded('all', ended, firstSeqNo - buffer.source.firstSeqNo, rowCount);
      if (count(rows, counters)) {
        yield { rowCount, selection: selectionOf(rows), column: this.#chunks.of(buffer, chunk) };
      }
    }
  }

  *#scanKeys(view: ShardView, keys: readonly Key[], counters: ScanCounters): Iterable<ScanBlock> {
    // By part and row, since a key may be listed twice.
    const found = new Map<string, FoundRow>();
    for (const key of keys) this.#findKey(view, key, found);
    counters.indexLookups += keys.length;
    if (found.size > 0) {
      const rows = [...found.values()];
      counters.blocksRead++;
      yield {
        rowCount: rows.length,
        selection: undefined,
        column: (id) => ({ kind: 'plain', values: rows.map((row) => row(id)) }),
      };
    }
    for (const buffer of view.buffers) {
      if (!keyMapOf(buffer)) yield* this.#scanBuffer(buffer, { index: 0, count: 1 }, counters);
    }
  }

  /** Looks at the newest rows first, because only the last version of a key can be live. */
  #findKey({ buffers, segments }: ShardView, key: Key, found: Map<string, FoundRow>): void {
    const hash = hashKey(key);
    for (let at = buffers.length - 1; at >= 0; at--) {
      const buffer = buffers[at]!;
      const row = keyMapOf(buffer)?.find(key, hash, buffer.rowCount) ?? -1;
      if (row < 0) continue;
      if (!hadEnded(buffer.ended, row)) found.set(`buffer ${at} ${row}`, this.#rowOf(buffer, row));
      return;
    }
    for (let at = segments.length - 1; at >= 0; at--) {
      const { path, ended } = segments[at]!;
      const reader = this.readers.get(path);
      const [row] = reader.findKey(key, hash, (candidate) => !hadEnded(ended, candidate));
      if (row === undefined) continue;
      found.set(`${at} ${row}`, (id) => reader.value(row, id));
      return;
    }
  }

  #rowOf(buffer: BufferView, row: number): FoundRow {
    const seqNo = buffer.source.firstSeqNo + row;
    const chunk = buffer.chunks[findPart(buffer.chunks, seqNo)]!;
    const column = this.#chunks.of(buffer, chunk);
    return (id) => valueAt(column(id), seqNo - chunk.firstSeqNo);
  }
}

/** Counts a block, and says whether it is read. */
function count(rows: BlockCandidates, counters: ScanCounters): boolean {
  counters[rows === 'none' ? 'blocksSkipped' : 'blocksRead']++;
  return rows !== 'none';
}

function selectionOf(rows: BlockCandidates): RowList | undefined {
  return typeof rows === 'string' ? undefined : rows;
}

function withoutEnded(
  candidates: BlockCandidates,
  ended: Int32Array | undefined,
  start: number,
  rowCount: number,
): BlockCandidates {
  if (candidates === 'none' || !ended) return candidates;
  const words = ended.subarray(start >>> 5, ((start + rowCount - 1) >>> 5) + 1);
  if (words.every((word) => word === 0)) return candidates;
  const listed = selectionOf(candidates);
  const live = new Uint32Array(listed?.length ?? rowCount);
  let liveCount = 0;
  for (let at = 0; at < live.length; at++) {
    const row = listed ? listed[at]! : at;
    if (!hasBit(ended, start + row)) live[liveCount++] = row;
  }
  if (liveCount === 0) return 'none';
  return liveCount === rowCount ? 'all' : live.subarray(0, liveCount);
}
