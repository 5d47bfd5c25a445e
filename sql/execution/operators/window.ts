import {
  type Batch,
  batchBytes,
  buildVector,
  concatenateBatches,
  layoutOf,
  sliceBatch,
  type Value,
  valueBytes,
  type Vector,
} from '../../../values/index.js';
import { entryByKey, isOfKind } from '../../functions/registry.js';
import type { Expression } from '../../planner/expression.js';
import { outputsOf } from '../../planner/plan-tree.js';
import type { Window, WindowCall } from '../../planner/plan.js';
import { batchOf, type Chunk, CHUNK_ROWS, chunkOf, type Chunks } from '../chunk.js';
import { vectorComputer } from '../compiler/compute-vector.js';
import { openAccount, run, type Runtime } from '../runtime.js';
import { rowComparator } from '../sorting/compare-rows.js';
import { callEvaluator } from '../windows/call-evaluator.js';
import { PeerGroups } from '../windows/frames.js';

/** The rows are copied once, and the results and the peer groups take about as much again. */
const WORKING_COPIES = 3;

function vectorsOf(
  expressions: readonly Expression[],
  chunk: Chunk,
  { environment }: Runtime,
): Vector[] {
  return expressions.map((expression) => vectorComputer(expression, environment)(chunk));
}

/** Holds rows until their partition has ended, so only one partition has to fit in memory. */
export async function* window(plan: Window, runtime: Runtime): Chunks {
  const account = openAccount(runtime, 'A window partition');
  const columns = outputsOf(plan.input);
  const compare = rowComparator(
    plan.partition.map((expression) => ({ expression, descending: false, nullsFirst: false })),
  );
  let held: Batch[] = [];
  let heldRows = 0;
  let heldBytes = 0;
  let starts: number[] = [];
  let previous: { keys: Vector[]; row: number } | undefined;
  const holdResults = (bytes: number): void => account.require(heldBytes + bytes);
  try {
    for await (const chunk of run(plan.input, runtime)) {
      let batch = batchOf(chunk, columns);
      const keys = vectorsOf(plan.partition, chunkOf(batch, columns), runtime);
      for (let row = 0; row < batch.rowCount; row++) {
        if (!previous || compare(previous.keys, previous.row, keys, row) !== 0)
          starts.push(heldRows + row);
        previous = { keys, row };
      }
      if (starts.length > 1) {
        const cut = starts.pop()! - heldRows;
        yield* evaluate(plan, [...held, sliceBatch(batch, 0, cut)], starts, runtime, holdResults);
        batch = sliceBatch(batch, cut, batch.rowCount);
        [held, heldRows, heldBytes, starts] = [[], 0, 0, [0]];
      }
      held.push(batch);
      heldRows += batch.rowCount;
      account.require((heldBytes += batchBytes(batch) * WORKING_COPIES));
    }
    if (heldRows > 0) yield* evaluate(plan, held, starts, runtime, holdResults);
  } finally {
    account.release();
  }
}

/** A running `array_agg` gives each row an array of its own, and together they outgrow the rows. */
function mayGrow({ key, column }: WindowCall): boolean {
  const layout = layoutOf(column.type);
  return isOfKind(entryByKey(key), 'aggregate') && (layout === 'list' || layout === 'dictionary');
}

/** Adds the calls' columns to whole partitions, which begin at `starts`. */
async function* evaluate(
  plan: Window,
  batches: readonly Batch[],
  starts: readonly number[],
  runtime: Runtime,
  holdResults: (bytes: number) => void,
): Chunks {
  const { order, calls } = plan;
  const columns = outputsOf(plan.input);
  const rows = concatenateBatches(batches, columns.length);
  const input = chunkOf(rows, columns);
  const orderVectors = vectorsOf(
    order.map(({ expression }) => expression),
    input,
    runtime,
  );
  const compare = rowComparator(order);
  const evaluators = calls.map((call) => callEvaluator(call, input, runtime.environment));
  const results = calls.map((): Value[] => []);

  const growing = results.filter((_, call) => mayGrow(calls[call]!));
  let resultBytes = 0;
  for (const [index, start] of starts.entries()) {
    const end = starts[index + 1] ?? rows.rowCount;
    const peers = new PeerGroups(orderVectors, compare, start, end);
    const valuesAt = evaluators.map((open) =>
      open({ start, rowCount: end - start, peers, order, orderVectors }),
    );
    for (let row = 0; row < end - start; row++) {
      valuesAt.forEach((valueAt, call) => results[call]!.push(valueAt(row)));
      for (const values of growing) {
        if (values.at(-1) !== values.at(-2))
          holdResults((resultBytes += valueBytes(values.at(-1) ?? null)));
      }
      if (row % 256 === 255 && runtime.pacer.due) await runtime.pacer.pause();
    }
  }
  const vectors = [
    ...rows.vectors,
    ...calls.map(({ column }, call) => buildVector(column.type, results[call]!)),
  ];
  for (let from = 0; from < rows.rowCount; from += CHUNK_ROWS) {
    const to = Math.min(from + CHUNK_ROWS, rows.rowCount);
    yield chunkOf(sliceBatch({ rowCount: rows.rowCount, vectors }, from, to), outputsOf(plan));
  }
}
