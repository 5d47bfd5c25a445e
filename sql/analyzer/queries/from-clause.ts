import { SqlError } from '../../../values/index.js';
import type * as syntax from '../../parser/index.js';
import {
  type Expression,
  idsOf,
  junction,
  replaceParts,
  TRUE,
  usesOnly,
} from '../../planner/expression.js';
import { filter, ONE_ROW, outputsOf, project } from '../../planner/plan-tree.js';
import type { Capture, JoinType, Plan } from '../../planner/plan.js';
import { Boundary } from '../boundary.js';
import { type PendingApply, type QueryContext, type Relation, withApplies } from '../context.js';
import { isTableFunction, registryName, tableCall } from '../expressions/calls.js';
import { callWithCatalog } from '../expressions/catalog-calls.js';
import { unify } from '../expressions/coerce.js';
import { analyzeCondition, analyzeExpression } from '../expressions/expression.js';
import { comparison } from '../expressions/predicates.js';
import { resolveCall } from '../expressions/resolve-call.js';
import { findColumn, type ScopeColumn } from '../scope.js';
import { plainContext } from '../standalone.js';
import { analyzeQuery } from './query.js';
import { analyzeNamedRelation, type Source, sourceOf } from './tables.js';

export function analyzeFrom(relations: readonly syntax.Relation[], context: QueryContext): Source {
  const [first, ...others] = relations;
  if (!first) return { plan: ONE_ROW, columns: [] };
  return others.reduce(
    (left, right) => analyzeJoin(left, { type: 'cross', right, condition: undefined }, context),
    analyzeRelation(first, context),
  );
}

function analyzeRelation(relation: syntax.Relation, context: QueryContext): Source {
  return withAlias(analyzeUnaliased(relation, context), relation.alias);
}

function analyzeUnaliased(relation: syntax.Relation, context: QueryContext): Source {
  switch (relation.kind) {
    case 'table':
      return analyzeNamedRelation(relation, context);
    case 'derived':
      return sourceOf(analyzeQuery(relation.query, context), []);
    case 'function':
      return sourceOf(analyzeFunction(relation, context), relation.name.slice(-1));
    case 'join':
      return analyzeJoin(analyzeRelation(relation.left, context), relation, context);
  }
}

function withAlias(source: Source, alias: syntax.Alias | undefined): Source {
  if (!alias) return source;
  const visible = source.columns.filter(({ visibility }) => visibility === 'visible');
  if (alias.columns.length > visible.length) {
    throw new SqlError(
      'invalidReference',
      `${alias.name} has ${visible.length} columns, but ${alias.columns.length} are named`,
    );
  }
  const renamed = new Map(alias.columns.map((name, index) => [visible[index], name]));
  const columns = source.columns
    .filter(({ visibility }) => visibility !== 'merged')
    .map((column) => ({
      ...column,
      qualifier: [alias.name],
      name: renamed.get(column) ?? column.name,
    }));
  return { plan: source.plan, columns };
}

/** A scalar function serves as a table of one row. */
function analyzeFunction(
  { name: parts, args: nodes, alias }: syntax.FunctionRelation,
  context: QueryContext,
): Relation {
  const name = registryName(parts);
  const applies: PendingApply[] = [];
  const place = { ...plainContext(context, [], 'a function in FROM'), applies };
  const args = nodes.map((node) => analyzeExpression(node, place));
  const input = withApplies(ONE_ROW, applies);
  if (!isTableFunction(name)) {
    const expression = callWithCatalog(name, args, context);
    const column = context.columns.column(alias?.name ?? name, expression.type);
    return { plan: project(input, [{ column, expression }]), columns: [column] };
  }
  const call = tableCall(resolveCall(name, args), context.columns);
  const columns =
    call.columns.length === 1 && alias ? [{ ...call.columns[0]!, name: alias.name }] : call.columns;
  return { plan: { kind: 'expand', input, calls: [call] }, columns };
}

type JoinClause = Pick<syntax.Join, 'type' | 'right' | 'condition'>;

function isLateral(relation: syntax.Relation): boolean {
  if (relation.kind === 'join') return isLateral(relation.left) || isLateral(relation.right);
  return relation.kind === 'function' || (relation.kind === 'derived' && relation.lateral);
}

function analyzeJoin(left: Source, clause: JoinClause, context: QueryContext): Source {
  const { right, captures } = analyzeRightSide(left, clause.right, context);
  refuseRepeatedNames(left.columns, right.columns);
  const type = clause.type === 'cross' ? 'inner' : clause.type;
  const applies: PendingApply[] = [];
  const { condition, columns } = analyzeJoinCondition(left, right, clause, applies, context);
  const plan =
    captures.length > 0
      ? lateralJoin(type, left.plan, right.plan, condition, applies, captures, context)
      : ordinaryJoin(type, left.plan, right.plan, condition, applies);
  return { plan, columns };
}

