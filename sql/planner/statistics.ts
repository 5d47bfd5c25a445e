// What the segments say of a column's values, and what follows from that for conditions.
import { memoize } from '../memoize.js';
import { type Call, type Expression, functionName, isCallOf, isInvariant } from './expression.js';
import { childrenOf } from './plan-tree.js';
import type { ColumnEstimate, Plan, Projection } from './plan.js';
import { type Comparison, MIRRORED } from './restrictions.js';

const EQUALITY_SELECTIVITY = 0.1;
const OTHER_SELECTIVITY = 0.4;
/** Rows that are newer than the segments may lie beyond their bounds. */
const MIN_RANGE_SELECTIVITY = 0.001;

/** By the ID of a plan's column. */
export type Estimates = ReadonlyMap<number, ColumnEstimate>;

/** For the columns of a node that are a table's, perhaps under another name. */
export const estimatesOf = memoize((plan: Plan): Estimates => {
  const renamed = (projections: readonly Projection[], input: Plan): Estimates =>
    new Map(
      projections.flatMap(({ column, expression }) => {
        const estimate = estimateFor(expression, estimatesOf(input));
        return estimate ? [[column.id, estimate] as const] : [];
      }),
    );
  switch (plan.kind) {
    case 'scan':
      return new Map(
        plan.columns.flatMap(({ column, estimate }) => (estimate ? [[column.id, estimate]] : [])),
      );
    case 'supplied':
      return new Map(plan.expected?.estimates);
    case 'project':
      return renamed(plan.projections, plan.input);
    case 'aggregate':
      return plan.phase === 'final' ? estimatesOf(plan.input) : renamed(plan.keys, plan.input);
    default:
      return new Map(childrenOf(plan).flatMap((child) => [...estimatesOf(child)]));
  }
});

export function estimateFor(
  expression: Expression,
  estimates: Estimates,
): ColumnEstimate | undefined {
  if (expression.kind === 'cast') return estimateFor(expression.args[0]!, estimates);
  return expression.kind === 'column' ? estimates.get(expression.id) : undefined;
}

/** The share of rows for which a condition holds. Columns are taken to be independent. */
export function selectivityOf(condition: Expression, estimates: Estimates): number {
  switch (condition.kind) {
    case 'constant':
      return condition.value === true ? 1 : 0;
    case 'and':
      return selectivityOfAll(condition.args, estimates);
    case 'or':
      return (
        1 - condition.args.reduce((rest, part) => rest * (1 - selectivityOf(part, estimates)), 1)
      );
    case 'isNull':
      return estimateFor(condition.args[0]!, estimates)?.nullShare ?? EQUALITY_SELECTIVITY;
    case 'call':
      return isCallOf(condition, 'not')
        ? 1 - selectivityOf(condition.args[0]!, estimates)
        : selectivityOfCall(condition, estimates);
    default:
      return OTHER_SELECTIVITY;
  }
}

/** The bounds on one column are not independent: together they leave one span of its range. */
function selectivityOfAll(conditions: readonly Expression[], estimates: Estimates): number {
  const spans = new Map<ColumnEstimate, Span>();
  let share = 1;
  for (const condition of conditions) {
    const test = condition.kind === 'call' ? columnTestOf(condition, estimates) : undefined;
    const span = test && spanOf(test);
    if (span) {
      const { from, to } = spans.get(test.estimate) ?? span;
      spans.set(test.estimate, { from: Math.max(from, span.from), to: Math.min(to, span.to) });
    } else {
      share *= selectivityOf(condition, estimates);
    }
  }
  for (const [estimate, span] of spans) share *= shareWithin(span, estimate);
  return share;
}

function selectivityOfCall(call: Call, estimates: Estimates): number {
  const guess = functionName(call).startsWith('=') ? EQUALITY_SELECTIVITY : OTHER_SELECTIVITY;
  const test = columnTestOf(call, estimates);
  if (!test) return guess;
  const { estimate, operator, operand } = test;
  const present = 1 - estimate.nullShare;
  const shareOfValues = (count: number): number =>
    present * Math.min(1, count / Math.max(1, estimate.distinctCount));
  if (operator === '=') return shareOfValues(1);
  if (operator === '<>') return present - shareOfValues(1);
  if (operator === '= any' && operand.kind === 'constant' && Array.isArray(operand.value))
    return shareOfValues(operand.value.length);
  const span = spanOf(test);
  return span ? shareWithin(span, estimate) : guess;
}

/** `column OPERATOR operand`, where the operand is the same for all rows. */
interface ColumnTest {
  readonly estimate: ColumnEstimate;
  readonly operator: string;
  readonly operand: Expression;
}

function columnTestOf(call: Call, estimates: Estimates): ColumnTest | undefined {
  const [left, right] = call.args;
  if (!left || !right) return undefined;
  const name = functionName(call);
  const isMirrored = Object.hasOwn(MIRRORED, name) && isInvariant(left);
  const [subject, operand] = isMirrored ? [right, left] : [left, right];
  const estimate = estimateFor(subject, estimates);
  const operator = isMirrored ? MIRRORED[name as Comparison] : name;
  return estimate && isInvariant(operand) ? { estimate, operator, operand } : undefined;
}

/** A part of a column's range, in which 0 is its least value and 1 its greatest. */
interface Span {
  readonly from: number;
  readonly to: number;
}

function spanOf({ estimate: { range }, operator, operand }: ColumnTest): Span | undefined {
  if (!range || !/^[<>]=?$/.test(operator) || operand.kind !== 'constant') return undefined;
  const { value } = operand;
  if (typeof value !== 'number' && typeof value !== 'bigint') return undefined;
  const position = (Number(value) - range.min) / (range.max - range.min);
  if (Number.isNaN(position)) return undefined;
  const edge = Math.min(1, Math.max(0, position));
  return operator.startsWith('<') ? { from: 0, to: edge } : { from: edge, to: 1 };
}

function shareWithin({ from, to }: Span, { nullShare }: ColumnEstimate): number {
  return (1 - nullShare) * Math.max(MIN_RANGE_SELECTIVITY, to - from);
}
