import { type Disk, isOutOfSpace } from '../../log/index.js';
import { type ColumnId, type ErrorData, SqlError } from '../../values/index.js';
import { type Chunk, ChunkReader } from '../buffer/chunk.js';
import { MergedRows, type MergeSource } from '../merge/merged-rows.js';
import { SegmentReaders } from '../read/segment-readers.js';
import { BlockCache } from '../segment/block-cache.js';
import { writeSegment } from '../segment/segment-writer.js';
import type { SegmentOptions, SegmentRows, SegmentSummary } from '../segment/segment.js';

/** Tasks read each block once, so they cache only the little that a reader needs to find one. */
const TASK_CACHE_BYTES = 4 * 2 ** 20;

export interface SegmentOutput {
  readonly path: string;
  readonly options: SegmentOptions;
  readonly droppedColumns: readonly ColumnId[];
  /** Shared memory. The task gives up once its one element is not 0. */
  readonly cancelled: Int32Array;
}

export type ShardTask =
  | { readonly kind: 'flush'; readonly output: SegmentOutput; readonly chunks: readonly Chunk[] }
  | { readonly kind: 'merge'; readonly output: SegmentOutput; readonly source: MergeSource }
  | { readonly kind: 'verify'; readonly path: string };

/** A merge that keeps no row writes no file. */
export interface TaskOutput extends SegmentSummary {
  /** For each input of a merge, a bit for each row that it kept. */
  readonly keptRows: readonly Int32Array[];
}

export type ShardTaskResult =
  ({ readonly kind: 'done' } & TaskOutput) | { readonly kind: 'failed'; readonly error: ErrorData };

/** Runs `runShardTask` somewhere else. Tasks and results survive structured cloning. */
export interface TaskRunner {
  run(task: ShardTask): Promise<ShardTaskResult>;
}

export interface TaskEnvironment {
  readonly disk: Disk;
}

const NO_OUTPUT: TaskOutput = { rowCount: 0, sizeBytes: 0, keptRows: [] };

/** Never rejects: a failure is a result. */
export async function runShardTask(
  task: ShardTask,
  { disk }: TaskEnvironment,
): Promise<ShardTaskResult> {
  const readers = new SegmentReaders(disk, new BlockCache(TASK_CACHE_BYTES));
  try {
    return { kind: 'done', ...(await run(task, disk, readers)) };
  } catch (error) {
    return { kind: 'failed', error: storageError(error).toData() };
  } finally {
    readers.close();
  }
}

/** Runs tasks on the calling thread. */
export function inlineTaskRunner(environment: TaskEnvironment): TaskRunner {
  return { run: (task) => runShardTask(task, environment) };
}

/** What went wrong in writing or reading a shard's files, as an error for a client. */
export function storageError(error: unknown): SqlError {
  if (!isOutOfSpace(error)) return SqlError.from(error);
  return new SqlError('diskFull', 'There is no room on the disk for a segment', { cause: error });
}

async function run(task: ShardTask, disk: Disk, readers: SegmentReaders): Promise<TaskOutput> {
  switch (task.kind) {
    case 'verify':
      readers.get(task.path).verify();
      return NO_OUTPUT;
    case 'flush':
      return { ...(await write(disk, task.output, rowsOf(task.chunks))), keptRows: [] };
    case 'merge': {
      const merged = new MergedRows(task.source, readers);
      if (merged.rowCount === 0) return NO_OUTPUT;
      return { ...(await write(disk, task.output, merged.rows())), keptRows: merged.keptRows };
    }
  }
}

function* rowsOf(chunks: readonly Chunk[]): Iterable<SegmentRows> {
  for (const chunk of chunks) yield new ChunkReader(chunk).rows();
}

function write(
  disk: Disk,
  { path, options, droppedColumns, cancelled }: SegmentOutput,
  parts: Iterable<SegmentRows>,
): Promise<SegmentSummary> {
  function* wanted(): Iterable<SegmentRows> {
    for (const { rowCount, columns } of parts) {
      if (Atomics.load(cancelled, 0) !== 0) throw new SqlError('cancelled', 'The shard is closing');
      const kept = [...columns].filter(([id]) => !droppedColumns.includes(id));
      yield { rowCount, columns: new Map(kept) };
    }
  }
  return writeSegment(disk, path, wanted(), options);
}
