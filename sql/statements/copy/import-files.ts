// The main thread's part of an import: it passes chunks between workers, and writes their rows.
import type { Table } from '../../../cluster/index.js';
import { constantVector, SqlError, type Value } from '../../../values/index.js';
import { labelOf, type TableColumn } from '../../catalog/table-schema.js';
import { Pacer } from '../../execution/resources/pacer.js';
import { type BuiltRows, type InputRows, RowFailures } from '../../writing/rows.js';
import type { WriteResult } from '../../writing/shard-writes.js';
import type { Execution } from '../statement.js';
import { duplicateKey, Inserter, insertInParts } from '../writes/inserter.js';
import { Progress, throwFirstFailure } from '../writes/progress.js';
import type { ReadOptions } from './copy-options.js';
import { copyReplies, copyReply } from './copy-tasks.js';
import type { Targets } from './formats/targets.js';
import type { FileReport } from './import-report.js';
import { mapAhead } from './map-ahead.js';
import { inputRowsOf, type ParsedChunk } from './parse-chunk.js';
import type { FileChunk } from './read-file.js';

const FURTHER_DUPLICATE = new SqlError(
  'duplicateKey',
  'A document with the same primary key exists already. overwrite_duplicates = true replaces it',
);

/** A value that PARTITION gives every row. */
export interface FixedValue {
  readonly column: TableColumn;
  readonly value: Value;
}

export interface Import {
  readonly files: readonly FileReport[];
  readonly table: Table;
  readonly targets: Targets;
  readonly fixed: readonly FixedValue[];
  readonly options: ReadOptions;
  readonly execution: Execution;
}

interface Part {
  readonly file: FileReport;
  readonly parsed: ParsedChunk;
  readonly built: BuiltRows;
}

/**
 * Writes the files' rows in their order, and fills in the reports. It throws only for what is not
 * the fault of a row or a file.
 */
export async function importFiles(work: Import): Promise<void> {
  const { table, options, execution } = work;
  const inserter = new Inserter(
    table,
    options.overwriteDuplicates ? 'overwrite' : 'skip',
    execution,
  );
  const progress = new Progress(execution);
  await progress.complete(undefined, () =>
    insertInParts(inserter, partsOf(work, inserter), (part, result) => {
      progress.written += result.writtenCount;
      record(part, result);
    }),
  );
}

async function* partsOf(work: Import, inserter: Inserter): AsyncIterable<Part> {
  const { targets, fixed, options, execution } = work;
  const { workers, resources } = execution.services;
  const pacer = new Pacer(resources.clock, execution.signal);
  const chunks = mapAhead(chunksOf(work), workers.count + 1, async ({ file, chunk }) => ({
    file,
    parsed: await copyReply(workers, { step: 'parse', chunk, targets }, execution.signal),
  }));
  for await (const { file, parsed } of chunks) {
    if (options.failFast && work.files.some(({ rejections }) => rejections.count > 0)) return;
    if (pacer.due) await pacer.pause();
    const built = await inserter.writer.build(withFixed(inputRowsOf(parsed), fixed));
    yield { file, parsed, built };
    if (options.failFast && parsed.rejected.length + built.failures.size > 0) return;
  }
}

async function* chunksOf({
  files,
  targets,
  options,
  execution: { services, signal, notice },
}: Import): AsyncIterable<{ file: FileReport; chunk: FileChunk }> {
  for (const file of files) {
    const task = { step: 'read', path: file.path, targets, options } as const;
    try {
      for await (const piece of file.failure ? [] : copyReplies(services.workers, task, signal)) {
        if (piece.kind === 'notice') notice(`${file.path}: ${piece.message}`);
        else yield { file, chunk: piece };
      }
    } catch (error) {
      if (!(error instanceof SqlError) || error.httpStatus >= 500) throw error;
      file.failure = new SqlError(error.kind, `${file.path}: ${error.message}`);
    }
    if (file.failure && options.failFast) return;
  }
}

function withFixed({ rowCount, inputs }: InputRows, fixed: readonly FixedValue[]): InputRows {
  const isFixed = (path: readonly string[]): boolean =>
    fixed.some(({ column }) => column.label === labelOf(path));
  const constants = fixed.map(({ column: { path, type }, value }) => ({
    path,
    type,
    values: constantVector(value, rowCount),
  }));
  return { rowCount, inputs: [...inputs.filter(({ path }) => !isFixed(path)), ...constants] };
}

function record({ file, parsed, built }: Part, result: WriteResult): void {
  file.written += result.writtenCount;
  // Once shards are out of reach, each further part would only wait as long again.
  const outages = [...result.failures].filter(([, error]) => error.httpStatus >= 500);
  throwFirstFailure(new RowFailures(outages));
  for (const rejection of parsed.rejected) file.rejections.add(rejection);
  const isWritten = new Uint8Array(built.input.rowCount);
  for (const { positions } of result.parts) for (const row of positions) isWritten[row] = 1;
  for (let row = isWritten.indexOf(0); row >= 0; row = isWritten.indexOf(0, row + 1)) {
    const error =
      built.failures.get(row) ?? result.failures.get(row) ?? duplicate(file, built, row);
    file.rejections.reject(parsed.lines[row]!, error);
  }
}

/** A file that is imported again is all duplicates, and an error for each would hold the thread. */
function duplicate(file: FileReport, built: BuiltRows, row: number): SqlError {
  if (file.hasDuplicates) return FURTHER_DUPLICATE;
  file.hasDuplicates = true;
  return duplicateKey(built, row);
}
