import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { type Batch, encodeBatch, type Field, SqlError, TEXT } from '../../../values/index.js';
import type { Analysis } from '../../analyzer/context.js';
import { analyzeTopQuery } from '../../analyzer/queries/query.js';
import type * as syntax from '../../parser/index.js';
import { optimize } from '../../planner/optimize.js';
import { namedPartitions } from '../named-partitions.js';
import { type Deferred, readOptions } from '../options.js';
import { type Execution, type Handler, runPlan } from '../statement.js';
import { localPathOf } from './bytes/locations.js';
import { writeWholeFile } from './bytes/output-file.js';
import { COPY_TO_OPTIONS, type WriteOptions } from './copy-options.js';
import { deferredValue, requireFileAccess, runOrDetach } from './copy-statement.js';
import { copyReply, outputBytes } from './copy-tasks.js';
import { formatOfName, parquetRefusal } from './formats/layout.js';
import { type OutputFormat, writeHeader } from './formats/write-rows.js';
import { mapAhead } from './map-ahead.js';

/** Leaves room for a checksum and extensions within the 255 bytes of a file name. */
const LONGEST_STEM = 200;

interface Output {
  readonly path: string;
  readonly columns: readonly Field[];
  readonly format: OutputFormat;
  readonly compresses: boolean;
}

export const copyTo: Handler<syntax.CopyTo> = {
  command: 'COPY',
  prepare({ source, target, options: given }, analysis) {
    if (target.kind === 'stdout')
      throw new SqlError('unsupported', 'COPY TO STDOUT is not supported. Use TO DIRECTORY');
    const stemOf = fileStem(source, analysis);
    const relation = analyzeTopQuery(source.kind === 'table' ? queryOf(source) : source, analysis);
    const plan = optimize(relation.plan, analysis.columns);
    const columns = relation.columns.map(({ name, type }) => ({ name, type }));
    const uriOf = deferredValue(target.uri, TEXT, 'the URI', analysis);
    const optionsOf = readOptions(COPY_TO_OPTIONS, given, analysis);
    const listsColumns = source.kind === 'table' && source.columns.length > 0;
    return {
      plan,
      async run(execution) {
        requireFileAccess(execution);
        const { environment } = execution;
        const options = optionsOf(environment);
        const place = localPathOf(uriOf(environment) as string);
        const fileName = target.kind === 'file' ? place : '';
        const format = formatOf(options, fileName, listsColumns);
        if (format.kind === 'json_object') requireDistinctNames(columns);
        const compresses = options.compression === 'gzip' || /\.gz$/i.test(fileName);
        const path = fileName || join(place, stemOf(environment) + extensionOf(format, compresses));
        return runOrDetach(execution, options.waitForCompletion, (running) =>
          exportRows(runPlan(plan, running), { path, columns, format, compresses }, running),
        );
      },
    };
  },
};

function queryOf({ table, columns, where }: syntax.CopiedTable): syntax.Query {
  const items = columns.map(({ name, path }): syntax.SelectItem => {
    const expression = path.reduce<syntax.Expression>(
      (base, value) => ({ kind: 'subscript', base, index: { kind: 'string', value } }),
      { kind: 'name', parts: [name] },
    );
    return { kind: 'expression', expression, alias: undefined };
  });
  const body: syntax.Select = {
    kind: 'select',
    distinct: false,
    distinctOn: [],
    items: items.length > 0 ? items : [{ kind: 'star', qualifier: [] }],
    from: [{ kind: 'table', ...table, alias: undefined }],
    where,
    groupBy: [],
    having: undefined,
    windows: [],
  };
  return { kind: 'query', with: undefined, body, orderBy: [], limit: undefined, offset: undefined };
}

/** `schema.table`, with the partition's ident if one is named. No two tables share a stem. */
function fileStem(source: syntax.CopyTo['source'], analysis: Analysis): Deferred<string> {
  if (source.kind !== 'table') return () => 'query';
  const { name, partition } = source.table;
  const table = analysis.catalog.table(name, analysis.searchPath, 'COPY TO');
  const partitionsOf = namedPartitions(table, partition, analysis);
  return (environment) => {
    const idents = partition.length > 0 ? [partitionsOf(environment)[0]!.ident] : [];
    const stem = [table.schema, table.name, ...idents].map(escapeName).join('.');
    if (stem.length <= LONGEST_STEM) return stem;
    return `${stem.slice(0, LONGEST_STEM)}~${crc32(stem).toString(16)}`;
  };
}

/** Capitals are escaped too, since some file systems do not tell them from small letters. */
function escapeName(name: string): string {
  return name.replace(/[^a-z\d_-]/gu, (character) =>
    Buffer.from(character).toString('hex').replace(/../g, '%$&'),
  );
}

function formatOf(options: WriteOptions, fileName: string, listsColumns: boolean): OutputFormat {
  const { delimiter, header } = options;
  const kind =
    options.format ??
    formatOfName(fileName) ??
    (delimiter ? 'csv' : listsColumns ? 'json_array' : 'json');
  if (kind === 'parquet') throw parquetRefusal();
  if (delimiter === '"') throw new SqlError('invalidSetting', 'The delimiter cannot be a quote');
  if (kind === 'csv' || kind === 'tsv')
    return { kind: 'csv', delimiter: delimiter ?? (kind === 'tsv' ? '\t' : ','), header };
  return { kind: kind === 'json' ? 'json_object' : kind };
}

function extensionOf(format: OutputFormat, compresses: boolean): string {
  const csv = format.kind === 'csv' && (format.delimiter === '\t' ? '.tsv' : '.csv');
  return (csv || '.json') + (compresses ? '.gz' : '');
}

function requireDistinctNames(columns: readonly Field[]): void {
  const names = columns.map(({ name }) => name);
  const repeated = names.find((name, index) => names.indexOf(name) !== index);
  if (repeated === undefined) return;
  throw new SqlError(
    'ambiguousColumn',
    `Two columns are named ${repeated}, and a JSON object can keep only one. Rename one with AS`,
  );
}

async function exportRows(
  batches: AsyncIterable<Batch>,
  { path, ...output }: Output,
  { services: { workers, resources, disk }, signal }: Execution,
): Promise<number> {
  let rowCount = 0;
  async function* blocks(): AsyncIterable<Uint8Array> {
    yield outputBytes(writeHeader(output.columns, output.format), output.compresses);
    yield* mapAhead(batches, workers.count + 1, (batch) => {
      rowCount += batch.rowCount;
      return copyReply(workers, { step: 'write', batch: encodeBatch(batch), ...output }, signal);
    });
  }
  await writeWholeFile(disk, path, resources.random().toString(36).slice(2), blocks());
  return rowCount;
}
