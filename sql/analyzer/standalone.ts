import type * as syntax from '../parser/index.js';
import type { Expression } from '../planner/expression.js';
import { Boundary } from './boundary.js';
import type { Analysis, ExpressionContext, QueryContext } from './context.js';
import { analyzeExpression } from './expressions/expression.js';
import type { ScopeColumn } from './scope.js';

/** The context at the top of a statement. */
export function rootContext(analysis: Analysis): QueryContext {
  return {
    ...analysis,
    outer: undefined,
    boundary: new Boundary(),
    namedQueries: new Map(),
    views: [],
  };
}

/** A place that sees these columns and allows no aggregate, window, table function or subquery. */
export function plainContext(
  query: QueryContext,
  columns: readonly ScopeColumn[],
  clause: string,
): ExpressionContext {
  return { query, scope: { columns, outer: query.outer, boundary: query.boundary }, clause };
}

/** An expression that sees no row, such as the value of an option. */
export function analyzeStandalone(
  node: syntax.Expression,
  query: QueryContext,
  clause: string,
): Expression {
  return analyzeExpression(node, plainContext(query, [], clause));
}
