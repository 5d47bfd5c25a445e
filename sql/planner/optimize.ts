import { SqlError } from '../../values/index.js';
import type { ColumnSource } from './column-source.js';
import { distribute } from './distribute.js';
import { childrenOf, mapExpressions, outputsOf, rewriteUpward } from './plan-tree.js';
import type { Plan } from './plan.js';
import { attachEstimates } from './rules/attach-estimates.js';
import { decorrelate } from './rules/decorrelate.js';
import { joinLargeSubqueries } from './rules/join-large-subqueries.js';
import { mergeProjections } from './rules/merge-projections.js';
import { orderJoins } from './rules/order-joins.js';
import { pruneColumns } from './rules/prune-columns.js';
import { pushFilters } from './rules/push-filters.js';
import { pushLimits } from './rules/push-limits.js';
import { simplify } from './rules/simplify-expression.js';
import { splitDistinctAggregates } from './rules/split-distinct-aggregates.js';

/** Rules and operators call themselves for their inputs, and must not run out of stack. */
const MAX_PLAN_DEPTH = 1100;

function requireShallow(root: Plan): void {
  for (let level = [root], depth = 0; level.length > 0; level = level.flatMap(childrenOf)) {
    if (++depth <= MAX_PLAN_DEPTH) continue;
    throw new SqlError(
      'limitExceeded',
      `The statement is too complex: its joins, subqueries and set operations stack more than ${MAX_PLAN_DEPTH} steps`,
    );
  }
}

/** The plan to run, which gives the same columns in the same order. */
export function optimize(analyzed: Plan, source: ColumnSource): Plan {
  requireShallow(analyzed);
  const rules: ((plan: Plan) => Plan)[] = [
    (plan) => rewriteUpward(plan, (node) => mapExpressions(node, simplify)),
    mergeProjections,
    (plan) => decorrelate(plan, source),
    joinLargeSubqueries,
    (plan) => pushFilters(plan),
    mergeProjections,
    (plan) => attachEstimates(plan, source),
    orderJoins,
    (plan) => splitDistinctAggregates(plan, source),
    pushLimits,
    (plan) => pruneColumns(plan, outputsOf(analyzed)),
    mergeProjections,
    (plan) => distribute(plan, source),
  ];
  return rules.reduce((plan, rule) => rule(plan), analyzed);
}
