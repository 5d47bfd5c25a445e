// The loop of UPDATE and DELETE, which the receiving node owns: read, write on condition of each
// row's `_seq_no`, and read again only the rows that someone else changed meanwhile.
import type { ClusterState, ShardId } from '../../../cluster/index.js';
import { SystemColumn } from '../../../shard/index.js';
import {
  type Batch,
  BIGINT,
  buildVector,
  type RowList,
  rowRange,
  SqlError,
  valueAt,
  valuesOf,
} from '../../../values/index.js';
import type { Analysis } from '../../analyzer/context.js';
import { routingValuesOf } from '../../execution/distribution/shard-choice.js';
import { afterCompletion } from '../../execution/resources/spool.js';
import { memoize } from '../../memoize.js';
import { scansOf } from '../../planner/plan-tree.js';
import { type Plan, SHARD_COLUMN } from '../../planner/plan.js';
import { pinsKey } from '../../planner/restrictions.js';
import { groupRows } from '../../writing/route-rows.js';
import type { RowFailures } from '../../writing/rows.js';
import type { WriteResult } from '../../writing/shard-writes.js';
import type { TableWriter } from '../../writing/table-writer.js';
import { type Execution, type Prepared, runPlan } from '../statement.js';
import type { ChangeBatch, ChangePlan } from './change-plan.js';
import { openWriter, Progress, throwFirstFailure } from './progress.js';
import type { Returning } from './returning.js';

export interface Change {
  readonly mode: 'replace' | 'delete';
  readonly plan: ChangePlan;
  readonly returning: Returning | undefined;
}

const cachedScansOf = memoize((plan: Plan) => scansOf(plan));

/** A scan that starts after the first write would see it, so then all reading must come first. */
export function readBeforeWriting(
  plan: Plan,
  tableId: number,
  allowedScans: number,
  execution: Execution,
): AsyncIterable<Batch> {
  const batches = runPlan(plan, execution);
  const scanCount = cachedScansOf(plan).filter((scan) => scan.tableId === tableId).length;
  return scanCount > allowedScans
    ? afterCompletion(batches, execution.services.resources.spill)
    : batches;
}

export function rowsByShard({ stored }: ChangeBatch, rows: RowList): Map<ShardId, RowList> {
  const shards = stored.get(SHARD_COLUMN)!;
  return groupRows(rows, (row) => valueAt(shards, row) as ShardId);
}

/** `onInvalid` hears of the rows that break the table's rules before any is sent, and may throw. */
export async function replaceRows(
  writer: TableWriter,
  batch: ChangeBatch,
  rows: RowList,
  onInvalid: (failures: RowFailures) => void,
): Promise<WriteResult> {
  const base = new Map(batch.stored);
  base.delete(SHARD_COLUMN);
  // Shards number versions themselves. This is for RETURNING.
  base.set(
    SystemColumn.version,
    buildVector(
      BIGINT,
      valuesOf(base.get(SystemColumn.version)!).map((version) => Number(version) + 1),
    ),
  );
  const { table, stored, failures } = await writer.build({
    rowCount: batch.rowCount,
    inputs: batch.assigned,
    base,
  });
  onInvalid(failures);
  return writer.change(
    table,
    'replace',
    stored,
    rowsByShard(
      batch,
      rows.filter((row) => !failures.has(row)),
    ),
  );
}

export function prepareChange(
  analyze: (analysis: Analysis) => Change,
  analysis: Analysis,
): Prepared {
  const change = analyze(analysis);
  return {
    columns: change.returning?.columns,
    plan: change.plan.all,
    run(execution) {
      const progress = new Progress(execution);
      const loop = new ChangeLoop(
        change,
        (state) => analyze(execution.analysisAt(state)),
        execution,
        progress,
      );
      return progress.complete(change.returning, () =>
        execution.services.keyQueue.run(hotKeyOf(change.plan, execution), () => loop.run()),
      );
    },
  };
}

const keyedScanOf = memoize(({ all, table }: ChangePlan) =>
  cachedScansOf(all).find((scan) => scan.tableId === table.id && pinsKey(scan, ['='])),
);

function hotKeyOf(plan: ChangePlan, { environment }: Execution): string | undefined {
  const scan = keyedScanOf(plan);
  // A filter that depends on a subquery has no value yet, and then there is no key.
  const [key] = (scan && routingValuesOf(plan.table, scan, environment)) ?? [];
  return key === undefined ? undefined : `${plan.table.id}/${key}`;
}

class ChangeLoop {
  readonly #analyzeAt: (state: ClusterState) => Change;
  readonly #execution: Execution;
  readonly #progress: Progress;
  readonly #writer: TableWriter;
  #change: Change;

  constructor(
    change: Change,
    analyzeAt: (state: ClusterState) => Change,
    execution: Execution,
    progress: Progress,
  ) {
    this.#change = change;
    this.#analyzeAt = analyzeAt;
    this.#execution = execution;
    this.#progress = progress;
    this.#writer = openWriter(change.plan.table, execution);
  }

  async run(): Promise<void> {
    const first = this.#change;
    for await (const batch of readBeforeWriting(
      first.plan.all,
      first.plan.table.id,
      1,
      this.#execution,
    )) {
      const waiting = [{ change: first, rows: first.plan.split(batch) }];
      for (let next = waiting.pop(); next; next = waiting.pop()) {
        const conflicts = await this.#write(next.change, next.rows);
        if (conflicts.length > 0) waiting.push(...(await this.#readAgain(next.rows, conflicts)));
      }
    }
  }

  /** Gives the rows that must be read again. */
  async #write({ mode, plan, returning }: Change, batch: ChangeBatch): Promise<number[]> {
    const writer = this.#writer;
    const rows = rowRange(0, batch.rowCount);
    // A row may hold a column that was added after planning, and writing it back would lose that.
    if (mode === 'replace') {
      await writer.refresh();
      if (writer.table.version !== plan.table.version) return [...rows];
    }
    const result =
      mode === 'replace'
        ? await replaceRows(writer, batch, rows, throwFirstFailure)
        : await writer.change(
            plan.table,
            mode,
            new Map([[SystemColumn.seqNo, batch.stored.get(SystemColumn.seqNo)!]]),
            rowsByShard(batch, rows),
          );
    await this.#progress.record(
      mode === 'replace' ? result : result.showing(batch.stored),
      returning,
    );
    throwFirstFailure(result.failures);
    if (result.fenced.length > 0) await writer.refresh();
    return [...result.rejected, ...result.fenced];
  }

  async #readAgain(
    { stored }: ChangeBatch,
    rows: readonly number[],
  ): Promise<{ change: Change; rows: ChangeBatch }[]> {
    const { table, state } = this.#writer;
    if (table.version !== this.#change.plan.table.version)
      this.#change = requireSameTable(this.#analyzeAt(state), table.id);
    const change = this.#change;
    const environment = this.#execution.environment.with(change.plan.choose(stored, rows));
    const found = [];
    for await (const batch of runPlan(change.plan.chosen, {
      ...this.#execution,
      state,
      environment,
    })) {
      found.push({ change, rows: change.plan.split(batch) });
    }
    return found;
  }
}

export function requireSameTable<Planned extends { readonly plan: ChangePlan }>(
  planned: Planned,
  tableId: number,
): Planned {
  if (planned.plan.table.id === tableId) return planned;
  throw new SqlError('versionConflict', 'The table was renamed while the statement ran');
}
