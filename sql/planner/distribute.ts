import type { ColumnSource } from './column-source.js';
import { likelyRows, possibleRows } from './estimates.js';
import { isConstant } from './expression.js';
import { mapChildren, NO_LIMIT, outputsOf, rewriteUpward } from './plan-tree.js';
import type { Gather, Join, Plan } from './plan.js';
import { rowsNeededBy } from './rules/push-limits.js';
import { estimatesOf } from './statistics.js';

/** A join's right side is sent to the shards of its left side if it cannot be larger than this. */
const MAX_BROADCAST_ROWS = 250_000;

/** Puts each scan under a `gather`, and then moves as much work under it as gives the same rows. */
export function distribute(root: Plan, source: ColumnSource): Plan {
  return rewriteUpward(root, (plan) => {
    if (plan.kind === 'scan') return { kind: 'gather', fragment: plan, broadcasts: [] };
    if (plan.kind === 'join')
      return plan.left.kind === 'gather' ? broadcast(plan, plan.left, source) : plan;
    if (!('input' in plan) || plan.input.kind !== 'gather') return plan;
    const gather = plan.input;
    const atShards = (node: Plan): Gather => ({
      ...gather,
      fragment: mapChildren(node, () => gather.fragment),
    });
    switch (plan.kind) {
      case 'filter':
      case 'project':
      case 'expand':
        return atShards(plan);
      case 'aggregate':
        return { ...plan, phase: 'final', input: atShards({ ...plan, phase: 'partial' }) };
      case 'sort':
        return isConstant(plan.keep, null) ? plan : { ...plan, input: atShards(plan) };
      case 'limit':
        return {
          ...plan,
          input: atShards({ ...plan, limit: rowsNeededBy(plan), offset: NO_LIMIT }),
        };
      default:
        return plan;
    }
  });
}

/** A right row without a partner would come back from every shard, so those joins stay. */
function broadcast(join: Join, left: Gather, source: ColumnSource): Plan {
  const limit = Math.min(MAX_BROADCAST_ROWS, possibleRows(left));
  if (join.type === 'right' || join.type === 'full' || possibleRows(join.right) > limit)
    return join;
  const slot = source.slot();
  const expected = { rows: likelyRows(join.right), estimates: [...estimatesOf(join.right)] };
  const right: Plan = { kind: 'supplied', slot, columns: outputsOf(join.right), expected };
  return {
    kind: 'gather',
    fragment: { ...join, left: left.fragment, right },
    broadcasts: [...left.broadcasts, { slot, plan: join.right }],
  };
}
