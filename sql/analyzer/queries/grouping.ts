import { SqlError } from '../../../values/index.js';
import { isOfKind, overloadsNamed } from '../../functions/registry.js';
import type * as syntax from '../../parser/index.js';
import type { ColumnSource } from '../../planner/column-source.js';
import {
  type Column,
  type Expression,
  expressionKey,
  idsOf,
  isInvariant,
  replaceParts,
} from '../../planner/expression.js';
import { outputsOf } from '../../planner/plan-tree.js';
import type { AggregateCall, Plan, Projection } from '../../planner/plan.js';
import type { ExpressionContext } from '../context.js';
import { registryName } from '../expressions/calls.js';
import { analyzeExpression } from '../expressions/expression.js';
import { findColumn } from '../scope.js';
import { itemsReferredTo, type ListedItem } from './select-list.js';

/** The keys of GROUP BY. It adds to `known` the select items that are keys, so that they match. */
export function analyzeGroupKeys(
  groupBy: syntax.Select['groupBy'],
  items: readonly ListedItem[],
  context: ExpressionContext,
  known: Map<object, Expression>,
): Expression[] {
  const fromItem = (item: ListedItem): Expression => {
    const key = item.analyze(context);
    if (item.node) known.set(item.node, key);
    return key;
  };
  if (groupBy === 'all') {
    return items
      .filter(({ node }) => !aggregates(node))
      .map(fromItem)
      .filter((key) => !isInvariant(key));
  }
  return groupBy.map((node) => {
    // Here a column hides an item of the same name.
    const isColumn = node.kind === 'name' && findColumn(context.scope.columns, node.parts);
    const text = JSON.stringify(node);
    const [referred] = isColumn ? [] : itemsReferredTo(node, items, 'GROUP BY');
    const item = referred ?? items.find((each) => JSON.stringify(each.node) === text);
    return item ? fromItem(item) : analyzeExpression(node, context);
  });
}

/** Whether a part of a syntax tree calls an aggregate or a window function, outside subqueries. */
function aggregates(node: unknown): boolean {
  if (typeof node !== 'object' || node === null) return false;
  const part = node as syntax.Expression | syntax.Query;
  if (part.kind === 'query') return false;
  const isAggregate =
    part.kind === 'call' &&
    (part.over !== undefined ||
      overloadsNamed(registryName(part.name)).some((entry) => isOfKind(entry, 'aggregate')));
  return isAggregate || Object.values(node).some(aggregates);
}

export interface Grouped {
  readonly plan: Plan;
  /** Restates an expression over the input in terms of the groups. */
  readonly adapt: (expression: Expression) => Expression;
}

export function planGrouping(
  input: Plan,
  keyExpressions: readonly Expression[],
  calls: readonly AggregateCall[],
  source: ColumnSource,
): Grouped {
  const keys = new Map<string, Projection>();
  for (const expression of keyExpressions) {
    const column: Column = source.column(
      expression.kind === 'column' ? expression.name : 'key',
      expression.type,
    );
    keys.set(expressionKey(expression), { column, expression });
  }
  const inputIds = idsOf(outputsOf(input));
  const adapt = (expression: Expression): Expression =>
    replaceParts(expression, (part) => {
      if (isInvariant(part)) return part;
      const key = keys.get(expressionKey(part));
      if (key || part.kind !== 'column' || !inputIds.has(part.id)) return key?.column;
      throw new SqlError(
        'invalidGrouping',
        `'${part.name}' must appear in GROUP BY, or be used in an aggregate`,
      );
    });
  return {
    plan: { kind: 'aggregate', phase: 'complete', input, keys: [...keys.values()], calls },
    adapt,
  };
}
