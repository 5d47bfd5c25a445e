// How to walk a plan: the one place that knows each node's children, expressions and outputs.
import { BIGINT } from '../../values/index.js';
import { memoize } from '../memoize.js';
import type { ColumnSource } from './column-source.js';
import {
  type Column,
  constant,
  type Expression,
  forEachPart,
  isConstant,
  junction,
} from './expression.js';
import type { FrameBound, Join, Plan, Projection, Scan, SortKey } from './plan.js';

export const ONE_ROW: Plan = { kind: 'values', columns: [], rows: [[]] };
export const NO_LIMIT = constant(null, BIGINT);

export function outputsOf(plan: Plan): readonly Column[] {
  const columnOf = ({ column }: { column: Column }): Column => column;
  switch (plan.kind) {
    case 'scan':
      return plan.columns.map(columnOf);
    case 'systemScan':
    case 'values':
    case 'supplied':
    case 'union':
    case 'recursive':
      return plan.columns;
    case 'filter':
    case 'sort':
    case 'limit':
    case 'bind':
      return outputsOf(plan.input);
    case 'project':
      return plan.projections.map(columnOf);
    case 'expand':
      return [...outputsOf(plan.input), ...plan.calls.flatMap((call) => call.columns)];
    case 'window':
      return [...outputsOf(plan.input), ...plan.calls.map(columnOf)];
    case 'aggregate':
      return [
        ...plan.keys.map(columnOf),
        ...plan.calls.flatMap((call) => (plan.phase === 'partial' ? call.partials : [call.column])),
      ];
    case 'join':
      return joinOutputsOf(plan);
    case 'apply':
      return [
        ...outputsOf(plan.input),
        ...('column' in plan.result ? [plan.result.column] : outputsOf(plan.subquery)),
      ];
    case 'gather':
      return outputsOf(plan.fragment);
  }
}

/** Remembered, or each step along a chain of joins would gather all the columns below it again. */
const joinOutputsOf = memoize(({ type, left, right }: Join): readonly Column[] =>
  type === 'semi' || type === 'anti' ? outputsOf(left) : outputsOf(left).concat(outputsOf(right)),
);

export function mapChildren(plan: Plan, change: (child: Plan) => Plan): Plan {
  switch (plan.kind) {
    case 'scan':
    case 'systemScan':
    case 'values':
    case 'supplied':
      return plan;
    case 'join':
      return { ...plan, left: change(plan.left), right: change(plan.right) };
    case 'bind':
    case 'apply':
      return { ...plan, input: change(plan.input), subquery: change(plan.subquery) };
    case 'union':
      return { ...plan, inputs: plan.inputs.map((input) => change(input)) };
    case 'recursive':
      return { ...plan, anchor: change(plan.anchor), step: change(plan.step) };
    case 'gather':
      return {
        ...plan,
        fragment: change(plan.fragment),
        broadcasts: plan.broadcasts.map((side) => ({ ...side, plan: change(side.plan) })),
      };
    default:
      return { ...plan, input: change(plan.input) };
  }
}

/** Changes the node's own expressions, and not its children's. */
export function mapExpressions(plan: Plan, change: (expression: Expression) => Expression): Plan {
  const all = (expressions: readonly Expression[]): Expression[] =>
    expressions.map((expression) => change(expression));
  const inside = <Holder extends { expression: Expression }>(holder: Holder): Holder => ({
    ...holder,
    expression: change(holder.expression),
  });
  const bound = (edge: FrameBound): FrameBound => ('expression' in edge ? inside(edge) : edge);
  switch (plan.kind) {
    case 'scan':
      return { ...plan, filter: change(plan.filter) };
    case 'values':
      return { ...plan, rows: plan.rows.map(all) };
    case 'filter':
    case 'join':
      return { ...plan, condition: change(plan.condition) };
    case 'project':
      return { ...plan, projections: plan.projections.map(inside) };
    case 'expand':
      return { ...plan, calls: plan.calls.map((call) => ({ ...call, args: all(call.args) })) };
    case 'aggregate': {
      const calls = plan.calls.map((call) => ({
        ...call,
        args: all(call.args),
        order: call.order.map(inside),
        filter: change(call.filter),
      }));
      return { ...plan, keys: plan.keys.map(inside), calls };
    }
    case 'window': {
      const calls = plan.calls.map((call) => ({
        ...call,
        args: all(call.args),
        filter: change(call.filter),
        frameStart: bound(call.frameStart),
        frameEnd: bound(call.frameEnd),
      }));
      return { ...plan, partition: all(plan.partition), order: plan.order.map(inside), calls };
    }
    case 'sort':
      return { ...plan, keys: plan.keys.map(inside), keep: change(plan.keep) };
    case 'limit':
      return { ...plan, limit: change(plan.limit), offset: change(plan.offset) };
    case 'apply':
      return { ...plan, captures: plan.captures.map(inside) };
    default:
      return plan;
  }
}

