// Turns a subquery that would run for each row into a join that runs it once.
import type { ColumnSource } from '../column-source.js';
import {
  type Column,
  columnsOf,
  compare,
  conjunctsOf,
  containsPart,
  type Expression,
  idsOf,
  isCallOf,
  isNull,
  isVolatile,
  junction,
  not,
  replaceParts,
  substitute,
  TRUE,
} from '../expression.js';
import { joinKeysOf } from '../join-keys.js';
import {
  filter,
  mapChildren,
  mapExpressions,
  outputsOf,
  passThrough,
  project,
  slotsOf,
} from '../plan-tree.js';
import type { AggregateCall, Apply, Join, Plan } from '../plan.js';
import { orResultForNoRows } from './split-distinct-aggregates.js';

export function decorrelate(plan: Plan, source: ColumnSource): Plan {
  if (plan.kind === 'filter')
    return underConditions(plan.input, conjunctsOf(plan.condition), source);
  if (plan.kind === 'apply') return underConditions(plan, [], source);
  return mapChildren(plan, (child) => decorrelate(child, source));
}

/** A subquery whose result is itself one of the conditions only has to filter. */
function underConditions(
  plan: Plan,
  conditions: readonly Expression[],
  source: ColumnSource,
): Plan {
  if (plan.kind !== 'apply') return filter(decorrelate(plan, source), conditions);
  const ownIds = idsOf(outputsOf(plan).slice(outputsOf(plan.input).length));
  const own = conditions.filter(
    (condition) => isVolatile(condition) || columnsOf([condition]).some(({ id }) => ownIds.has(id)),
  );
  const apply: Apply = {
    ...plan,
    input: underConditions(
      plan.input,
      conditions.filter((condition) => !own.includes(condition)),
      source,
    ),
    subquery: decorrelate(plan.subquery, source),
  };
  return (
    (own.length === 1 && asFilteringJoin(apply, own[0]!)) ||
    filter(asJoin(apply, source) ?? apply, own)
  );
}

function usesCaptures({ captures }: Apply, expression: Expression): boolean {
  return containsPart(
    expression,
    (part) => part.kind === 'parameter' && captures.some(({ slot }) => slot === part.slot),
  );
}

function overOuterRow({ captures }: Apply, expression: Expression): Expression {
  return replaceParts(expression, (part) =>
    part.kind === 'parameter'
      ? captures.find(({ slot }) => slot === part.slot)?.expression
      : undefined,
  );
}

/** The join of the outer rows with `inner`, if only its filters depend on them. */
function joinWith(apply: Apply, type: Join['type'], inner: Plan): Join | undefined {
  const conditions: Expression[] = [];
  const pull = (plan: Plan): Plan => {
    switch (plan.kind) {
      case 'filter': {
        const input = pull(plan.input);
        const conjuncts = conjunctsOf(plan.condition);
        conditions.push(...conjuncts.filter((conjunct) => usesCaptures(apply, conjunct)));
        return filter(
          input,
          conjuncts.filter((conjunct) => !conditions.includes(conjunct)),
        );
      }
      case 'project': {
        const before = conditions.length;
        const input = pull(plan.input);
        const kept = idsOf(outputsOf(plan));
        const needed = columnsOf(conditions.slice(before)).filter(({ id }) => !kept.has(id));
        return project(input, [...plan.projections, ...needed.map(passThrough)]);
      }
      case 'sort':
        return pull(plan.input);
      case 'join':
        if (plan.type === 'right' || plan.type === 'full') return plan;
        return {
          ...plan,
          left: pull(plan.left),
          right: plan.type === 'inner' ? pull(plan.right) : plan.right,
        };
      default:
        return plan;
    }
  };
  const right = pull(inner);
  const slots = slotsOf(right);
  if (apply.captures.some(({ slot }) => slots.has(slot))) return undefined;
  return {
    kind: 'join',
    type,
    left: apply.input,
    right,
    condition: overOuterRow(apply, junction('and', conditions)),
  };
}