function analyzeRightSide(
  left: Source,
  relation: syntax.Relation,
  context: QueryContext,
): { right: Source; captures: Capture[] } {
  if (!isLateral(relation)) return { right: analyzeRelation(relation, context), captures: [] };
  const boundary = new Boundary(context.boundary);
  const { scope } = plainContext(context, left.columns, 'FROM');
  const { plan, columns } = analyzeRelation(relation, { ...context, outer: scope, boundary });
  return { right: { plan: boundary.close(plan), columns }, captures: boundary.captures };
}

function refuseRepeatedNames(left: readonly ScopeColumn[], right: readonly ScopeColumn[]): void {
  const taken = new Set(left.map(({ qualifier }) => qualifier.join('.')));
  for (const name of new Set(right.map(({ qualifier }) => qualifier.join('.')))) {
    if (name !== '' && taken.has(name)) {
      throw new SqlError(
        'invalidReference',
        `"${name}" stands in FROM more than once. Give one an alias`,
      );
    }
  }
}

function analyzeJoinCondition(
  left: Source,
  right: Source,
  { condition, type }: JoinClause,
  applies: PendingApply[],
  context: QueryContext,
): { condition: Expression; columns: ScopeColumn[] } {
  const columns = [...left.columns, ...right.columns];
  if (!condition) return { condition: TRUE, columns };
  if (condition.kind === 'on') {
    const place = { ...plainContext(context, columns, 'ON'), applies };
    return { condition: analyzeCondition(condition.expression, place), columns };
  }
  const visibleNames = (side: Source): string[] =>
    side.columns.filter(({ visibility }) => visibility === 'visible').map(({ name }) => name);
  const names =
    condition.kind === 'using'
      ? condition.columns
      : visibleNames(left).filter((name) => visibleNames(right).includes(name));
  return joinUsing(names, left, right, type);
}

/** Each pair of columns becomes one, which comes first. */
function joinUsing(
  names: readonly string[],
  left: Source,
  right: Source,
  type: JoinClause['type'],
) {
  const pairs = names.map((name) =>
    [left, right].map((side) => {
      const column = findColumn(side.columns, [name]);
      if (column) return column;
      throw new SqlError(
        'unknownColumn',
        `Column ${name} of USING is not on both sides of the join`,
      );
    }),
  );
  const merged = pairs.map((pair): ScopeColumn => {
    const args = unify(
      pair.map((column) => column.expression()),
      `The columns ${pair[0]!.name}`,
    );
    const value: Expression =
      type === 'full'
        ? { kind: 'coalesce', type: args[0]!.type, args }
        : args[type === 'right' ? 1 : 0]!;
    return { name: pair[0]!.name, qualifier: [], visibility: 'visible', expression: () => value };
  });
  const others = [...left.columns, ...right.columns].map((column): ScopeColumn =>
    pairs.some((pair) => pair.includes(column)) ? { ...column, visibility: 'merged' } : column,
  );
  const tests = pairs.map(([a, b]) => comparison('=', a!.expression(), b!.expression()));
  return { condition: junction('and', tests), columns: [...merged, ...others] };
}

function ordinaryJoin(
  type: JoinType,
  left: Plan,
  right: Plan,
  condition: Expression,
  applies: readonly PendingApply[],
): Plan {
  if (type === 'inner') {
    return filter(withApplies({ kind: 'join', type, left, right, condition: TRUE }, applies), [
      condition,
    ]);
  }
  const sides = [left, right];
  for (const apply of applies) {
    const side = sides.findIndex((plan) => {
      const ids = idsOf(outputsOf(plan));
      return apply.captures.every(({ expression }) => usesOnly(expression, ids));
    });
    if (side < 0)
      throw new SqlError(
        'unsupported',
        'A subquery in the ON of an outer join may use only one of its sides',
      );
    sides[side] = withApplies(sides[side]!, [apply]);
  }
  return { kind: 'join', type, left: sides[0]!, right: sides[1]!, condition };
}

function lateralJoin(
  type: JoinType,
  left: Plan,
  right: Plan,
  condition: Expression,
  applies: readonly PendingApply[],
  captures: readonly Capture[],
  context: QueryContext,
): Plan {
  if (type === 'inner') {
    const joined: Plan = {
      kind: 'apply',
      input: left,
      subquery: right,
      captures,
      result: { mode: type },
    };
    return filter(withApplies(joined, applies), [condition]);
  }
  if (type !== 'left' || applies.length > 0) {
    throw new SqlError(
      'unsupported',
      'A relation that uses columns to its left needs an inner join, or a left join without subqueries in its ON',
    );
  }
  // The condition decides which rows match, so it moves inside and takes what it needs along.
  const leftIds = idsOf(outputsOf(left));
  const more: Capture[] = [];
  const inner = replaceParts(condition, (part) => {
    if (part.kind !== 'column' || !leftIds.has(part.id)) return undefined;
    more.push({ slot: context.columns.slot(), expression: part });
    return { kind: 'parameter', type: part.type, slot: more.at(-1)!.slot };
  });
  return {
    kind: 'apply',
    input: left,
    subquery: filter(right, [inner]),
    captures: [...captures, ...more],
    result: { mode: type },
  };
}
