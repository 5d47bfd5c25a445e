import type { Expression, NamedType } from '../ast/index.js';
import { SqlParser } from '../generated/SqlParser.js';

const NULL: Expression = { kind: 'null' };
const TRUE: Expression = { kind: 'boolean', value: true };
const FALSE: Expression = { kind: 'boolean', value: false };

/** The literal or parameter that a token is, if it is one. */
export function constantOf(type: number, value: string): Expression | undefined {
  switch (type) {
    case SqlParser.IntegerLiteral:
      return { kind: 'number', text: value, integer: true };
    case SqlParser.DecimalLiteral:
      return { kind: 'number', text: value, integer: false };
    case SqlParser.StringLiteral:
      return { kind: 'string', value };
    case SqlParser.Parameter:
      return { kind: 'parameter', index: Number(value) };
    case SqlParser.BitStringLiteral:
      return { kind: 'bitString', bits: value };
    case SqlParser.NULL:
      return NULL;
    case SqlParser.TRUE:
      return TRUE;
    case SqlParser.FALSE:
      return FALSE;
    default:
      return undefined;
  }
}

/** A sign becomes part of a number, or the least BIGINT could not be written. */
export function negated(operand: Expression): Expression {
  return operand.kind === 'number' && !operand.text.startsWith('-')
    ? { kind: 'number', text: `-${operand.text}`, integer: operand.integer }
    : { kind: 'unary', operator: '-', operand };
}

export function oneWordType(name: string): NamedType {
  return { kind: 'named', schema: undefined, name, quoted: false, parameters: [] };
}
