import type { BulkResult, Result } from '../../sql/index.js';
import { type Field, httpTypeId, jsonWriterFor, valueAt } from '../../values/index.js';
import { errorJson, type JsonResponse } from './json-response.js';

/** The row count of an item of a bulk request that failed. */
const FAILED = -2;

export interface ResultOptions {
  readonly withTypes: boolean;
  /** From `performance.now()`. */
  readonly startMs: number;
  readonly signal: AbortSignal;
}

export async function sendResult(
  response: JsonResponse,
  result: Result,
  options: ResultOptions,
): Promise<void> {
  response.write(`{${columnsJson(result.kind === 'rows' ? result.columns : [], options)},"rows":[`);
  if (result.kind === 'count') response.write('[]');
  const rowCount =
    result.kind === 'rows' ? await sendRows(response, result, options.signal) : result.rowCount;
  response.end(`],"rowcount":${rowCount},${durationJson(options)}}`);
}

export async function sendBulkResult(
  response: JsonResponse,
  { rowCounts, errors }: BulkResult,
  options: ResultOptions,
): Promise<void> {
  response.write(`{${columnsJson([], options)},${durationJson(options)},"results":[`);
  for (let item = 0; item < rowCounts.length; item++) {
    const error = errors.size === 0 ? undefined : errors.get(item);
    const outcome = error ? `${FAILED},"error":${errorJson(error)}` : rowCounts[item]!;
    if (response.write(`${item === 0 ? '' : ','}{"rowcount":${outcome}}`)) continue;
    await response.flush(options.signal);
  }
  response.end(']}');
}

async function sendRows(
  response: JsonResponse,
  { columns, batches }: Extract<Result, { kind: 'rows' }>,
  signal: AbortSignal,
): Promise<number> {
  const writers = columns.map(({ type }) => jsonWriterFor(type));
  let sent = 0;
  for await (const { rowCount, vectors } of batches) {
    for (let row = 0; row < rowCount; row++) {
      let text = sent++ === 0 ? '[' : ',[';
      for (let column = 0; column < writers.length; column++) {
        if (column > 0) text += ',';
        text += writers[column]!(valueAt(vectors[column]!, row));
      }
      if (!response.write(`${text}]`)) await response.flush(signal);
    }
  }
  return sent;
}

function columnsJson(columns: readonly Field[], { withTypes }: ResultOptions): string {
  const names = `"cols":${JSON.stringify(columns.map(({ name }) => name))}`;
  if (!withTypes) return names;
  return `${names},"col_types":${JSON.stringify(columns.map(({ type }) => httpTypeId(type)))}`;
}

function durationJson({ startMs }: ResultOptions): string {
  return `"duration":${(performance.now() - startMs).toFixed(3)}`;
}
