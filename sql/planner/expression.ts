import { BOOLEAN, type CastMode, type DataType, typeKey, type Value } from '../../values/index.js';
import { entryByKey } from '../functions/registry.js';
import { memoize } from '../memoize.js';

/** A column of some plan node. Its ID is unique within the statement; its name is for people. */
export interface Column {
  readonly kind: 'column';
  readonly type: DataType;
  readonly id: number;
  readonly name: string;
}

export interface Constant {
  readonly kind: 'constant';
  readonly type: DataType;
  readonly value: Value;
}

/** A value that is set before the plan runs: an argument, a subquery's result, an outer column. */
export interface Parameter {
  readonly kind: 'parameter';
  readonly type: DataType;
  readonly slot: number;
}

export interface Call {
  readonly kind: 'call';
  readonly type: DataType;
  /** The registry's key for the overload. */
  readonly key: string;
  readonly args: readonly Expression[];
}

export interface Cast {
  readonly kind: 'cast';
  readonly type: DataType;
  readonly mode: CastMode | 'try';
  readonly args: readonly Expression[];
}

/**
 * The forms that the compiler writes itself, since they evaluate only some of their arguments or
 * look at NULLs. The arguments of `case` are pairs of condition and result, and then the default.
 */
export interface Form {
  readonly kind: 'and' | 'or' | 'case' | 'coalesce' | 'isNull';
  readonly type: DataType;
  readonly args: readonly Expression[];
}

/** A typed expression, as plain data. All conversions in it are explicit. */
export type Expression = Column | Constant | Parameter | Call | Cast | Form;

export function constant(value: Value, type: DataType): Constant {
  return { kind: 'constant', type, value };
}

export const TRUE = constant(true, BOOLEAN);
export const FALSE = constant(false, BOOLEAN);

export function isConstant(expression: Expression, value: Value): boolean {
  return expression.kind === 'constant' && expression.value === value;
}

export function isNull(operand: Expression): Expression {
  return { kind: 'isNull', type: BOOLEAN, args: [operand] };
}

export function not(operand: Expression): Expression {
  return { kind: 'call', type: BOOLEAN, key: 'not(boolean)', args: [operand] };
}

/** The operands must be of one type. */
export function compare(operator: string, left: Expression, right: Expression): Call {
  return { kind: 'call', type: BOOLEAN, key: `${operator}(T,T)`, args: [left, right] };
}

export function isAnyOf(operand: Expression, array: Expression): Call {
  return { kind: 'call', type: BOOLEAN, key: '= any(T,T[])', args: [operand, array] };
}

export function junction(kind: 'and' | 'or', operands: readonly Expression[]): Expression {
  const args = operands.flatMap((operand) => (operand.kind === kind ? operand.args : [operand]));
  if (args.length > 1) return { kind, type: BOOLEAN, args };
  return args[0] ?? (kind === 'and' ? TRUE : FALSE);
}

export function conjunctsOf(condition: Expression): readonly Expression[] {
  if (isConstant(condition, true)) return [];
  return condition.kind === 'and' ? condition.args : [condition];
}

export function functionName(call: { readonly key: string }): string {
  return entryByKey(call.key).definition.name;
}

/** The name is part of the narrowed type, so that a false result still leaves room for a call. */
export function isCallOf<Name extends string>(
  expression: Expression,
  name: Name,
): expression is Call & { readonly key: `${Name}(${string}` } {
  return expression.kind === 'call' && functionName(expression) === name;
}

export function argumentsOf(expression: Expression): readonly Expression[] {
  return 'args' in expression ? expression.args : [];
}

/** The same object if no argument changed. */
export function mapArguments(
  expression: Expression,
  change: (argument: Expression) => Expression,
): Expression {
  if (!('args' in expression)) return expression;
  const args = expression.args.map((argument) => change(argument));
  return args.every((argument, index) => argument === expression.args[index])
    ? expression
    : { ...expression, args };
}

/** Replaces the outermost parts for which there is a replacement. */
export function replaceParts(
  expression: Expression,
  replacementFor: (part: Expression) => Expression | undefined,
): Expression {
  return (
    replacementFor(expression) ??
    mapArguments(expression, (argument) => replaceParts(argument, replacementFor))
  );
}

export function substitute(
  expression: Expression,
  byColumnId: ReadonlyMap<number, Expression>,
): Expression {
  return replaceParts(expression, (part) =>
    part.kind === 'column' ? byColumnId.get(part.id) : undefined,
  );
}

export function containsPart(expression: Expression, test: (part: Expression) => boolean): boolean {
  return test(expression) || argumentsOf(expression).some((part) => containsPart(part, test));
}

export function forEachPart(expression: Expression, visit: (part: Expression) => void): void {
  visit(expression);
  for (const argument of argumentsOf(expression)) forEachPart(argument, visit);
}

/** Each once, in the order of first use. */
export function columnsOf(expressions: readonly Expression[]): Column[] {
  const columns = new Map<number, Column>();
  for (const expression of expressions) {
    forEachPart(expression, (part) => {
      if (part.kind === 'column') columns.set(part.id, part);
    });
  }
  return [...columns.values()];
}

export function idsOf(columns: readonly Column[]): Set<number> {
  return new Set(columns.map(({ id }) => id));
}

export function usesOnly(expression: Expression, ids: ReadonlySet<number>): boolean {
  return !containsPart(expression, (part) => part.kind === 'column' && !ids.has(part.id));
}

export function volatilityOf(part: Expression): 'stable' | 'volatile' | undefined {
  if (part.kind !== 'call') return undefined;
  const { definition } = entryByKey(part.key);
  return definition.kind === 'scalar' ? definition.volatility : undefined;
}

// These are asked of every part of an expression in turn, so they remember their answers.
export const isVolatile = memoize(
  (expression: Expression): boolean =>
    volatilityOf(expression) === 'volatile' || argumentsOf(expression).some(isVolatile),
);

const readsColumn = memoize(
  (expression: Expression): boolean =>
    expression.kind === 'column' || argumentsOf(expression).some(readsColumn),
);

/** Whether it has one value for all rows of a run. */
export function isInvariant(expression: Expression): boolean {
  return !readsColumn(expression) && !isVolatile(expression);
}

/** A string that is equal for expressions of equal structure. */
export const expressionKey = memoize(describe);

function describe(expression: Expression): string {
  const args = argumentsOf(expression).map(expressionKey).join();
  switch (expression.kind) {
    case 'column':
      return `#${expression.id}`;
    case 'parameter':
      return `$${expression.slot}`;
    case 'constant':
      return `${JSON.stringify(expression.value, exactNumbers)}::${typeKey(expression.type)}`;
    case 'call':
      return `${expression.key}(${args})`;
    case 'cast':
      return `${expression.mode} ${typeKey(expression.type)}(${args})`;
    default:
      return `${expression.kind}(${args})`;
  }
}

function exactNumbers(_key: string, value: unknown): unknown {
  const inexact =
    typeof value === 'bigint' || (typeof value === 'number' && !Number.isFinite(value));
  return inexact ? { number: String(value) } : value;
}
