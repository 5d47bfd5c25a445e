// The operators that handle each chunk as it comes, and keep nothing.
import { buildVector, type Int64, SqlError } from '../../../values/index.js';
import type { Expression } from '../../planner/expression.js';
import { outputsOf } from '../../planner/plan-tree.js';
import type { Filter, Limit, Project, Union, Values } from '../../planner/plan.js';
import {
  CHUNK_ROWS,
  chunkOf,
  type Chunks,
  derivedChunk,
  selectedCount,
  selectedRows,
  withSelection,
} from '../chunk.js';
import { vectorComputer } from '../compiler/compute-vector.js';
import { rowSelector } from '../compiler/select-rows.js';
import { evaluate } from '../compiler/write-expression.js';
import { run, type Runtime } from '../runtime.js';

export async function* values(plan: Values, { environment, pacer }: Runtime): Chunks {
  for (let start = 0; start < plan.rows.length; start += CHUNK_ROWS) {
    const rows = plan.rows.slice(start, start + CHUNK_ROWS);
    const vectors = plan.columns.map(({ type }, index) =>
      buildVector(
        type,
        rows.map((row) => evaluate(row[index]!, environment)),
      ),
    );
    yield chunkOf({ rowCount: rows.length, vectors }, plan.columns);
    if (pacer.due) await pacer.pause();
  }
}

export async function* filter(plan: Filter, runtime: Runtime): Chunks {
  const select = rowSelector(plan.condition, runtime.environment);
  for await (const chunk of run(plan.input, runtime)) {
    const passed = select(chunk);
    if (passed) yield passed;
  }
}

export async function* project(plan: Project, runtime: Runtime): Chunks {
  const computers = new Map(
    plan.projections.map(({ column, expression }) => [
      column.id,
      vectorComputer(expression, runtime.environment),
    ]),
  );
  for await (const chunk of run(plan.input, runtime)) {
    yield derivedChunk(chunk, (rows, id) => computers.get(id)!(rows));
  }
}

/** The value of a LIMIT or OFFSET, or undefined for NULL. */
export function rowCountOf(expression: Expression, runtime: Runtime): number | undefined {
  const count = evaluate(expression, runtime.environment) as Int64 | null;
  if (count === null) return undefined;
  if (count < 0)
    throw new SqlError('invalidArgument', `LIMIT and OFFSET cannot be negative: ${count}`);
  return Number(count);
}

export async function* limit(plan: Limit, runtime: Runtime): Chunks {
  let wanted = rowCountOf(plan.limit, runtime) ?? Infinity;
  let toSkip = rowCountOf(plan.offset, runtime) ?? 0;
  if (wanted === 0) return;
  for await (const chunk of run(plan.input, runtime)) {
    const count = selectedCount(chunk);
    const from = Math.min(toSkip, count);
    const to = Math.min(count, from + wanted);
    toSkip -= from;
    wanted -= to - from;
    if (to - from === count) yield chunk;
    else if (to > from) yield withSelection(chunk, selectedRows(chunk).subarray(from, to));
    if (wanted === 0) return;
  }
}

export async function* union(plan: Union, runtime: Runtime): Chunks {
  for (const input of plan.inputs) {
    const sources = new Map(outputsOf(input).map(({ id }, index) => [plan.columns[index]!.id, id]));
    for await (const chunk of run(input, runtime)) {
      yield derivedChunk(chunk, (rows, id) => rows.column(sources.get(id)!));
    }
  }
}
