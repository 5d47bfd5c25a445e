// The relations in FROM that have a name: tables, system tables, views and WITH queries.
import type { Table, View } from '../../../cluster/index.js';
import { SqlError } from '../../../values/index.js';
import { fullName } from '../../catalog/catalog.js';
import { requireAccess } from '../../catalog/table-access.js';
import { parseStatements } from '../../parser/index.js';
import type * as syntax from '../../parser/index.js';
import { type Expression, isNull, junction, TRUE } from '../../planner/expression.js';
import type { Plan, Scan } from '../../planner/plan.js';
import type { Analysis, QueryContext, Relation } from '../context.js';
import { comparison } from '../expressions/predicates.js';
import { analyzePartitionClause } from '../partition-clause.js';
import { type ScopeColumn, scopeColumnsOf } from '../scope.js';
import { TableColumns } from '../table-columns.js';
import { analyzeQuery } from './query.js';

/** Something in FROM: its rows, and the names that it brings into scope. */
export interface Source {
  readonly plan: Plan;
  readonly columns: readonly ScopeColumn[];
}

const MAX_VIEW_DEPTH = 100;

export function scanOf(
  table: Table,
  columns: TableColumns,
  analysis: Analysis,
  filter: Expression = TRUE,
): Scan {
  return {
    kind: 'scan',
    tableId: table.id,
    tableName: fullName(table),
    columns: columns.stored,
    nextColumnId: table.definition.nextColumnId,
    keyColumns: table.definition.primaryKey,
    provisional: columns.schema.provisional,
    filter,
    tableRows: analysis.estimateRows(table),
  };
}

/** The condition that a PARTITION clause stands for. */
export function partitionFilter(
  table: Table,
  clause: readonly syntax.PartitionValue[],
  columns: TableColumns,
  context: QueryContext,
): Expression {
  if (clause.length === 0) return TRUE;
  const tests = analyzePartitionClause(table, clause, context).map((value, index) => {
    const column = columns.valueOf(columns.schema.partitionColumns[index]!);
    return junction('or', [
      comparison('=', column, value),
      junction('and', [isNull(column), isNull(value)]),
    ]);
  });
  return junction('and', tests);
}

export function sourceOf({ plan, columns }: Relation, qualifier: readonly string[]): Source {
  return { plan, columns: scopeColumnsOf(columns, qualifier) };
}

export function analyzeNamedRelation(
  { name, partition }: syntax.TableRelation,
  context: QueryContext,
): Source {
  const namedQuery = name.length === 1 ? context.namedQueries.get(name[0]!) : undefined;
  const relation = namedQuery ? undefined : context.catalog.resolve(name, context.searchPath);
  if (partition.length > 0 && relation?.kind !== 'table') {
    throw new SqlError('invalidArgument', `${name.join('.')} is not a partitioned table`);
  }
  switch (relation?.kind) {
    case undefined:
      return sourceOf(namedQuery!(context.boundary), name);
    case 'view':
      return sourceOf(analyzeView(relation.view, context), [
        relation.view.schema,
        relation.view.name,
      ]);
    case 'system': {
      const { table } = relation;
      const columns = table.fields.map((field) => context.columns.column(field.name, field.type));
      const plan: Plan = { kind: 'systemScan', tableName: fullName(table), columns };
      return sourceOf({ plan, columns }, [table.schema, table.name]);
    }
    case 'table': {
      const { table } = relation;
      requireAccess(table, 'read');
      const columns = new TableColumns(table.definition, context.columns);
      return {
        plan: scanOf(table, columns, context, partitionFilter(table, partition, columns, context)),
        columns: columns.scopeColumns([table.schema, table.name]),
      };
    }
  }
}

export function analyzeView(view: View, context: QueryContext): Relation {
  const name = fullName(view);
  if (context.views.includes(name) || context.views.length === MAX_VIEW_DEPTH) {
    throw new SqlError(
      'invalidDefinition',
      `The view ${name} refers to itself, or lies under ${MAX_VIEW_DEPTH} others`,
    );
  }
  return analyzeQuery(parseStatements(view.query)[0]!.statement as syntax.Query, {
    ...context,
    searchPath: view.searchPath,
    outer: undefined,
    namedQueries: new Map(),
    views: [...context.views, name],
  });
}
