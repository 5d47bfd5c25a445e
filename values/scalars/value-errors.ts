import { SqlError } from '../errors.js';
import { isValueArray, type Value } from '../types/value.js';
import { wellFormed } from './text.js';

const SHOWN_LENGTH = 60;

/** The start of a value for a message, made quickly however large or deep the value is. */
export function describeValue(value: Value): string {
  const text = typeof value === 'string' ? value : sketch(value, SHOWN_LENGTH);
  return wellFormed(text.length > SHOWN_LENGTH ? `${text.slice(0, SHOWN_LENGTH)}...` : text);
}

function sketch(value: Value, room: number): string {
  if (typeof value === 'string') return JSON.stringify(value.slice(0, SHOWN_LENGTH));
  if (value === null || typeof value !== 'object') return String(value);
  const isArray = isValueArray(value);
  let text = '';
  for (const [key, element] of isArray ? value.entries() : Object.entries(value)) {
    if (text.length >= room) break;
    text += `${text && ', '}${isArray ? '' : `${sketch(key, room)}: `}`;
    text += sketch(element ?? null, room - text.length - 1);
  }
  return isArray ? `[${text}]` : `{${text}}`;
}

export function invalidValue(value: Value, type: string, reason?: string): SqlError {
  const message = `Cannot cast value \`${describeValue(value)}\` to type \`${type}\``;
  return new SqlError('invalidCast', reason === undefined ? message : `${message}: ${reason}`);
}

export function valueOutOfRange(value: Value, type: string): SqlError {
  return new SqlError(
    'outOfRange',
    `Value \`${describeValue(value)}\` is out of range for type \`${type}\``,
  );
}
