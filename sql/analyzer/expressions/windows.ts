import {
  BIGINT,
  INTERVAL,
  isInstantType,
  isIntegerType,
  isNumberType,
  SqlError,
  typeName,
} from '../../../values/index.js';
import { isOfKind } from '../../functions/registry.js';
import type * as syntax from '../../parser/index.js';
import type { ColumnSource } from '../../planner/column-source.js';
import { type Expression, expressionKey, isInvariant, TRUE } from '../../planner/expression.js';
import { mapExpressions, ONE_ROW, sortBy } from '../../planner/plan-tree.js';
import type { FrameBound, Plan, SortKey, Window, WindowCall } from '../../planner/plan.js';
import type { ExpressionContext } from '../context.js';
import { coerce } from './coerce.js';
import { analyzeCondition, analyzeExpression, sortKeyOf } from './expression.js';
import { call, resolveCall } from './resolve-call.js';

const DEFAULT_FRAME: syntax.Frame = {
  unit: 'range',
  start: { kind: 'unboundedPreceding' },
  end: { kind: 'currentRow' },
};

const BOUND_ORDER = [
  'unboundedPreceding',
  'preceding',
  'currentRow',
  'following',
  'unboundedFollowing',
];

/** Collects the window functions of one SELECT. Those that sort alike share a node. */
export class WindowCollector {
  readonly #named = new Map<string, syntax.Window>();
  readonly #nodes = new Map<string, Window>();

  constructor(named: syntax.Select['windows']) {
    for (const { name, window } of named) {
      if (this.#named.has(name))
        throw new SqlError('syntax', `The window ${name} is defined twice`);
      this.#named.set(name, this.#inherit(window));
    }
  }

  add(
    name: string,
    node: syntax.Call,
    written: syntax.Window,
    context: ExpressionContext,
  ): Expression {
    const analyze = (part: syntax.Expression): Expression => analyzeExpression(part, context);
    const { partitionBy, orderBy, frame = DEFAULT_FRAME } = this.#inherit(written);
    const partition = partitionBy.map(analyze);
    const order = orderBy.map((key) => sortKeyOf(key, analyze(key.expression)));
    const windowCall = {
      ...resolveWindowCall(name, node, context),
      ...analyzeFrame(frame, order, analyze),
    };
    const identity = JSON.stringify([
      partition.map(expressionKey),
      order.map((key) => [expressionKey(key.expression), key.descending, key.nullsFirst]),
    ]);
    const calls = [...(this.#nodes.get(identity)?.calls ?? []), windowCall];
    this.#nodes.set(identity, { kind: 'window', input: ONE_ROW, partition, order, calls });
    return windowCall.column;
  }

  /** Puts the windows on top of their input, with `adapt` applied to their expressions. */
  plan(input: Plan, adapt: (expression: Expression) => Expression, columns: ColumnSource): Plan {
    return [...this.#nodes.values()].reduce((plan: Plan, collected) => {
      const node = mapExpressions(collected, adapt) as Window;
      const keys = [
        ...node.partition.map((expression) => ({
          expression,
          descending: false,
          nullsFirst: false,
        })),
        ...node.order,
      ];
      return { ...node, input: sortBy(plan, keys, columns) };
    }, input);
  }

  #inherit(window: syntax.Window): syntax.Window {
    if (window.base === undefined) return window;
    const base = this.#named.get(window.base);
    if (!base) throw new SqlError('syntax', `The window ${window.base} does not exist`);
    const reorders = window.orderBy.length > 0;
    if (
      window.partitionBy.length > 0 ||
      (reorders && base.orderBy.length > 0) ||
      (base.frame && (reorders || window.frame))
    ) {
      throw new SqlError('syntax', `A window may add to ${window.base}, but not override it`);
    }
    return {
      ...base,
      orderBy: reorders ? window.orderBy : base.orderBy,
      frame: window.frame ?? base.frame,
    };
  }
}

type FramePart = 'frameUnit' | 'frameStart' | 'frameEnd';

function resolveWindowCall(
  name: string,
  node: syntax.Call,
  context: ExpressionContext,
): Omit<WindowCall, FramePart> {
  const { entry, args, typeOf } = resolveCall(
    name,
    node.args.map((argument) => analyzeExpression(argument, context)),
  );
  const refuse = (what: string): SqlError =>
    new SqlError('unsupported', `${name} cannot be used with ${what}`);
  if (!isOfKind(entry, 'window') && !isOfKind(entry, 'aggregate')) throw refuse('OVER');
  if (node.orderBy.length > 0) throw refuse('both ORDER BY and OVER');
  if (isOfKind(entry, 'window') && (node.distinct || node.filter))
    throw refuse('DISTINCT or FILTER');
  if (node.nulls && !(isOfKind(entry, 'window') && entry.definition.allowsIgnoreNulls)) {
    throw refuse('IGNORE NULLS or RESPECT NULLS');
  }
  return {
    key: entry.key,
    args,
    distinct: node.distinct,
    filter: node.filter ? analyzeCondition(node.filter, context) : TRUE,
    ignoreNulls: node.nulls === 'ignore',
    column: context.query.columns.column(name, typeOf(entry.overload.returns)),
  };
}

function analyzeFrame(
  { unit, start, end }: syntax.Frame,
  order: readonly SortKey[],
  analyze: (part: syntax.Expression) => Expression,
): Pick<WindowCall, FramePart> {
  const backward = BOUND_ORDER.indexOf(start.kind) > BOUND_ORDER.indexOf(end.kind);
  if (backward || start.kind === 'unboundedFollowing' || end.kind === 'unboundedPreceding') {
    throw new SqlError('syntax', 'A window frame cannot start after it ends');
  }
  const analyzeBound = (bound: syntax.FrameBound): FrameBound => {
    if (!('offset' in bound)) return bound;
    const offset = analyze(bound.offset);
    if (!isInvariant(offset))
      throw new SqlError('invalidReference', "A frame's offset cannot depend on the row");
    const expression =
      unit === 'range' ? rangeEdge(bound.kind, offset, order) : coerce(offset, BIGINT);
    return { kind: bound.kind, expression };
  };
  return { frameUnit: unit, frameStart: analyzeBound(start), frameEnd: analyzeBound(end) };
}

function rangeEdge(
  side: 'preceding' | 'following',
  offset: Expression,
  order: readonly SortKey[],
): Expression {
  if (order.length !== 1)
    throw new SqlError('syntax', 'RANGE with an offset needs exactly one ORDER BY key');
  const { expression, descending } = order[0]!;
  const { type } = expression;
  if (!isNumberType(type) && !isInstantType(type) && type.kind !== 'interval')
    throw new SqlError('typeMismatch', `RANGE cannot have an offset from a ${typeName(type)} key`);
  // Integers are widened, so that an edge near the end of their range does not overflow.
  const isWhole = isIntegerType(type) || (isInstantType(type) && isNumberType(offset.type));
  const key = isWhole ? coerce(expression, BIGINT) : expression;
  const distance = coerce(offset, isNumberType(key.type) ? key.type : INTERVAL);
  return call((side === 'preceding') === descending ? '+' : '-', key, distance);
}
