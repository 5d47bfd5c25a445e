import { INTEGER, type Value } from '../../../values/index.js';
import { accumulatorFactory } from '../../execution/grouping/group-table.js';
import { entryOfKind } from '../../functions/registry.js';
import type { ColumnSource } from '../column-source.js';
import {
  type Column,
  compare,
  conjunctsOf,
  constant,
  type Expression,
  expressionKey,
  isConstant,
  isVolatile,
  junction,
  TRUE,
} from '../expression.js';
import { passThrough, project, rewriteUpward } from '../plan-tree.js';
import type { Aggregate, AggregateCall, Plan, Projection } from '../plan.js';
import { NO_ENVIRONMENT } from './simplify-expression.js';

/**
 * `count(DISTINCT x)` becomes a grouping by `x` and then a plain count. That runs on typed hash
 * tables and can spill, which a set of values for each group cannot.
 */
export function splitDistinctAggregates(root: Plan, source: ColumnSource): Plan {
  return rewriteUpward(root, (plan) => {
    if (plan.kind !== 'aggregate' || plan.keys.some(({ expression }) => isVolatile(expression)))
      return plan;
    const kinds = [...new Set(plan.calls.map(kindOf))];
    return kinds.some((kind) => kind !== PLAIN) ? split(plan, kinds, source) : plan;
  });
}

const PLAIN = '';

/** Calls over the same distinct values are of one kind. */
function kindOf({ distinct, args, order, filter }: AggregateCall): string {
  const splits = distinct && args.length === 1 && order.length === 0 && isConstant(filter, true);
  return splits && !isVolatile(args[0]!) ? expressionKey(args[0]!) : PLAIN;
}

/** With several kinds, each row is taken once for each, and a tag keeps their groups apart. */
function split(plan: Aggregate, kinds: readonly string[], source: ColumnSource): Plan {
  const tag = kinds.length > 1 ? source.column('tag', INTEGER) : undefined;
  const isFor = (kind: string): Expression =>
    tag ? compare('=', tag, constant(kinds.indexOf(kind), INTEGER)) : TRUE;
  const values = new Map<string, Projection>();
  const firstCalls: AggregateCall[] = [];
  const secondCalls = plan.calls.map((call) => {
    const kind = kindOf(call);
    if (kind === PLAIN) {
      const column = source.column(call.column.name, call.column.type);
      firstCalls.push({
        ...call,
        column,
        filter: junction('and', [isFor(kind), ...conjunctsOf(call.filter)]),
      });
      // Each group has just one such row, and `max` passes its value on.
      return callOver({ ...call, key: 'max(T)' }, column, isFor(kind), source);
    }
    if (!values.has(kind)) values.set(kind, valueKey(call.args[0]!, isFor(kind), source));
    return callOver(call, values.get(kind)!.column, isFor(kind), source);
  });
  const first: Aggregate = {
    ...plan,
    input: tag ? repeated(plan.input, tag, kinds.length) : plan.input,
    keys: [...plan.keys, ...(tag ? [passThrough(tag)] : []), ...values.values()],
    calls: firstCalls,
  };
  const second: Aggregate = {
    ...plan,
    input: first,
    keys: plan.keys.map(({ column }) => passThrough(column)),
    calls: secondCalls,
  };
  return plan.keys.length > 0 ? second : project(second, plan.calls.map(orResultForNoRows));
}

function valueKey(argument: Expression, applies: Expression, source: ColumnSource): Projection {
  const { type } = argument;
  const column = source.column(argument.kind === 'column' ? argument.name : 'value', type);
  return {
    column,
    expression:
      applies === TRUE
        ? argument
        : { kind: 'case', type, args: [applies, argument, constant(null, type)] },
  };
}

function callOver(
  call: AggregateCall,
  input: Column,
  filter: Expression,
  source: ColumnSource,
): AggregateCall {
  const types = entryOfKind(call.key, 'aggregate').overload.partialTypes([input.type]);
  const partials = types.map((type) => source.column(call.column.name, type));
  return { ...call, args: [input], distinct: false, order: [], filter, partials };
}

function repeated(input: Plan, tag: Column, times: number): Plan {
  const rows = Array.from({ length: times }, (_, number) => [constant(number, INTEGER)]);
  return {
    kind: 'join',
    type: 'inner',
    left: input,
    right: { kind: 'values', columns: [tag], rows },
    condition: TRUE,
  };
}

/** What the call gives for a group without rows: 0 for a count, and NULL for most others. */
function resultForNoRows(call: AggregateCall): Value {
  const accumulator = accumulatorFactory(call, NO_ENVIRONMENT)();
  accumulator.reserve(1);
  return accumulator.result(0);
}

export function orResultForNoRows(call: AggregateCall): Projection {
  const { column } = call;
  const empty = resultForNoRows(call);
  const args = [column, constant(empty, column.type)];
  return {
    column,
    expression: empty === null ? column : { kind: 'coalesce', type: column.type, args },
  };
}
