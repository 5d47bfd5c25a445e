import { arrayOf, BOOLEAN, SqlError } from '../../../values/index.js';
import type * as syntax from '../../parser/index.js';
import type { Expression } from '../../planner/expression.js';
import type { SubqueryMode } from '../../planner/plan.js';
import { Boundary } from '../boundary.js';
import type { ExpressionContext } from '../context.js';
import { analyzeQuery } from '../queries/query.js';

/** A parameter if the subquery can run before its query does, and otherwise a column. */
export function analyzeSubquery(
  query: syntax.Query,
  mode: SubqueryMode,
  context: ExpressionContext,
): Expression {
  if (!context.applies)
    throw new SqlError('unsupported', `A subquery is not allowed in ${context.clause}`);
  const boundary = new Boundary(context.query.boundary);
  const { plan, columns } = analyzeQuery(query, {
    ...context.query,
    outer: context.scope,
    enclosing: context,
    boundary,
  });
  if (mode !== 'exists' && columns.length !== 1) {
    throw new SqlError('unsupported', `This subquery must give one column, not ${columns.length}`);
  }
  const type =
    mode === 'exists' ? BOOLEAN : mode === 'array' ? arrayOf(columns[0]!.type) : columns[0]!.type;
  const subquery = boundary.close(plan);
  const { captures } = boundary;
  if (captures.length === 0) {
    const slot = context.query.columns.slot();
    boundary.runOnce({ subquery, mode, slot });
    return { kind: 'parameter', type, slot };
  }
  const column = context.query.columns.column('subquery', type);
  context.applies.push({ subquery, captures, result: { mode, column } });
  return column;
}
