import { type DataType, sameType, SqlError } from '../../../values/index.js';
import type * as syntax from '../../parser/index.js';
import type { Column } from '../../planner/expression.js';
import type { Boundary } from '../boundary.js';
import type { QueryContext, Relation } from '../context.js';
import { commonTypeOf } from '../expressions/coerce.js';
import { analyzeBody, analyzeQuery } from './query.js';
import { combine, conform, requireSameWidth } from './set-operations.js';

const MAX_WIDENINGS = 5;
/** Each may use the one before it, and the analysis then nests as deep as they are many. */
const MAX_NAMED_QUERIES = 250;

/** The context in which a WITH clause's names are known. Each sees those before it. */
export function withNamedQueries(
  { queries, recursive }: syntax.With,
  outer: QueryContext,
): QueryContext {
  if (outer.namedQueries.size + queries.length > MAX_NAMED_QUERIES) {
    throw new SqlError('limitExceeded', `A statement may have ${MAX_NAMED_QUERIES} WITH queries`);
  }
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
    const refuse = (): never => {
      throw new SqlError(
        'unsupported',
        `${named.name} may refer to itself only in the last operand of a UNION without ORDER BY or LIMIT`,
      );
    };
    return analyzeQuery(named.query, define(outer, named.name, refuse));
  }
  const context = named.query.with ? withNamedQueries(named.query.with, outer) : outer;
  const source = context.columns;
  const starts = body.operands.slice(0, -1).map((operand) => analyzeBody(operand, context));
  const anchor = starts.length === 1 ? starts[0]! : combine(body, starts, source);
  const slot = source.slot();
  const columnsOfTypes = (types: readonly DataType[]): Column[] =>
    renamed(
      named,
      anchor.columns.map(({ name }, index) => source.column(name, types[index]!)),
    );
  // The step may give wider types than the anchor, as `x * 1.5` does, and must then also read them.
  let types = anchor.columns.map(({ type }) => type);
  for (let attempt = 0; attempt < MAX_WIDENINGS; attempt++) {
    const columns = columnsOfTypes(types);
    const lastRound: Relation = { plan: { kind: 'supplied', slot, columns }, columns };
    const { step, recurses } = analyzeStep(body.operands.at(-1)!, named.name, lastRound, context);
    if (!recurses) return combine(body, [anchor, step], source);
    requireSameWidth([anchor, step], 'UNION');
    const widened = columns.map((column, index) =>
      commonTypeOf([column, step.columns[index]!], `The columns ${column.name} of UNION`),
    );
    if (widened.every((type, index) => sameType(type, types[index]!))) {
      const [first, next] = [conform(anchor, types, source), conform(step, types, source)];
      const outputs = columnsOfTypes(types);
      return {
        plan: {
          kind: 'recursive',
          anchor: first,
          step: next,
          slot,
          distinct: !body.all,
          columns: outputs,
        },
        columns: outputs,
      };
    }
    types = widened;
  }
  throw new SqlError(
    'typeMismatch',
    `The types of the columns of ${named.name} change with every round. Cast them`,
  );
}

function analyzeStep(
  node: syntax.QueryBody,
  name: string,
  lastRound: Relation,
  context: QueryContext,
): { step: Relation; recurses: boolean } {
  let uses = 0;
  const step = analyzeBody(
    node,
    define(context, name, (boundary) => {
      if (++uses === 1 && boundary === context.boundary) return lastRound;
      throw new SqlError(
        'unsupported',
        `${name} may refer to itself only once, and not in a subquery`,
      );
    }),
  );
  return { step, recurses: uses > 0 };
}
