import { INTEGER, SqlError } from '../../../values/index.js';
import type * as syntax from '../../parser/index.js';
import type { ColumnSource } from '../../planner/column-source.js';
import {
  columnsOf,
  compare,
  constant,
  type Expression,
  expressionKey,
  isInvariant,
  isVolatile,
  replaceParts,
  TRUE,
} from '../../planner/expression.js';
import {
  distinct,
  filter,
  mapExpressions,
  outputsOf,
  passThrough,
  project,
  select,
  sortBy,
} from '../../planner/plan-tree.js';
import type { AggregateCall, Plan, Projection, SortKey, TableCall } from '../../planner/plan.js';
import {
  type ExpressionContext,
  type PendingApply,
  type QueryContext,
  type Relation,
  withApplies,
} from '../context.js';
import { analyzeCondition, sortKeyOf } from '../expressions/expression.js';
import { WindowCollector } from '../expressions/windows.js';
import { plainContext } from '../standalone.js';
import { analyzeFrom } from './from-clause.js';
import { analyzeGroupKeys, type Grouped, planGrouping } from './grouping.js';
import { analyzeItems, analyzeSortTarget, type Item, listItems } from './select-list.js';

/** What a SELECT computes after WHERE, each part still in terms of the rows of FROM. */
interface Clauses {
  readonly beforeGrouping: PendingApply[];
  readonly keys: Expression[];
  readonly aggregates: AggregateCall[];
  readonly beforeHaving: PendingApply[];
  readonly having: Expression;
  readonly beforeItems: PendingApply[];
  readonly windows: WindowCollector;
  readonly tableCalls: TableCall[];
  readonly items: Item[];
  readonly distinctOn: Expression[];
  readonly order: SortKey[];
}

/** ORDER BY is analyzed with the SELECT, since it may use what the select list leaves out. */
export function analyzeSelect(
  node: syntax.Select,
  orderBy: readonly syntax.SortKey[],
  context: QueryContext,
): Relation {
  const source = analyzeFrom(node.from, context);
  const rows = plainContext(context, source.columns, 'WHERE');
  const input = applyWhere(source.plan, node.where, rows);
  const clauses = analyzeClauses(node, orderBy, rows);
  const { keys, aggregates } = clauses;
  const isGrouped = keys.length > 0 || aggregates.length > 0 || node.having !== undefined;
  const beforeGrouping = withApplies(input, clauses.beforeGrouping);
  const grouped = isGrouped
    ? planGrouping(beforeGrouping, keys, aggregates, context.columns)
    : { plan: beforeGrouping, adapt: (expression: Expression) => expression };
  return planOutput(
    planAfterGrouping(grouped, clauses, context.columns),
    clauses,
    grouped.adapt,
    node.distinct,
    context.columns,
  );
}

export function applyWhere(
  input: Plan,
  where: syntax.Expression | undefined,
  rows: ExpressionContext,
): Plan {
  if (!where) return input;
  const applies: PendingApply[] = [];
  const condition = analyzeCondition(where, { ...rows, clause: 'WHERE', applies });
  return filter(withApplies(input, applies), [condition]);
}

function analyzeClauses(
  node: syntax.Select,
  orderBy: readonly syntax.SortKey[],
  rows: ExpressionContext,
): Clauses {
  const [beforeGrouping, beforeHaving, beforeItems]: [
    PendingApply[],
    PendingApply[],
    PendingApply[],
  ] = [[], [], []];
  const aggregates: AggregateCall[] = [];
  const tableCalls: TableCall[] = [];
  const windows = new WindowCollector(node.windows);
  const known = new Map<object, Expression>();
  const listed = listItems(node.items, rows.scope);
  const keys = analyzeGroupKeys(
    node.groupBy,
    listed,
    { ...rows, clause: 'GROUP BY', applies: beforeGrouping },
    known,
  );
  const grouping = {
    calls: aggregates,
    input: { ...rows, clause: 'an aggregate', applies: beforeGrouping },
  };
  const output = {
    ...rows,
    clause: 'the select list',
    applies: beforeItems,
    grouping,
    windows,
    tableCalls,
    known,
  };
  const items = analyzeItems(listed, output);
  const having = node.having
    ? analyzeCondition(node.having, { ...rows, clause: 'HAVING', applies: beforeHaving, grouping })
    : TRUE;
  const distinctOn = node.distinctOn.map((key) =>
    analyzeSortTarget(key, items, { ...output, clause: 'DISTINCT ON' }),
  );
  const order = orderBy.map((key) =>
    sortKeyOf(key, analyzeSortTarget(key.expression, items, { ...output, clause: 'ORDER BY' })),
  );
  return {
    beforeGrouping,
    keys,
    aggregates,
    beforeHaving,
    having,
    beforeItems,
    windows,
    tableCalls,
    items,
    distinctOn,
    order,
  };
}