function collect<Item>(map: (plan: Plan, visit: (item: Item) => Item) => Plan) {
  return (plan: Plan): Item[] => {
    const items: Item[] = [];
    map(plan, (item) => (items.push(item), item));
    return items;
  };
}

export const childrenOf = collect(mapChildren);
export const expressionsOf = collect(mapExpressions);

/** Parents before their children. */
export function nodesOf(plan: Plan, found: Plan[] = []): Plan[] {
  found.push(plan);
  for (const child of childrenOf(plan)) nodesOf(child, found);
  return found;
}

export function scansOf(plan: Plan): Scan[] {
  return nodesOf(plan).filter((node) => node.kind === 'scan');
}

/** Rewrites the children first, and then the node. */
export function rewriteUpward(plan: Plan, rewrite: (node: Plan) => Plan): Plan {
  return rewrite(mapChildren(plan, (child) => rewriteUpward(child, rewrite)));
}

/** The parameter slots that the plan reads, anywhere. */
export function slotsOf(plan: Plan): Set<number> {
  const slots = new Set<number>();
  for (const expression of nodesOf(plan).flatMap((node) => expressionsOf(node))) {
    forEachPart(expression, (part) => {
      if (part.kind === 'parameter') slots.add(part.slot);
    });
  }
  return slots;
}

export function passThrough(column: Column): Projection {
  return { column, expression: column };
}

export function project(input: Plan, projections: readonly Projection[]): Plan {
  return { kind: 'project', input, projections };
}

/** The input with exactly these of its columns, in this order. */
export function select(input: Plan, columns: readonly Column[]): Plan {
  const outputs = outputsOf(input);
  const same =
    outputs.length === columns.length && outputs.every(({ id }, at) => id === columns[at]!.id);
  return same ? input : project(input, columns.map(passThrough));
}

export function filter(input: Plan, conditions: readonly Expression[]): Plan {
  const condition = junction(
    'and',
    conditions.filter((each) => !isConstant(each, true)),
  );
  return isConstant(condition, true) ? input : { kind: 'filter', input, condition };
}

/** The input with a column for each of the expressions, and those columns. */
export function extend(
  input: Plan,
  expressions: readonly Expression[],
  source: ColumnSource,
): [Plan, Column[]] {
  const added: Projection[] = [];
  const columns = expressions.map((expression) => {
    if (expression.kind === 'column') return expression;
    added.push({ column: source.column('expression', expression.type), expression });
    return added.at(-1)!.column;
  });
  return [
    added.length === 0 ? input : project(input, [...outputsOf(input).map(passThrough), ...added]),
    columns,
  ];
}

/** A sort's keys are always columns, so that they are computed once and spill with their rows. */
export function sortBy(plan: Plan, keys: readonly SortKey[], source: ColumnSource): Plan {
  if (keys.length === 0) return plan;
  const [input, columns] = extend(
    plan,
    keys.map(({ expression }) => expression),
    source,
  );
  return {
    kind: 'sort',
    input,
    keys: keys.map((key, at) => ({ ...key, expression: columns[at]! })),
    keep: NO_LIMIT,
  };
}

export function distinct(input: Plan): Plan {
  const keys = outputsOf(input).map(passThrough);
  return { kind: 'aggregate', phase: 'complete', input, keys, calls: [] };
}
