import { argumentsOf, type Expression, isVolatile, substitute } from '../expression.js';
import { expressionsOf, mapExpressions, rewriteUpward } from '../plan-tree.js';
import type { Plan, Project } from '../plan.js';
import { simplify } from './simplify-expression.js';

/** Stacked subqueries that each use a column twice would otherwise double in size at every level. */
const MAX_INLINED_PARTS = 2000;

function isSmall(expression: Expression): boolean {
  let budget = MAX_INLINED_PARTS;
  const fits = (part: Expression): boolean => budget-- > 0 && argumentsOf(part).every(fits);
  return fits(expression);
}

/** Restates expressions over a projection in terms of its input, or gives undefined if it should not. */
export function inliner({
  projections,
}: Project): (expression: Expression) => Expression | undefined {
  const inlinable = projections.filter(({ expression }) => !isVolatile(expression));
  const definitions = new Map(inlinable.map(({ column, expression }) => [column.id, expression]));
  const canInline = (part: Expression): boolean =>
    part.kind === 'column' ? definitions.has(part.id) : argumentsOf(part).every(canInline);
  return (expression) => {
    if (!canInline(expression)) return undefined;
    if (expression.kind === 'column') return definitions.get(expression.id);
    const inlined = substitute(expression, definitions);
    return isSmall(inlined) ? simplify(inlined) : undefined;
  };
}

/** A projection or an aggregation computes what the projection below it did, in its own loop. */
export function mergeProjections(root: Plan): Plan {
  return rewriteUpward(root, (plan) => {
    if ((plan.kind !== 'project' && plan.kind !== 'aggregate') || plan.input.kind !== 'project')
      return plan;
    const inline = inliner(plan.input);
    const inlined = new Map(
      expressionsOf(plan).map((expression) => [expression, inline(expression)]),
    );
    if ([...inlined.values()].includes(undefined)) return plan;
    return mapExpressions({ ...plan, input: plan.input.input }, (expression) =>
      inlined.get(expression)!,
    );
  });
}
