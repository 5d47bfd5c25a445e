import { likelyRows } from '../estimates.js';
import {
  columnsOf,
  conjunctsOf,
  type Expression,
  idsOf,
  isCallOf,
  junction,
  usesOnly,
} from '../expression.js';
import { mapChildren, outputsOf } from '../plan-tree.js';
import type { Join, JoinType, Plan } from '../plan.js';

const MIRRORED: Partial<Record<JoinType, JoinType>> = {
  inner: 'inner',
  left: 'right',
  right: 'left',
  full: 'full',
};

/**
 * Streams the largest relation past hash tables of the others. It takes next the smallest relation
 * that a condition ties to those before, so there is no cross product where there need not be.
 */
export function orderJoins(plan: Plan): Plan {
  if (plan.kind !== 'join') return mapChildren(plan, orderJoins);
  if (plan.type !== 'inner') return smallerOnRight(mapChildren(plan, orderJoins) as Join);
  const relations: Plan[] = [];
  let conditions: Expression[] = [];
  const collect = (node: Plan): void => {
    if (node.kind === 'join' && node.type === 'inner') {
      collect(node.left);
      collect(node.right);
      conditions.push(...conjunctsOf(node.condition));
    } else {
      relations.push(orderJoins(node));
    }
  };
  collect(plan);
  const largest = relations.reduce((best, next) =>
    likelyRows(next) > likelyRows(best) ? next : best,
  );
  let waiting = relations
    .filter((relation) => relation !== largest)
    .sort((a, b) => likelyRows(a) - likelyRows(b));
  let joined = largest;
  while (waiting.length > 0) {
    const right = nextRelation(joined, waiting, conditions);
    const ready = applicable(joined, right, conditions);
    joined = {
      kind: 'join',
      type: 'inner',
      left: joined,
      right,
      condition: junction('and', ready),
    };
    conditions = conditions.filter((condition) => !ready.includes(condition));
    waiting = waiting.filter((relation) => relation !== right);
  }
  return joined;
}

function applicable(left: Plan, right: Plan, conditions: readonly Expression[]): Expression[] {
  const ids = idsOf([...outputsOf(left), ...outputsOf(right)]);
  return conditions.filter((condition) => usesOnly(condition, ids));
}

function nextRelation(
  joined: Plan,
  waiting: readonly Plan[],
  conditions: readonly Expression[],
): Plan {
  const ties = conditions.filter((condition) => columnsOf([condition]).length > 1);
  const tiedBy = (candidates: readonly Expression[]): Plan | undefined =>
    waiting.find((relation) => applicable(joined, relation, candidates).length > 0);
  return tiedBy(ties.filter((tie) => isCallOf(tie, '='))) ?? tiedBy(ties) ?? waiting[0]!;
}

function smallerOnRight(join: Join): Join {
  const type = MIRRORED[join.type];
  const swaps = type !== undefined && likelyRows(join.right) > likelyRows(join.left);
  return swaps ? { ...join, type, left: join.right, right: join.left } : join;
}
