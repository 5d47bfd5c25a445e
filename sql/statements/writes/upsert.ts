import type { ClusterState, Table } from '../../../cluster/index.js';
import {
  constantVector,
  INTEGER,
  type RowList,
  rowRange,
  takeRows,
  valueAt,
} from '../../../values/index.js';
import { type Analysis, type PendingApply, withApplies } from '../../analyzer/context.js';
import { analyzeCondition } from '../../analyzer/expressions/expression.js';
import { hasTruth } from '../../analyzer/expressions/predicates.js';
import { scanOf } from '../../analyzer/queries/tables.js';
import { plainContext, rootContext } from '../../analyzer/standalone.js';
import { TableColumns } from '../../analyzer/table-columns.js';
import type * as syntax from '../../parser/index.js';
import { compare, constant, type Expression, junction, TRUE } from '../../planner/expression.js';
import { filter } from '../../planner/plan-tree.js';
import type { Plan } from '../../planner/plan.js';
import { groupRows, rowIdReader } from '../../writing/route-rows.js';
import type { BuiltRows } from '../../writing/rows.js';
import type { WriteResult } from '../../writing/shard-writes.js';
import type { TableWriter } from '../../writing/table-writer.js';
import { type Execution, runPlan } from '../statement.js';
import { analyzeAssignments } from './assignments.js';
import { type ChangeBatch, ChangePlan } from './change-plan.js';
import { replaceRows, requireSameTable } from './change-rows.js';
import { qualifierOf } from './returning.js';

/** ON CONFLICT DO UPDATE: a join of the stored rows with the proposed ones, which are supplied. */
export interface Upsert {
  readonly plan: ChangePlan;
  readonly proposed: TableColumns;
  readonly slot: number;
}

export function analyzeUpsert(
  statement: syntax.Insert,
  onConflict: syntax.OnConflict,
  table: Table,
  analysis: Analysis,
): Upsert {
  const context = rootContext(analysis);
  const source = analysis.columns;
  const [columns, proposed] = [
    new TableColumns(table.definition, source),
    new TableColumns(table.definition, source),
  ];
  const excluded = proposed
    .scopeColumns(['excluded'])
    .filter(({ visibility }) => visibility === 'visible');
  const scope = [
    ...columns.scopeColumns(qualifierOf(table, statement.alias)),
    ...excluded.map((column) => ({ ...column, visibility: 'merged' as const })),
  ];
  const applies: PendingApply[] = [];
  const place = { ...plainContext(context, scope, 'ON CONFLICT'), applies };
  const wanted = onConflict.where
    ? hasTruth(analyzeCondition(onConflict.where, place), true)
    : TRUE;
  const onlyIfWanted = (value: Expression): Expression =>
    wanted === TRUE
      ? value
      : { kind: 'case', type: value.type, args: [wanted, value, constant(null, value.type)] };
  const assignments = [...analyzeAssignments(onConflict.assignments, table, columns, place)];
  const position = source.column('position', INTEGER);
  const slot = source.slot();
  const right: Plan = {
    kind: 'supplied',
    slot,
    columns: [position, ...proposed.stored.map(({ column }) => column)],
  };
  const condition = junction(
    'and',
    columns.identity.map((id) => compare('=', columns.storedColumn(id), proposed.storedColumn(id))),
  );
  const plan = new ChangePlan({
    table,
    columns,
    context,
    readsWholeRows: true,
    assignments: new Map(assignments.map(([name, value]) => [name, onlyIfWanted(value)])),
    extra: [position, wanted],
    rowsWhere: (conditions) =>
      withApplies(
        {
          kind: 'join',
          type: 'inner',
          left: filter(scanOf(table, columns, analysis), conditions),
          right,
          condition,
        },
        applies,
      ),
  });
  return { plan, proposed, slot };
}

/** Takes rows whose keys exist, and updates those instead. */
export class Upserter {
  readonly #analyzeAt: (state: ClusterState) => Upsert;
  readonly #writer: TableWriter;
  readonly #execution: Execution;
  #upsert: Upsert;