function planAfterGrouping(
  { plan: groups, adapt }: Grouped,
  clauses: Clauses,
  columns: ColumnSource,
): Plan {
  const withAdapted = (input: Plan, applies: readonly PendingApply[]): Plan =>
    applies.reduce((plan: Plan, apply) => mapExpressions(withApplies(plan, [apply]), adapt), input);
  const kept = filter(withAdapted(groups, clauses.beforeHaving), [adapt(clauses.having)]);
  let plan = clauses.windows.plan(withAdapted(kept, clauses.beforeItems), adapt, columns);
  // Table functions run side by side, unless one takes another's result.
  for (let waiting = clauses.tableCalls; waiting.length > 0;) {
    const pending = new Set(waiting.flatMap((call) => call.columns.map(({ id }) => id)));
    const calls = waiting.filter((call) =>
      columnsOf(call.args).every(({ id }) => !pending.has(id)),
    );
    plan = mapExpressions({ kind: 'expand', input: plan, calls }, adapt);
    waiting = waiting.filter((call) => !calls.includes(call));
  }
  return plan;
}

function planOutput(
  input: Plan,
  clauses: Clauses,
  adapt: Grouped['adapt'],
  isDistinct: boolean,
  source: ColumnSource,
): Relation {
  const projections = clauses.items.map(({ name, expression }): Projection => ({
    column: source.column(name, expression.type),
    expression: adapt(expression),
  }));
  const columns = projections.map(({ column }) => column);
  const byExpression = new Map(
    projections.map(({ column, expression }) => [expressionKey(expression), column]),
  );
  // A key that is also an item is computed once, which matters if it is volatile.
  const overItems = (expression: Expression): Expression =>
    (isVolatile(expression)
      ? columns[clauses.items.findIndex((item) => item.expression === expression)]
      : undefined) ??
    replaceParts(adapt(expression), (part) => {
      const item = isInvariant(part) ? part : byExpression.get(expressionKey(part));
      if (item || !isDistinct || part.kind !== 'column') return item;
      throw new SqlError(
        'invalidReference',
        `With DISTINCT, ORDER BY can use only what is selected, and ${part.name} is not`,
      );
    });
  const order = clauses.order.map((key) => ({ ...key, expression: overItems(key.expression) }));
  const needsInput = !isDistinct && order.length + clauses.distinctOn.length > 0;
  let plan = project(input, [
    ...projections,
    ...(needsInput ? outputsOf(input).map(passThrough) : []),
  ]);
  if (isDistinct) plan = distinct(plan);
  if (clauses.distinctOn.length > 0)
    plan = firstOfEach(plan, clauses.distinctOn.map(overItems), order, source);
  return {
    plan: select(
      sortBy(
        plan,
        order.filter((key) => !isInvariant(key.expression)),
        source,
      ),
      columns,
    ),
    columns,
  };
}

function firstOfEach(
  input: Plan,
  partition: readonly Expression[],
  order: readonly SortKey[],
  source: ColumnSource,
): Plan {
  const keys = [
    ...partition.map((expression) => ({ expression, descending: false, nullsFirst: false })),
    ...order,
  ];
  const column = source.column('row_number', INTEGER);
  const edge = { kind: 'currentRow' } as const;
  const rowNumber = {
    key: 'row_number()',
    args: [],
    distinct: false,
    filter: TRUE,
    ignoreNulls: false,
    column,
  };
  const calls = [{ ...rowNumber, frameUnit: 'rows', frameStart: edge, frameEnd: edge } as const];
  const numbered: Plan = {
    kind: 'window',
    input: sortBy(input, keys, source),
    partition,
    order,
    calls,
  };
  return filter(numbered, [compare('=', column, constant(1, INTEGER))]);
}
