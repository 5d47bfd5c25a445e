// Reads chosen partitions for a statement's own ends, even if they are closed or blocked.
import type { Partition, Table } from '../../cluster/index.js';
import { type Batch, BIGINT, type ColumnId, valueAt, type Vector } from '../../values/index.js';
import type { Analysis } from '../analyzer/context.js';
import { scanOf } from '../analyzer/queries/tables.js';
import { TableColumns } from '../analyzer/table-columns.js';
import { TRUE } from '../planner/expression.js';
import { optimize } from '../planner/optimize.js';
import { project } from '../planner/plan-tree.js';
import type { Plan } from '../planner/plan.js';
import { type Execution, runPlan } from './statement.js';

export async function countRows(
  table: Table,
  partitions: readonly Partition[],
  execution: Execution,
): Promise<number> {
  const batches = read(table, partitions, execution, (input, _columns, analysis) => {
    const column = analysis.columns.column('count', BIGINT);
    const call = { key: 'count(any?)', args: [], distinct: false, order: [], filter: TRUE };
    const calls = [{ ...call, column, partials: [analysis.columns.column('count', BIGINT)] }];
    return { kind: 'aggregate', phase: 'complete', input, keys: [], calls };
  });
  let count = 0;
  for await (const { vectors } of batches) count += valueAt(vectors[0]!, 0) as number;
  return count;
}

/** All that the rows hold, as shards store it. */
export async function* readStoredRows(
  table: Table,
  partitions: readonly Partition[],
  execution: Execution,
): AsyncIterable<{ rowCount: number; stored: Map<ColumnId, Vector> }> {
  let ids: ColumnId[] = [];
  const batches = read(table, partitions, execution, (scan, columns) => {
    ids = [...new Set([...columns.identity, ...columns.schema.allColumns.map(({ id }) => id)])];
    const wanted = ids.map((id) => columns.storedColumn(id));
    return project(
      scan,
      wanted.map((column) => ({ column, expression: column })),
    );
  });
  for await (const { rowCount, vectors } of batches)
    yield { rowCount, stored: new Map(ids.map((id, index) => [id, vectors[index]!])) };
}

function read(
  table: Table,
  partitions: readonly Partition[],
  execution: Execution,
  planOver: (scan: Plan, columns: TableColumns, analysis: Analysis) => Plan,
): AsyncIterable<Batch> {
  const unguarded = { closed: false, settings: new Map<string, string>() };
  const narrowed = {
    ...table,
    definition: { ...table.definition, ...unguarded },
    partitions: partitions.map((partition) => ({ ...partition, ...unguarded })),
  };
  const state = execution.state.with({ tables: new Map([[table.id, narrowed]]) });
  const analysis = execution.analysisAt(state);
  const columns = new TableColumns(table.definition, analysis.columns);
  const plan = planOver(scanOf(narrowed, columns, analysis), columns, analysis);
  return runPlan(optimize(plan, analysis.columns), { ...execution, state });
}
