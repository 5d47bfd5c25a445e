// Where the common type of a comparison's operands would not compare what its writer meant.
import {
  arrayOf,
  DOUBLE,
  innermostType,
  isIntegerType,
  isNumberType,
  NUMERIC,
  REAL,
  sameType,
  TEXT,
} from '../../../values/index.js';
import { asWrittenReal } from '../../functions/operators/comparison.js';
import { constant, type Expression } from '../../planner/expression.js';
import { isOpenParameter } from '../parameters.js';
import { argumentTypeOf, coerce } from './coerce.js';
import { call } from './resolve-call.js';

export function alignOperands(operator: string, operands: readonly Expression[]): Expression[] {
  const firmKinds = new Set(
    operands
      .filter((operand) => !argumentTypeOf(operand).flexible)
      .map(({ type }) => innermostType(type).kind),
  );
  return operands.map((operand) => {
    if (firmKinds.has('real')) return besideReal(operand);
    if (firmKinds.has('text')) return besideText(operand, /^(=|<>)/.test(operator));
    if (firmKinds.has('untyped')) return besideUntyped(operand);
    return operands.some(({ type }) => isIntegerType(type)) ? besideInteger(operand) : operand;
  });
}

/** A REAL column that shows 1.1 should equal the literal 1.1, which as a double it does not. */
function besideReal(operand: Expression): Expression {
  if (operand.type.kind === 'double' && isOpenParameter(operand))
    return call('$as_written_real', operand);
  if (operand.kind !== 'constant' || operand.value === null) return operand;
  if (sameType(operand.type, arrayOf(DOUBLE))) {
    const values = operand.value as readonly (number | null)[];
    return { ...operand, value: values.map((value) => value && asWrittenReal(value)) };
  }
  if (operand.type.kind !== 'double') return operand;
  const value = asWrittenReal(operand.value as number);
  return Number.isFinite(value) && value === Math.fround(value) ? constant(value, REAL) : operand;
}

/** `code = 42` looks for the text '42', and does not fail on the first row that is no number. */
function besideText(operand: Expression, isEquality: boolean): Expression {
  const becomesText = isOpenParameter(operand)
    ? isNumberType(operand.type) || operand.type.kind === 'boolean'
    : isEquality && operand.kind === 'constant' && isIntegerType(operand.type);
  return becomesText ? coerce(operand, TEXT, 'explicit') : operand;
}

/** A list of arguments that holds 1.5 keeps its own type, or that would be cut down to equal 1. */
function besideInteger(operand: Expression): Expression {
  const holdsFractions = isOpenParameter(operand) && sameType(operand.type, arrayOf(DOUBLE));
  return holdsFractions ? coerce(operand, operand.type) : operand;
}

/** A value of an ignored object may be 1.5, which must not be cut down to equal the integer 1. */
function besideUntyped(operand: Expression): Expression {
  if (!isIntegerType(operand.type)) return operand;
  return coerce(operand, operand.type.kind === 'bigint' ? NUMERIC : DOUBLE);
}
