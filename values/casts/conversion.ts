import type { SqlError } from '../errors.js';
import { invalidValue } from '../scalars/value-errors.js';
import type { DataType } from '../types/data-type.js';
import { typeName } from '../types/type-names.js';
import type { Value } from '../types/value.js';

/** NULL gives NULL. A value that does not convert throws a `SqlError`. */
export type Converter = (value: Value) => Value;

/** What `converter` returns when there is nothing to do, so that callers can skip the call. */
export const identity: Converter = (value) => value;

export function chain(first: Converter, second: Converter): Converter {
  if (first === identity) return second;
  return second === identity ? first : (value) => second(first(value));
}

export function cannotCast(value: Value, to: DataType, reason?: string): SqlError {
  return invalidValue(value, typeName(to), reason);
}

/** The end of a converter, for a value that is of none of the kinds that it takes. */
export function nullOrRefuse(value: Value, to: DataType): null {
  if (value === null) return null;
  throw cannotCast(value, to);
}

/** A converter from a function over the values, other than NULL, of one known type. */
export function unlessNull(convert: (value: never) => Value): Converter {
  return (value) => (value === null ? null : convert(value as never));
}

export function isReferenceType({ kind }: DataType): boolean {
  return kind === 'regclass' || kind === 'regproc' || kind === 'regtype' || kind === 'regnamespace';
}
