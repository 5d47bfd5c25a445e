import { BIGINT } from '../../../values/index.js';
import { constant, type Expression, isConstant } from '../expression.js';
import { mapChildren, NO_LIMIT, rewriteUpward } from '../plan-tree.js';
import type { Limit, Plan } from '../plan.js';
import { simplify } from './simplify-expression.js';

/** How many rows of its input a limit looks at. NULL means all. */
export function rowsNeededBy({ limit, offset }: Limit): Expression {
  if (isConstant(offset, null)) return limit;
  const skipped: Expression = {
    kind: 'coalesce',
    type: BIGINT,
    args: [offset, constant(0, BIGINT)],
  };
  return simplify({
    kind: 'call',
    key: '$rows_needed(bigint,bigint)',
    type: BIGINT,
    args: [limit, skipped],
  });
}

/** Tells a sort how few of its rows are wanted, and each side of a union likewise. */
export function pushLimits(root: Plan): Plan {
  return rewriteUpward(root, (plan) =>
    plan.kind === 'limit' && !isConstant(plan.limit, null)
      ? { ...plan, input: keepOnly(plan.input, rowsNeededBy(plan)) }
      : plan,
  );
}

function keepOnly(plan: Plan, keep: Expression): Plan {
  switch (plan.kind) {
    case 'project':
      return { ...plan, input: keepOnly(plan.input, keep) };
    case 'sort':
      return { ...plan, keep };
    case 'union':
      return mapChildren(plan, (input) => ({
        kind: 'limit',
        input: keepOnly(input, keep),
        limit: keep,
        offset: NO_LIMIT,
      }));
    default:
      return plan;
  }
}
