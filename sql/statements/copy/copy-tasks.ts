// What COPY does on worker threads, and how the main thread asks for it.
import { deserialize, serialize } from 'node:v8';
import { gzipSync } from 'node:zlib';
import type { Disk, ReadableFile } from '../../../log/index.js';
import { decodeBatch, type Field, SqlError } from '../../../values/index.js';
import type { QueryWorkers } from '../../execution/distribution/query-worker.js';
import type { FileList } from './bytes/generated/file-list.js';
import { blocksOf, listFiles } from './bytes/local-files.js';
import { reasonOf } from './bytes/locations.js';
import type { ReadOptions } from './copy-options.js';
import type { Targets } from './formats/targets.js';
import { type OutputFormat, writeRows } from './formats/write-rows.js';
import { parseChunk, type ParsedChunk } from './parse-chunk.js';
import { type FileChunk, type FilePiece, readFile } from './read-file.js';

interface ReadTask {
  readonly step: 'read';
  readonly path: string;
  readonly targets: Targets;
  readonly options: ReadOptions;
}

export type CopyTask =
  | { readonly step: 'list'; readonly pattern: string }
  | ReadTask
  | { readonly step: 'parse'; readonly chunk: FileChunk; readonly targets: Targets }
  | {
      readonly step: 'write';
      readonly batch: Uint8Array;
      readonly columns: readonly Field[];
      readonly format: OutputFormat;
      readonly compresses: boolean;
    };

interface Replies {
  list: FileList;
  read: FilePiece;
  parse: ParsedChunk;
  write: Uint8Array;
}

export async function* copyReplies<Task extends CopyTask>(
  workers: QueryWorkers,
  task: Task,
  signal: AbortSignal,
): AsyncIterable<Replies[Task['step']]> {
  for await (const frame of workers.stream({ kind: 'copy', task }, { signal }))
    yield deserialize(frame) as Replies[Task['step']];
}

export async function copyReply<Task extends Exclude<CopyTask, ReadTask>>(
  workers: QueryWorkers,
  task: Task,
  signal: AbortSignal,
): Promise<Replies[Task['step']]> {
  let only: Replies[Task['step']] | undefined;
  for await (const reply of copyReplies(workers, task, signal)) only = reply;
  return only!;
}

export async function* runCopyTask(task: CopyTask, disk: Disk): AsyncIterable<Uint8Array> {
  switch (task.step) {
    case 'list':
      yield serialize(await listFiles(disk, task.pattern));
      return;
    case 'read':
      yield* readLocalFile(task, disk);
      return;
    case 'parse':
      yield serialize(parseChunk(task.chunk, task.targets));
      return;
    case 'write': {
      const text = writeRows(decodeBatch(task.batch), task.columns, task.format);
      yield serialize(outputBytes(text, task.compresses));
    }
  }
}

/** Pieces that were compressed one by one make a valid gzip file when they are joined. */
export function outputBytes(text: string, compresses: boolean): Uint8Array {
  return compresses ? gzipSync(text) : Buffer.from(text);
}

async function* readLocalFile(
  { path, targets, options }: ReadTask,
  disk: Disk,
): AsyncIterable<Uint8Array> {
  let file: ReadableFile | undefined;
  try {
    file = disk.openForReading(path);
    for await (const piece of readFile(path, blocksOf(file), targets, options))
      yield serialize(piece);
  } catch (error) {
    throw new SqlError('fileUnreadable', reasonOf(error));
  } finally {
    file?.close();
  }
}
