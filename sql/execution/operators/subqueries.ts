import { LRUCache } from 'lru-cache';
import {
  buildVector,
  constantVector,
  encodeValue,
  SqlError,
  type Value,
  valueAt,
  valueBytes,
} from '../../../values/index.js';
import { memoize } from '../../memoize.js';
import { type Column, idsOf, isVolatile } from '../../planner/expression.js';
import { expressionsOf, nodesOf, outputsOf } from '../../planner/plan-tree.js';
import type { Apply, Bind, Plan, SubqueryMode } from '../../planner/plan.js';
import { type Chunk, type Chunks, derivedChunk, lazyChunk, selectedRows } from '../chunk.js';
import { vectorComputer } from '../compiler/compute-vector.js';
import { openAccount, run, type Runtime, withParameters } from '../runtime.js';

const CACHED_RESULT_BYTES = 4_000_000;

/** Whether it may give another result for the same outer values. */
const drawsValues = memoize((subquery: Plan) =>
  nodesOf(subquery).some((node) => expressionsOf(node).some(isVolatile)),
);

async function resultOf(subquery: Plan, mode: SubqueryMode, runtime: Runtime): Promise<Value> {
  const account = openAccount(runtime, 'A subquery');
  const [column] = outputsOf(subquery);
  const values: Value[] = [];
  let bytes = 0;
  try {
    for await (const chunk of run(subquery, runtime)) {
      if (mode === 'exists') return true;
      const vector = chunk.column(column!.id);
      for (const row of selectedRows(chunk)) {
        const value = valueAt(vector, row);
        values.push(value);
        bytes += valueBytes(value);
      }
      if (mode === 'scalar' && values.length > 1) {
        throw new SqlError(
          'cardinalityViolation',
          'A subquery that is used as a value gave more than one row',
        );
      }
      account.require(bytes);
    }
  } finally {
    account.release();
  }
  if (mode === 'exists') return false;
  return mode === 'array' ? values : (values[0] ?? null);
}

export async function* bind(plan: Bind, runtime: Runtime): Chunks {
  const result = await resultOf(plan.subquery, plan.mode, runtime);
  yield* run(plan.input, withParameters(runtime, [[plan.slot, result]]));
}

/** The way of last resort for a correlated subquery: the planner turns most into joins. */
export function apply(plan: Apply, runtime: Runtime): Chunks {
  const { result } = plan;
  return 'column' in result
    ? applyForValues(plan, result.mode, result.column, runtime)
    : applyForRows(plan, runtime);
}

function capturer(
  plan: Apply,
  runtime: Runtime,
): (chunk: Chunk) => (row: number) => [number, Value][] {
  const computers = plan.captures.map(({ expression }) =>
    vectorComputer(expression, runtime.environment),
  );
  return (chunk) => {
    const vectors = computers.map((compute) => compute(chunk));
    return (row) => plan.captures.map(({ slot }, index) => [slot, valueAt(vectors[index]!, row)]);
  };
}

async function* applyForValues(
  plan: Apply,
  mode: SubqueryMode,
  column: Column,
  runtime: Runtime,
): Chunks {
  const capture = capturer(plan, runtime);
  const results = new LRUCache<string, [Value]>({
    maxSize: CACHED_RESULT_BYTES,
    sizeCalculation: ([result], key) => valueBytes(result) + valueBytes(key),
  });
  for await (const chunk of run(plan.input, runtime)) {
    const capturedAt = capture(chunk);
    const values = new Array<Value>(chunk.rowCount).fill(null);
    for (const row of selectedRows(chunk)) {
      const captured = capturedAt(row);
      const key = Buffer.from(encodeValue(captured)).toString('latin1');
      let cached = results.get(key);
      if (!cached) {
        cached = [await resultOf(plan.subquery, mode, withParameters(runtime, captured))];
        if (!drawsValues(plan.subquery)) results.set(key, cached);
      }
      values[row] = cached[0];
      if (runtime.pacer.due) await runtime.pacer.pause();
    }
    const vector = buildVector(column.type, values);
    yield derivedChunk(chunk, (rows, id) => (id === column.id ? vector : rows.column(id)));
  }
}

async function* applyForRows(plan: Apply, runtime: Runtime): Chunks {
  const capture = capturer(plan, runtime);
  const innerIds = idsOf(outputsOf(plan.subquery));
  const noMatch = lazyChunk(1, undefined, () => constantVector(null, 1));
  for await (const outer of run(plan.input, runtime)) {
    const capturedAt = capture(outer);
    for (const row of selectedRows(outer)) {
      const joined = (inner: Chunk): Chunk =>
        lazyChunk(inner.rowCount, inner.selection, (id) =>
          innerIds.has(id)
            ? inner.column(id)
            : constantVector(valueAt(outer.column(id), row), inner.rowCount),
        );
      let matched = false;
      for await (const inner of run(plan.subquery, withParameters(runtime, capturedAt(row)))) {
        matched = true;
        yield joined(inner);
      }
      if (!matched && plan.result.mode === 'left') yield joined(noMatch);
      if (runtime.pacer.due) await runtime.pacer.pause();
    }
  }
}
