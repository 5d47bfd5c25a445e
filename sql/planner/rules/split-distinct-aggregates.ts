import { entryOfKind } from '../../functions/registry.js';
import type { ColumnSource } from '../column-source.js';
import { type Expression, expressionKey, isConstant, isVolatile } from '../expression.js';
import { passThrough, rewriteUpward } from '../plan-tree.js';
import type { AggregateCall, Plan } from '../plan.js';

function distinctArgument({
  distinct,
  args,
  order,
  filter,
}: AggregateCall): Expression | undefined {
  const isPlain = distinct && args.length === 1 && order.length === 0 && isConstant(filter, true);
  return isPlain && !isVolatile(args[0]!) ? args[0] : undefined;
}

/**
 * `count(DISTINCT x)` becomes a grouping by `x` and then a plain count. That runs on typed hash
 * tables and can spill, which a set of values for each group cannot.
 */
export function splitDistinctAggregates(root: Plan, source: ColumnSource): Plan {
  return rewriteUpward(root, (plan) => {
    if (plan.kind !== 'aggregate') return plan;
    const [expression, ...others] = plan.calls.map(distinctArgument);
    if (
      !expression ||
      !others.every((other) => other && expressionKey(other) === expressionKey(expression))
    )
      return plan;
    const column = source.column(
      expression.kind === 'column' ? expression.name : 'value',
      expression.type,
    );
    const calls = plan.calls.map((call) => {
      const partialTypes = entryOfKind(call.key, 'aggregate').overload.partialTypes([column.type]);
      return {
        ...call,
        distinct: false,
        args: [column],
        partials: partialTypes.map((type) => source.column(call.column.name, type)),
      };
    });
    return {
      ...plan,
      input: { ...plan, keys: [...plan.keys, { column, expression }], calls: [] },
      keys: plan.keys.map((key) => passThrough(key.column)),
      calls,
    };
  });
}
