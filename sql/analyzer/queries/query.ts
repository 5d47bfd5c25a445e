import { BIGINT, SqlError } from '../../../values/index.js';
import type * as syntax from '../../parser/index.js';
import type { Expression } from '../../planner/expression.js';
import { NO_LIMIT, select, sortBy } from '../../planner/plan-tree.js';
import {
  type Analysis,
  type PendingApply,
  type QueryContext,
  type Relation,
  withApplies,
} from '../context.js';
import { coerce, unify } from '../expressions/coerce.js';
import { analyzeExpression, sortKeyOf } from '../expressions/expression.js';
import { scopeColumnsOf } from '../scope.js';
import { plainContext, rootContext } from '../standalone.js';
import { withNamedQueries } from './named-queries.js';
import { analyzeSortTarget } from './select-list.js';
import { analyzeSelect } from './select.js';
import { combine } from './set-operations.js';

/** A query that is a whole statement, or the source of one. */
export function analyzeTopQuery(query: syntax.Query, analysis: Analysis): Relation {
  const context = rootContext(analysis);
  const { plan, columns } = analyzeQuery(query, context);
  return { plan: context.boundary.close(plan), columns };
}

export function analyzeQuery(query: syntax.Query, outer: QueryContext): Relation {
  const context = query.with ? withNamedQueries(query.with, outer) : outer;
  const sorted =
    query.body.kind === 'select'
      ? analyzeSelect(query.body, query.orderBy, context)
      : sortOutput(analyzeBody(query.body, context), query.orderBy, context);
  if (!query.limit && !query.offset) return sorted;
  const count = (node: syntax.Expression | undefined): Expression =>
    node ? coerce(analyzeWithoutRow(node, context, 'LIMIT or OFFSET'), BIGINT) : NO_LIMIT;
  return {
    ...sorted,
    plan: {
      kind: 'limit',
      input: sorted.plan,
      limit: count(query.limit),
      offset: count(query.offset),
    },
  };
}

export function analyzeBody(body: syntax.QueryBody, context: QueryContext): Relation {
  switch (body.kind) {
    case 'select':
      return analyzeSelect(body, [], context);
    case 'query':
      return analyzeQuery(body, context);
    case 'values':
      return analyzeValues(body, context);
    case 'setOperation':
      return combine(
        body,
        body.operands.map((operand) => analyzeBody(operand, context)),
        context.columns,
      );
  }
}

/** With no row in scope no subquery can depend on one, so all are allowed. */
export function analyzeWithoutRow(
  node: syntax.Expression,
  context: QueryContext,
  clause: string,
): Expression {
  return analyzeExpression(node, { ...plainContext(context, [], clause), applies: [] });
}

export function requireEqualRows(rows: syntax.Values['rows']): void {
  const width = rows[0]!.length;
  const uneven = rows.findIndex((row) => row.length !== width);
  if (uneven < 0) return;
  throw new SqlError(
    'syntax',
    `Row ${uneven + 1} of VALUES has ${rows[uneven]!.length} values, and the first has ${width}`,
  );
}

function analyzeValues({ rows }: syntax.Values, context: QueryContext): Relation {
  requireEqualRows(rows);
  const byColumn = rows[0]!.map((_, index) =>
    unify(
      rows.map((row) => analyzeWithoutRow(row[index]!, context, 'VALUES')),
      `The values in column ${index + 1}`,
    ),
  );
  const columns = byColumn.map((cells, index) =>
    context.columns.column(`col${index + 1}`, cells[0]!.type),
  );
  return {
    plan: {
      kind: 'values',
      columns,
      rows: rows.map((_, row) => byColumn.map((cells) => cells[row]!)),
    },
    columns,
  };
}

function sortOutput(
  { plan, columns }: Relation,
  orderBy: readonly syntax.SortKey[],
  context: QueryContext,
): Relation {
  const applies: PendingApply[] = [];
  const place = { ...plainContext(context, scopeColumnsOf(columns, []), 'ORDER BY'), applies };
  const items = columns.map((column) => ({ name: column.name, expression: column }));
  const keys = orderBy.map((key) =>
    sortKeyOf(key, analyzeSortTarget(key.expression, items, place)),
  );
  return {
    plan: select(sortBy(withApplies(plan, applies), keys, context.columns), columns),
    columns,
  };
}