/** What EXISTS does not look at. */
function rowsOnly(plan: Plan): Plan {
  const skips =
    plan.kind === 'project' ||
    (plan.kind === 'aggregate' && plan.keys.length > 0) ||
    (plan.kind === 'limit' &&
      plan.limit.kind === 'constant' &&
      plan.limit.value !== 0 &&
      plan.offset.kind === 'constant' &&
      !plan.offset.value);
  return skips ? rowsOnly(plan.input) : plan;
}

/** `EXISTS`, `NOT EXISTS` and `IN`. */
function asFilteringJoin(apply: Apply, condition: Expression): Plan | undefined {
  if (!('column' in apply.result)) return undefined;
  const { mode, column } = apply.result;
  const isResult = (part: Expression | undefined): boolean =>
    part?.kind === 'column' && part.id === column.id;
  if (
    mode === 'exists' &&
    (isResult(condition) || (isCallOf(condition, 'not') && isResult(condition.args[0])))
  ) {
    return joinWith(apply, isResult(condition) ? 'semi' : 'anti', rowsOnly(apply.subquery));
  }
  if (
    mode !== 'array' ||
    !isCallOf(condition, '= any') ||
    !isResult(condition.args[1]) ||
    isVolatile(condition)
  )
    return undefined;
  const join = joinWith(apply, 'semi', apply.subquery);
  const equality = compare('=', condition.args[0]!, outputsOf(apply.subquery)[0]!);
  return (
    join && { ...join, condition: junction('and', [...conjunctsOf(join.condition), equality]) }
  );
}

function asJoin(apply: Apply, source: ColumnSource): Plan | undefined {
  const { result, subquery } = apply;
  if (!('column' in result)) {
    const isFunction =
      subquery.kind === 'expand' &&
      subquery.input.kind === 'values' &&
      subquery.input.columns.length === 0;
    return result.mode === 'inner' && isFunction
      ? mapExpressions({ ...subquery, input: apply.input }, (argument) =>
          overOuterRow(apply, argument),
        )
      : joinWith(apply, result.mode, subquery);
  }
  if (result.mode === 'exists') {
    return joinWithGroups(
      apply,
      rowsOnly(subquery),
      [],
      result.column,
      (matched) => matched,
      source,
    );
  }
  if (
    result.mode !== 'scalar' ||
    subquery.kind !== 'project' ||
    subquery.input.kind !== 'aggregate'
  )
    return undefined;
  const { keys, calls, input } = subquery.input;
  if (keys.length > 0 || calls.some((call) => readsOuterRow(apply, call))) return undefined;
  const results = new Map(
    calls.map((call) => [call.column.id, orResultForNoRows(call).expression]),
  );
  const value = overOuterRow(apply, substitute(subquery.projections[0]!.expression, results));
  return joinWithGroups(apply, input, calls, result.column, () => value, source);
}

function readsOuterRow(apply: Apply, { args, filter, order }: AggregateCall): boolean {
  const inputs = [...args, filter, ...order.map(({ expression }) => expression)];
  return inputs.some((input) => usesCaptures(apply, input));
}

/** Groups the inner rows by what ties them to the outer row, so that each finds one group at most. */
function joinWithGroups(
  apply: Apply,
  inner: Plan,
  calls: readonly AggregateCall[],
  column: Column,
  valueOf: (matched: Expression) => Expression,
  source: ColumnSource,
): Plan | undefined {
  const join = joinWith(apply, 'left', inner);
  if (!join) return undefined;
  const { leftKeys, rightKeys, residual } = joinKeysOf(join);
  if (residual !== TRUE || rightKeys.length === 0) return undefined;
  const keys = rightKeys.map((expression) => ({
    column: source.column('key', expression.type),
    expression,
  }));
  const right: Plan = { kind: 'aggregate', phase: 'complete', input: join.right, keys, calls };
  const condition = junction(
    'and',
    keys.map((key, index) => compare('=', leftKeys[index]!, key.column)),
  );
  const expression = valueOf(not(isNull(keys[0]!.column)));
  return project({ ...join, right, condition }, [
    ...outputsOf(apply.input).map(passThrough),
    { column, expression },
  ]);
}
