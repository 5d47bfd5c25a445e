import { SqlError } from '../../../values/index.js';
import { parseStatements, type Statement } from '../index.js';

export function statementOf(text: string): Statement {
  return parseStatements(text)[0]!.statement;
}

export function errorOf(text: string): SqlError {
  try {
    parseStatements(text);
  } catch (error) {
    if (error instanceof SqlError) return error;
    throw error;
  }
  throw new Error(`This parsed, but should not have: ${text.slice(0, 200)}`);
}

export const name = (...parts: string[]) => ({ kind: 'name', parts });
export const string = (value: string) => ({ kind: 'string', value });
export const integer = (value: number) => ({ kind: 'number', text: String(value), integer: true });
