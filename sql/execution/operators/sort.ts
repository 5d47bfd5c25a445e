import {
  type Batch,
  batchBytes,
  concatenateBatches,
  type RowList,
  takeBatchRows,
  type Value,
  valueAt,
} from '../../../values/index.js';
import { memoize } from '../../memoize.js';
import {
  type Column,
  compare,
  type Expression,
  isNull,
  junction,
} from '../../planner/expression.js';
import { outputsOf } from '../../planner/plan-tree.js';
import type { Sort } from '../../planner/plan.js';
import {
  batchOf,
  type Chunk,
  CHUNK_ROWS,
  chunkOf,
  type Chunks,
  selectedCount,
  selectedRows,
  withSelection,
} from '../chunk.js';
import { rowSelector } from '../compiler/select-rows.js';
import { paced } from '../resources/pacer.js';
import type { SpillFile } from '../resources/spill-space.js';
import { openAccount, run, type Runtime } from '../runtime.js';
import { rowComparator } from '../sorting/compare-rows.js';
import { mergeRuns } from '../sorting/merge-runs.js';
import { sortOrder } from '../sorting/sort-order.js';
import { rowCountOf } from './row-operators.js';

/** Sorting holds the rows twice, and words and row numbers besides. */
const WORKING_COPIES = 3;
/** A merge holds one batch of each run, so they are small and only so many meet at once. */
const RUN_BATCH_ROWS = 2048;
const MAX_RUNS = 64;
const CUTOFF_SLOT = -1;

const programOf = memoize((plan: Sort) => {
  const keyColumns = plan.keys.map(({ expression }) => expression as Column);
  const others = outputsOf(plan).filter(({ id }) => !keyColumns.some((key) => key.id === id));
  const { expression, descending, nullsFirst } = plan.keys[0]!;
  const cutoff: Expression = { kind: 'parameter', type: expression.type, slot: CUTOFF_SLOT };
  const operator = (descending ? '>' : '<') + (plan.keys.length > 1 ? '=' : '');
  const beatsCutoff = junction('or', [
    compare(operator, expression, cutoff),
    ...(nullsFirst ? [isNull(expression)] : []),
  ]);
  return { keyColumns, columns: [...keyColumns, ...others], beatsCutoff };
});

/** The rows of a sort that are in memory. With a limit, it keeps only those that can still place. */
class SortBuffer {
  bytes = 0;
  readonly #plan: Sort;
  readonly #runtime: Runtime;
  readonly #keep: number;
  #batches: Batch[] = [];
  #rowCount = 0;
  #contenders: (chunk: Chunk) => Chunk | undefined = (chunk) => chunk;

  constructor(plan: Sort, runtime: Runtime, keep: number) {
    this.#plan = plan;
    this.#runtime = runtime;
    this.#keep = keep;
  }

  async add(input: Chunk): Promise<void> {
    let chunk = this.#contenders(input);
    if (!chunk) return;
    if (selectedCount(chunk) > this.#keep) chunk = await this.#best(chunk);
    this.#push(batchOf(chunk, programOf(this.#plan).columns));
    if (this.#rowCount >= this.#keep * 2) await this.#trim();
  }

  /** Empties the buffer. */
  async *sorted(batchRows: number): AsyncIterable<Batch> {
    if (this.#rowCount === 0) return;
    const rows = concatenateBatches(this.#batches, programOf(this.#plan).columns.length);
    this.#batches = [];
    this.#rowCount = this.bytes = 0;
    const order = await this.#firstRows(rows);
    for (let start = 0; start < order.length; start += batchRows) {
      yield takeBatchRows(rows, order.subarray(start, start + batchRows));
    }
  }

  #push(batch: Batch): void {
    this.#batches.push(batch);
    this.#rowCount += batch.rowCount;
    this.bytes += batchBytes(batch) * WORKING_COPIES;
  }

  async #firstRows({ vectors }: Batch): Promise<RowList> {
    const order = await sortOrder(this.#plan.keys, vectors, this.#runtime.pacer);
    return order.subarray(0, Math.min(order.length, this.#keep));
  }

  /** Looks only at the keys, so that the other columns are read for few rows. */
  async #best(chunk: Chunk): Promise<Chunk> {
    const rows = selectedRows(chunk);
    const best = await this.#firstRows(batchOf(chunk, programOf(this.#plan).keyColumns));
    return withSelection(chunk, best.map((index) => rows[index]!).sort());
  }

  async #trim(): Promise<void> {
    for await (const best of this.sorted(this.#keep)) {
      this.#push(best);
      this.#cutOffAt(valueAt(best.vectors[0]!, best.rowCount - 1));
    }
  }

  #cutOffAt(cutoff: Value): void {
    if (cutoff === null) return;
    const environment = this.#runtime.environment.with([[CUTOFF_SLOT, cutoff]]);
    this.#contenders = rowSelector(programOf(this.#plan).beatsCutoff, environment);
  }
}

/** Sorts in memory while that lasts, and otherwise merges sorted runs from disk. */
export async function* sort(plan: Sort, runtime: Runtime): Chunks {
  const keep = rowCountOf(plan.keep, runtime) ?? Infinity;
  if (keep === 0) return;
  const { pacer, resources } = runtime;
  const account = openAccount(runtime, 'ORDER BY');
  const buffer = new SortBuffer(plan, runtime, keep);
  const runs: SpillFile[] = [];
  const merged = (files: SpillFile[]): Iterable<Batch> =>
    mergeRuns(
      files.map((file) => file.batches()),
      rowComparator(plan.keys),
    );
  const writeRun = async (batches: AsyncIterable<Batch> | Iterable<Batch>): Promise<void> => {
    const file = resources.spill.file();
    runs.push(file);
    for await (const batch of paced(batches, pacer)) await file.append(batch);
  };
  try {
    for await (const chunk of run(plan.input, runtime)) {
      await buffer.add(chunk);
      if (!account.holds(buffer.bytes)) await writeRun(buffer.sorted(RUN_BATCH_ROWS));
    }
    if (runs.length > 0) await writeRun(buffer.sorted(RUN_BATCH_ROWS));
    while (runs.length > MAX_RUNS) {
      await writeRun(merged(runs.slice(0, MAX_RUNS)));
      await Promise.all(runs.splice(0, MAX_RUNS).map((file) => file.remove()));
    }
    for await (const batch of runs.length > 0 ? merged(runs) : buffer.sorted(CHUNK_ROWS)) {
      yield chunkOf(batch, programOf(plan).columns);
      if (pacer.due) await pacer.pause();
    }
  } finally {
    account.release();
    await Promise.all(runs.map((file) => file.remove()));
  }
}
