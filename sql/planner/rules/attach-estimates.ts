import type { ColumnSource } from '../column-source.js';
import { columnsOf, type Expression } from '../expression.js';
import { nodesOf, rewriteUpward } from '../plan-tree.js';
import type { Plan } from '../plan.js';
import { pinsKey } from '../restrictions.js';

/** Gives scans the statistics of the columns that decide how many rows some step gives. */
export function attachEstimates(root: Plan, source: ColumnSource): Plan {
  const wanted = new Set<number>();
  for (const node of nodesOf(root)) {
    for (const { id } of columnsOf(decidingExpressions(node, wanted))) wanted.add(id);
  }
  if (wanted.size === 0) return root;
  return rewriteUpward(root, (plan) => {
    if (plan.kind !== 'scan' || pinsKey(plan, ['='])) return plan;
    const columns = plan.columns.map((each) => {
      const estimate = wanted.has(each.column.id) && source.estimate(plan, each.stored);
      return estimate ? { ...each, estimate } : each;
    });
    return { ...plan, columns };
  });
}

function decidingExpressions(plan: Plan, wantedAbove: ReadonlySet<number>): Expression[] {
  switch (plan.kind) {
    case 'scan':
      return [plan.filter];
    case 'filter':
    case 'join':
      return [plan.condition];
    case 'aggregate':
      return plan.keys.map(({ expression }) => expression);
    case 'project':
      return plan.projections
        .filter(({ column }) => wantedAbove.has(column.id))
        .map(({ expression }) => expression);
    default:
      return [];
  }
}