  constructor(
    upsert: Upsert,
    analyzeAt: (state: ClusterState) => Upsert,
    writer: TableWriter,
    execution: Execution,
  ) {
    this.#upsert = upsert;
    this.#analyzeAt = analyzeAt;
    this.#writer = writer;
    this.#execution = execution;
  }

  /** Settles all of the result's rejected rows, and adds what became of them to it. */
  async settle(built: BuiltRows, result: WriteResult): Promise<void> {
    const idOf = rowIdReader(this.#upsert.proposed.schema, built.stored);
    let waiting = Uint32Array.from(result.rejected.splice(0)).sort();
    while (waiting.length > 0) {
      // Rows with one key take turns, since each must see what the one before it did.
      const round = Array.from(groupRows(waiting, idOf).values(), (rows) => rows[0]!);
      const settled = new Set<number>();
      try {
        await this.#runRound(built, round, settled, result);
      } catch (error) {
        for (const row of waiting) if (!settled.has(row)) result.failures.record(row, error);
        return;
      }
      waiting = waiting.filter((row) => !settled.has(row));
    }
  }

  async #runRound(
    built: BuiltRows,
    round: readonly number[],
    settled: Set<number>,
    result: WriteResult,
  ): Promise<void> {
    const writer = this.#writer;
    const { plan } = this.#currentUpsert();
    const batches = await this.#readMatches(built, round);
    // As in UPDATE, a row that was read may hold a column that the plan does not know.
    await writer.refresh();
    if (writer.table.version !== plan.table.version) return;
    const vanished = new Set(round);
    for (const batch of batches) {
      const positionOf = (row: number): number => valueAt(batch.extra[0]!, row) as number;
      const rows = rowRange(0, batch.rowCount);
      const conflicts = new Set(await this.#update(batch, rows, positionOf, result));
      for (const row of rows) {
        vanished.delete(positionOf(row));
        if (!conflicts.has(row)) settled.add(positionOf(row));
      }
    }
    const inserted = await writer.insert(built, Uint32Array.from(vanished).sort());
    result.absorb(inserted, (row) => row);
    for (const row of inserted.rejected) vanished.delete(row);
    for (const row of vanished) settled.add(row);
  }

  /** Gives the rows that must be read again. */
  async #update(
    batch: ChangeBatch,
    rows: RowList,
    positionOf: (row: number) => number,
    result: WriteResult,
  ): Promise<number[]> {
    const wanted = rows.filter((row) => valueAt(batch.extra[1]!, row));
    const replaced = await replaceRows(this.#writer, batch, wanted, (failures) => {
      for (const row of wanted)
        if (failures.has(row)) result.failures.record(positionOf(row), failures.get(row));
    });
    result.absorb(replaced, positionOf);
    return [...replaced.rejected, ...replaced.fenced];
  }

  #currentUpsert(): Upsert {
    const { table, state } = this.#writer;
    if (table.version !== this.#upsert.plan.table.version)
      this.#upsert = requireSameTable(this.#analyzeAt(state), table.id);
    return this.#upsert;
  }

  async #readMatches({ stored }: BuiltRows, round: readonly number[]): Promise<ChangeBatch[]> {
    const { plan, proposed, slot } = this.#upsert;
    const rows = Uint32Array.from(round);
    const vectors = proposed.stored.map((column) => {
      const vector = stored.get(column.stored);
      return vector ? takeRows(vector, rows) : constantVector(null, rows.length);
    });
    const positions = { kind: 'int32', values: Int32Array.from(round), nulls: undefined } as const;
    const supplied = new Map([
      [slot, [{ rowCount: rows.length, vectors: [positions, ...vectors] }]],
    ]);
    const environment = this.#execution.environment.with(plan.choose(stored, round));
    const batches: ChangeBatch[] = [];
    for await (const batch of runPlan(
      plan.chosen,
      { ...this.#execution, state: this.#writer.state, environment },
      { supplied },
    )) {
      batches.push(plan.split(batch));
    }
    return batches;
  }
}
