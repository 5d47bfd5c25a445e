import type * as syntax from '../../parser/index.js';
import type { ExpressionContext } from '../context.js';
import { lookUp } from '../scope.js';

/** An aggregate belongs to the innermost query whose columns it reads, which may be an outer one. */
export function ownerOfAggregate(node: syntax.Call, context: ExpressionContext): ExpressionContext {
  if (!context.query.enclosing) return context;
  const parts = partsOf([node.args, node.filter, node.orderBy]);
  if (parts.some(({ kind }) => kind === 'query')) return context;
  const homes = parts.map(
    (part) => part.kind === 'name' && lookUp(context.scope, part.parts)?.home,
  );
  let place: ExpressionContext | undefined = context;
  while (place && !homes.includes(place.query.boundary)) place = place.query.enclosing;
  return place ?? context;
}

/** The parts of a syntax tree, without those within subqueries. */
function partsOf(node: unknown): (syntax.Expression | syntax.Query)[] {
  if (typeof node !== 'object' || node === null) return [];
  const part = node as syntax.Expression | syntax.Query;
  return part.kind === 'query' ? [part] : [part, ...Object.values(node).flatMap(partsOf)];
}
