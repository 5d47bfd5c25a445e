import { MemoryDisk } from '../../../log/index.js';
import {
  buildVector,
  type ColumnId,
  type DataType,
  type Value,
  valuesOf,
  type Vector,
} from '../../../values/index.js';
import { SystemColumn } from '../../system-columns.js';
import { BlockCache } from '../block-cache.js';
import type { SegmentOptions, SegmentReader, SegmentRows } from '../segment.js';
import { openSegment } from '../segment-reader.js';
import { writeSegment } from '../segment-writer.js';

export const PATH = '/shard/1.segment';

export interface TestColumn {
  readonly type: DataType;
  readonly values: readonly Value[];
}

export interface TestOptions extends Partial<SegmentOptions> {
  /** The number of rows in the next batch. */
  readonly batchRows?: () => number;
  readonly cacheBytes?: number;
}

/** Columns get the IDs from 10 on, and rows the sequence numbers 0, 1, 2... unless given others. */
export const FIRST_ID = 10;

function* batches(columns: ReadonlyMap<ColumnId, TestColumn>, batchRows: () => number) {
  const { length } = columns.get(SystemColumn.seqNo)!.values;
  for (let from = 0; from < length;) {
    const to = Math.min(length, from + batchRows());
    const vectors = new Map<ColumnId, Vector>();
    for (const [id, { type, values }] of columns) {
      const part = values.slice(from, to);
      if (part.some((value) => value !== null)) vectors.set(id, buildVector(type, part));
    }
    yield { rowCount: to - from, columns: vectors } satisfies SegmentRows;
    from = to;
  }
}

export async function segmentOf(
  columns: readonly TestColumn[],
  options: TestOptions = {},
  seqNos = columns[0]!.values.map((_, row) => row),
) {
  const disk = new MemoryDisk();
  await disk.makeDirectory('/shard');
  const all = new Map(columns.map((column, index) => [FIRST_ID + index, column]));
  all.set(SystemColumn.seqNo, { type: { kind: 'bigint' }, values: seqNos });
  const summary = await writeSegment(disk, PATH, batches(all, options.batchRows ?? (() => 5000)), {
    codec: 'default',
    keyColumns: [],
    indexes: new Map(),
    ...options,
  });
  const cache = new BlockCache(options.cacheBytes ?? 2 ** 26);
  const open = () => openSegment(disk.openForReading(PATH), PATH, cache);
  return { disk, summary, cache, open, segment: open() };
}

export function columnValues(segment: SegmentReader, id: ColumnId): Value[] {
  return Array.from({ length: segment.blockCount }, (_, block) =>
    valuesOf(segment.column(block, id)),
  ).flat();
}

export function newCounters() {
  return { blocksRead: 0, blocksSkipped: 0, indexLookups: 0 };
}
