import { likelyRows } from '../estimates.js';
import { columnsOf, conjunctsOf, type Expression, isCallOf, junction } from '../expression.js';
import { mapChildren, outputsOf } from '../plan-tree.js';
import type { Join, JoinType, Plan } from '../plan.js';

const MIRRORED: Partial<Record<JoinType, JoinType>> = {
  inner: 'inner',
  left: 'right',
  right: 'left',
  full: 'full',
};

/** Of the relations that could come next, so many of the smallest are weighed. */
const MAX_CANDIDATES = 8;

/** A condition that is not yet part of a join, and the relations that it still waits for. */
interface Pending {
  readonly condition: Expression;
  readonly missing: Set<Plan>;
}

/**
 * Streams the largest relation past hash tables of the others. Of the relations that a condition
 * ties to those before, it takes next the one whose join gives the fewest rows. So there is no
 * cross product where there need not be.
 */
export function orderJoins(plan: Plan): Plan {
  if (plan.kind !== 'join') return mapChildren(plan, orderJoins);
  if (plan.type !== 'inner') return smallerOnRight(mapChildren(plan, orderJoins) as Join);
  const relations: Plan[] = [];
  const conditions: Expression[] = [];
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
  let pending = pendingOf(conditions, waiting);
  let joined = largest;
  while (waiting.length > 0) {
    const join = nextJoin(joined, waiting, pending);
    for (const { missing } of pending) missing.delete(join.right);
    pending = pending.filter(({ missing }) => missing.size > 0);
    waiting = waiting.filter((relation) => relation !== join.right);
    joined = join;
  }
  return joined;
}

function pendingOf(conditions: readonly Expression[], waiting: readonly Plan[]): Pending[] {
  const owners = new Map(
    waiting.flatMap((relation) => outputsOf(relation).map(({ id }) => [id, relation] as const)),
  );
  return conditions.map((condition) => ({
    condition,
    missing: new Set(columnsOf([condition]).flatMap(({ id }) => owners.get(id) ?? [])),
  }));
}

function nextJoin(left: Plan, waiting: readonly Plan[], pending: readonly Pending[]): Join {
  const near = pending.filter(({ missing }) => missing.size <= 1);
  const tiedBy = (ties: readonly Pending[]): Plan[] | undefined => {
    const tied = new Set(ties.flatMap(({ missing }) => [...missing]));
    return tied.size > 0 ? waiting.filter((relation) => tied.has(relation)) : undefined;
  };
  const joinWith = (right: Plan): Join => {
    const ready = near.filter(({ missing }) => missing.size === 0 || missing.has(right));
    const condition = junction(
      'and',
      ready.map((each) => each.condition),
    );
    return { kind: 'join', type: 'inner', left, right, condition };
  };
  const candidates = tiedBy(near.filter(({ condition }) => isCallOf(condition, '='))) ??
    tiedBy(near) ?? [waiting[0]!];
  return candidates
    .slice(0, MAX_CANDIDATES)
    .map(joinWith)
    .reduce((best, next) => (likelyRows(next) < likelyRows(best) ? next : best));
}

function smallerOnRight(join: Join): Join {
  const type = MIRRORED[join.type];
  const swaps = type !== undefined && likelyRows(join.right) > likelyRows(join.left);
  return swaps ? { ...join, type, left: join.right, right: join.left } : join;
}
