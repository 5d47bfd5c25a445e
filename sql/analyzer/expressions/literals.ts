import {
  BIGINT,
  BOOLEAN,
  DOUBLE,
  INTEGER,
  INTERVAL,
  isInt64,
  narrowInteger,
  NUMERIC,
  parseInterval,
  parseNumeric,
  TEXT,
  UNTYPED,
  wellFormed,
} from '../../../values/index.js';
import type * as syntax from '../../parser/index.js';
import { constant, type Constant } from '../../planner/expression.js';
import { decimalDigits } from './coerce.js';

export const NULL = constant(null, UNTYPED);

export function analyzeLiteral(literal: syntax.Literal): Constant {
  switch (literal.kind) {
    case 'null':
      return NULL;
    case 'boolean':
      return constant(literal.value, BOOLEAN);
    case 'string':
      return constant(wellFormed(literal.value), TEXT);
    case 'bitString':
      return constant(literal.bits, { kind: 'bit', length: literal.bits.length });
    case 'interval':
      return constant(parseInterval(literal.value, literal.from, literal.to), INTERVAL);
    case 'number':
      return literal.integer ? integerLiteral(literal.text) : decimalLiteral(literal.text);
  }
}

/** Of the smallest type, from INTEGER up, that holds it. */
function integerLiteral(text: string): Constant {
  const value = Number(text) + 0;
  if ((value | 0) === value) return constant(value, INTEGER);
  const exact = BigInt(text);
  return isInt64(exact)
    ? constant(narrowInteger(exact), BIGINT)
    : constant(parseNumeric(text), NUMERIC);
}

function decimalLiteral(text: string): Constant {
  const value = Number(text);
  if (!Number.isFinite(value)) return constant(parseNumeric(text), NUMERIC);
  const literal = constant(value, DOUBLE);
  decimalDigits.set(literal, text);
  return literal;
}
