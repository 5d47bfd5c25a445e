import {
  BOOLEAN,
  canCast,
  type CastMode,
  converter,
  type DataType,
  NUMERIC,
  parseNumeric,
  sameType,
  SqlError,
  typeName,
} from '../../../values/index.js';
import { type ArgumentType, unifyTypes } from '../../functions/choose-overload.js';
import { constant, type Constant, type Expression } from '../../planner/expression.js';
import { isFlexibleParameter, retypeParameter } from '../parameters.js';

/** A literal such as 0.10 is a double, but keeps its digits in case it meets a NUMERIC. */
export const decimalDigits = new WeakMap<Constant, string>();

export function argumentTypeOf(expression: Expression): ArgumentType {
  const { type } = expression;
  const isOpenLiteral = expression.kind === 'constant' && isTextOrUntyped(type);
  const literal =
    isOpenLiteral && typeof expression.value === 'string' ? expression.value : undefined;
  return { type, flexible: isOpenLiteral || isFlexibleParameter(expression), literal };
}

function isTextOrUntyped(type: DataType): boolean {
  return type.kind === 'array'
    ? isTextOrUntyped(type.element)
    : type.kind === 'text' || type.kind === 'untyped';
}

/** Converts a literal now, so that a bad one is an error even if no row ever needs it. */
export function coerce(input: Expression, type: DataType, mode: CastMode = 'implicit'): Expression {
  const expression = retypeParameter(input, type) ?? input;
  if (mode === 'implicit' && sameType(expression.type, type)) return expression;
  // A quoted literal can be read as any type.
  const effectiveMode =
    mode === 'implicit' && !canCast(expression.type, type, mode) && argumentTypeOf(input).flexible
      ? 'explicit'
      : mode;
  if (!canCast(expression.type, type, effectiveMode)) {
    throw new SqlError(
      'typeMismatch',
      `Cannot cast a value of type ${typeName(expression.type)} to type ${typeName(type)}`,
    );
  }
  if (expression.kind !== 'constant')
    return { kind: 'cast', type, mode: effectiveMode, args: [expression] };
  const digits = type.kind === 'numeric' ? decimalDigits.get(expression) : undefined;
  const source = digits === undefined ? expression : constant(parseNumeric(digits), NUMERIC);
  return constant(converter(source.type, type, effectiveMode)(source.value), type);
}

/** `what` names the expressions in the error: `The results of CASE`. */
export function commonTypeOf(expressions: readonly Expression[], what: string): DataType {
  const type = unifyTypes(expressions.map(argumentTypeOf));
  if (type) return type;
  const names = [...new Set(expressions.map((expression) => typeName(expression.type)))];
  throw new SqlError(
    'typeMismatch',
    `${what} have types that do not go together: ${names.join(', ')}`,
  );
}

export function unify(expressions: readonly Expression[], what: string): Expression[] {
  const type = commonTypeOf(expressions, what);
  return expressions.map((expression) => coerce(expression, type));
}

export function asCondition(expression: Expression, clause: string): Expression {
  const { type, flexible } = argumentTypeOf(expression);
  if (type.kind === 'boolean' || type.kind === 'untyped' || flexible)
    return coerce(expression, BOOLEAN);
  throw new SqlError(
    'typeMismatch',
    `${clause} needs a boolean, not a value of type ${typeName(type)}`,
  );
}
