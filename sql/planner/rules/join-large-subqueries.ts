import { possibleRows } from '../estimates.js';
import { compare, conjunctsOf, type Expression, isCallOf, isVolatile } from '../expression.js';
import { filter, mapChildren, outputsOf, rewriteUpward, slotsOf } from '../plan-tree.js';
import type { Bind, Plan } from '../plan.js';

/** Up to here a list of values is better than a join, since shards can look them up in an index. */
const MAX_LISTED_ROWS = 50_000;

/** `x IN (a large query)` becomes a join, which can spill, instead of one array in memory. */
export function joinLargeSubqueries(root: Plan): Plan {
  return rewriteUpward(root, (plan) => {
    if (
      plan.kind !== 'bind' ||
      plan.mode !== 'array' ||
      possibleRows(plan.subquery) <= MAX_LISTED_ROWS
    )
      return plan;
    const joined = replaceUse(plan.input, plan);
    return slotsOf(joined).has(plan.slot) ? plan : joined;
  });
}

function replaceUse(plan: Plan, bind: Bind): Plan {
  // A part that runs many times must not repeat the subquery.
  if (plan.kind === 'recursive') return plan;
  if (plan.kind === 'apply') return { ...plan, input: replaceUse(plan.input, bind) };
  if (plan.kind !== 'filter') return mapChildren(plan, (child) => replaceUse(child, bind));
  const conditions = conjunctsOf(plan.condition);
  const use = conditions.find((condition) => subjectOf(condition, bind.slot));
  if (!use) return { ...plan, input: replaceUse(plan.input, bind) };
  const condition = compare('=', subjectOf(use, bind.slot)!, outputsOf(bind.subquery)[0]!);
  const left = filter(
    plan.input,
    conditions.filter((other) => other !== use),
  );
  return { kind: 'join', type: 'semi', left, right: bind.subquery, condition };
}

function subjectOf(condition: Expression, slot: number): Expression | undefined {
  if (!isCallOf(condition, '= any') || isVolatile(condition)) return undefined;
  const [subject, list] = condition.args;
  return list?.kind === 'parameter' && list.slot === slot ? subject : undefined;
}
