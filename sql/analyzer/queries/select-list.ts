import { SqlError } from '../../../values/index.js';
import type * as syntax from '../../parser/index.js';
import { type Expression, expressionKey } from '../../planner/expression.js';
import type { ExpressionContext } from '../context.js';
import { analyzeExpression } from '../expressions/expression.js';
import { outputName } from '../output-name.js';
import { expandStar, type Scope } from '../scope.js';

/** One column of a select list, before its analysis. A star's columns have no syntax. */
export interface ListedItem {
  readonly name: string;
  readonly node: syntax.Expression | undefined;
  readonly analyze: (context: ExpressionContext) => Expression;
}

export interface Item {
  readonly name: string;
  readonly expression: Expression;
}

export function listItems(items: readonly syntax.SelectItem[], scope: Scope): ListedItem[] {
  return items.flatMap((item): ListedItem[] => {
    if (item.kind === 'star') {
      return expandStar(scope, item.qualifier).map(({ name, expression }) => ({
        name,
        node: undefined,
        analyze: expression,
      }));
    }
    const node = item.expression;
    return [
      {
        name: item.alias ?? outputName(node),
        node,
        analyze: (context) => analyzeExpression(node, context),
      },
    ];
  });
}

export function analyzeItems(listed: readonly ListedItem[], context: ExpressionContext): Item[] {
  return listed.map(({ name, analyze }) => ({ name, expression: analyze(context) }));
}

/** The items that a position such as `2`, or a bare name, picks out. */
export function itemsReferredTo<Listed extends { readonly name: string }>(
  node: syntax.Expression,
  items: readonly Listed[],
  clause: string,
): Listed[] {
  if (node.kind === 'name' && node.parts.length === 1)
    return items.filter(({ name }) => name === node.parts[0]);
  if (node.kind !== 'number' || !node.integer) return [];
  const item = items[Number(node.text) - 1];
  if (item) return [item];
  throw new SqlError(
    'invalidReference',
    `${clause} position ${node.text} is not in the select list`,
  );
}

/** In ORDER BY and DISTINCT ON, an item's name hides a column of the same name. */
export function analyzeSortTarget(
  node: syntax.Expression,
  items: readonly Item[],
  context: ExpressionContext,
): Expression {
  const [first, ...others] = itemsReferredTo(node, items, context.clause).map(
    ({ expression }) => expression,
  );
  if (!first) return analyzeExpression(node, context);
  if (others.every((other) => expressionKey(other) === expressionKey(first))) return first;
  throw new SqlError(
    'ambiguousColumn',
    `Column "${outputName(node)}" in ${context.clause} is ambiguous`,
  );
}
