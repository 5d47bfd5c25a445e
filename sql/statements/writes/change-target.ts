import type { Table } from '../../../cluster/index.js';
import type { Analysis, ExpressionContext } from '../../analyzer/context.js';
import { applyWhere } from '../../analyzer/queries/select.js';
import { partitionFilter, scanOf } from '../../analyzer/queries/tables.js';
import { plainContext, rootContext } from '../../analyzer/standalone.js';
import { TableColumns } from '../../analyzer/table-columns.js';
import type * as syntax from '../../parser/index.js';
import type { Plan } from '../../planner/plan.js';
import { qualifierOf } from './returning.js';
import { checkVersionTests } from './version-tests.js';

export interface ChangeTarget {
  readonly table: Table;
  readonly columns: TableColumns;
  /** Sees the table's row. */
  readonly place: ExpressionContext;
  /** The rows that pass WHERE. */
  readonly rows: Plan;
}

/** What UPDATE and DELETE have in common. */
export function analyzeTarget(
  statement: syntax.Update | syntax.Delete,
  analysis: Analysis,
): ChangeTarget {
  const context = rootContext(analysis);
  const operation = statement.kind.toUpperCase();
  const table = analysis.catalog.table(statement.table.name, analysis.searchPath, operation);
  const columns = new TableColumns(table.definition, analysis.columns);
  const place = plainContext(
    context,
    columns.scopeColumns(qualifierOf(table, statement.alias)),
    operation,
  );
  const scan = scanOf(
    table,
    columns,
    analysis,
    partitionFilter(table, statement.table.partition, columns, context),
  );
  const rows = applyWhere(scan, statement.where, place);
  if (rows.kind === 'filter') checkVersionTests(rows.condition, columns);
  return { table, columns, place, rows };
}
