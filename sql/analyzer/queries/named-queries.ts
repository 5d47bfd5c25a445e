import { SqlError } from '../../../values/index.js';
import type * as syntax from '../../parser/index.js';
import type { Column } from '../../planner/expression.js';
import type { Boundary } from '../boundary.js';
import type { QueryContext, Relation } from '../context.js';
import { analyzeBody, analyzeQuery } from './query.js';
import { combine, conform, requireSameWidth } from './set-operations.js';

/** The context in which a WITH clause's names are known. Each sees those before it. */
export function withNamedQueries(
  { queries, recursive }: syntax.With,
  outer: QueryContext,
): QueryContext {
  const names = new Set<string>();
  return queries.reduce((context, named) => {
    if (names.has(named.name))
      throw new SqlError('syntax', `WITH names ${named.name} more than once`);
    names.add(named.name);
    return define(context, named.name, (boundary) => {
      const here = { ...context, boundary };
      const relation = recursive ? analyzeRecursive(named, here) : analyzeQuery(named.query, here);
      return { ...relation, columns: renamed(named, relation.columns) };
    });
  }, outer);
}

function define(
  context: QueryContext,
  name: string,
  analyze: (boundary: Boundary) => Relation,
): QueryContext {
  return { ...context, namedQueries: new Map([...context.namedQueries, [name, analyze]]) };
}

function renamed(
  { name, columns: names }: syntax.NamedQuery,
  columns: readonly Column[],
): Column[] {
  if (names.length > columns.length) {
    throw new SqlError(
      'invalidReference',
      `${name} has ${columns.length} columns, but ${names.length} are named`,
    );
  }
  return columns.map((column, index) => ({ ...column, name: names[index] ?? column.name }));
}

/** Under RECURSIVE, the last operand of a UNION may read the rows found in the round before. */
function analyzeRecursive(named: syntax.NamedQuery, outer: QueryContext): Relation {
  const { body, orderBy, limit, offset } = named.query;
  if (
    body.kind !== 'setOperation' ||
    body.operator !== 'union' ||
    orderBy.length > 0 ||
    limit ||
    offset
  ) {
    return analyzeQuery(named.query, outer);
  }
  const context = named.query.with ? withNamedQueries(named.query.with, outer) : outer;
  const source = context.columns;
  const starts = body.operands.slice(0, -1).map((operand) => analyzeBody(operand, context));
  const anchor = starts.length === 1 ? starts[0]! : combine(body, starts, source);
  const fresh = (): Column[] =>
    renamed(
      named,
      anchor.columns.map(({ name, type }) => source.column(name, type)),
    );
  const slot = source.slot();
  let uses = 0;
  const step = analyzeBody(
    body.operands.at(-1)!,
    define(context, named.name, (boundary) => {
      if (++uses > 1 || boundary !== context.boundary) {
        throw new SqlError(
          'unsupported',
          `${named.name} may refer to itself only once, and not in a subquery`,
        );
      }
      const columns = fresh();
      return { plan: { kind: 'supplied', slot, columns }, columns };
    }),
  );
  if (uses === 0) return combine(body, [anchor, step], source);
  requireSameWidth([anchor, step], 'UNION');
  const columns = fresh();
  const types = columns.map(({ type }) => type);
  const [first, next] = [conform(anchor, types, source), conform(step, types, source)];
  return {
    plan: { kind: 'recursive', anchor: first, step: next, slot, distinct: !body.all, columns },
    columns,
  };
}
