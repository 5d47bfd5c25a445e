import type { ColumnSource } from './column-source.js';
import { distribute } from './distribute.js';
import { mapExpressions, outputsOf, rewriteUpward } from './plan-tree.js';
import type { Plan } from './plan.js';
import { decorrelate } from './rules/decorrelate.js';
import { joinLargeSubqueries } from './rules/join-large-subqueries.js';
import { mergeProjections } from './rules/merge-projections.js';
import { orderJoins } from './rules/order-joins.js';
import { pruneColumns } from './rules/prune-columns.js';
import { pushFilters } from './rules/push-filters.js';
import { pushLimits } from './rules/push-limits.js';
import { simplify } from './rules/simplify-expression.js';
import { splitDistinctAggregates } from './rules/split-distinct-aggregates.js';

/** The plan to run, which gives the same columns in the same order. */
export function optimize(analyzed: Plan, source: ColumnSource): Plan {
  const rules: ((plan: Plan) => Plan)[] = [
    (plan) => rewriteUpward(plan, (node) => mapExpressions(node, simplify)),
    mergeProjections,
    (plan) => decorrelate(plan, source),
    joinLargeSubqueries,
    (plan) => pushFilters(plan),
    mergeProjections,
    orderJoins,
    (plan) => splitDistinctAggregates(plan, source),
    pushLimits,
    (plan) => pruneColumns(plan, outputsOf(analyzed)),
    mergeProjections,
    (plan) => distribute(plan, source),
  ];
  return rules.reduce((plan, rule) => rule(plan), analyzed);
}
