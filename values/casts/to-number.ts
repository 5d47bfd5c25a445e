import { formatDouble, formatReal, parseDouble, roundToReal } from '../scalars/float.js';
import { checkedInt64, parseInteger, truncateToInt64 } from '../scalars/integer.js';
import {
  fitNumeric,
  numericFromDouble,
  numericScale,
  parseNumeric,
  roundNumeric,
  trimNumeric,
} from '../scalars/numeric.js';
import { valueOutOfRange } from '../scalars/value-errors.js';
import {
  BOOLEAN,
  type DataType,
  DOUBLE,
  isInstantType,
  isIntegerType,
  NUMERIC,
  REAL,
} from '../types/data-type.js';
import { type CastMode, typePrecedence } from '../types/resolution.js';
import type { ObjectReference, Value } from '../types/value.js';
import {
  cannotCast,
  chain,
  type Converter,
  identity,
  isReferenceType,
  nullOrRefuse,
  unlessNull,
} from './conversion.js';

const BOOLEANS = new Map([
  ...['t', 'true', 'y', 'yes', 'on', '1'].map((word) => [word, true] as const),
  ...['f', 'false', 'n', 'no', 'off', '0'].map((word) => [word, false] as const),
]);

export function toBoolean(from: DataType): Converter {
  return from.kind === 'numeric'
    ? unlessNull((value: string) => /^[\d.]*[1-9]/.test(value))
    : anyToBoolean;
}

function anyToBoolean(value: Value): Value {
  if (typeof value === 'boolean') return value;
  if (typeof value === 'number' || typeof value === 'bigint') return value > 0;
  if (typeof value !== 'string') return nullOrRefuse(value, BOOLEAN);
  const result = BOOLEANS.get(value) ?? BOOLEANS.get(value.trim().toLowerCase());
  if (result === undefined) throw cannotCast(value, BOOLEAN);
  return result;
}

const INTEGER_BITS = { byte: 8, smallint: 16, integer: 32 };

/** A fraction is dropped, as in CrateDB. */
export function toInteger(from: DataType, to: DataType, mode: CastMode): Converter {
  if (isIntegerType(from) && typePrecedence(from) <= typePrecedence(to)) return identity;
  if (isInstantType(from) && to.kind === 'bigint') return identity;
  if (isReferenceType(from)) return unlessNull(([oid]: ObjectReference) => oid);
  const convert = to.kind === 'bigint' ? anyToBigint(to) : anyToSmallInteger(to);
  if (from.kind === 'numeric') return chain(dropNumericFraction, convert);
  const takesBooleans = from.kind === 'boolean' || (from.kind === 'untyped' && mode === 'explicit');
  return takesBooleans ? (value) => convert(typeof value === 'boolean' ? +value : value) : convert;
}

export const dropNumericFraction = unlessNull((value: string) =>
  roundNumeric(value, 0, 'truncate'),
);

function anyToSmallInteger(to: DataType): Converter {
  const name = to.kind as keyof typeof INTEGER_BITS;
  const limit = 2 ** (INTEGER_BITS[name] - 1);
  return (value) => {
    const number = typeof value === 'string' ? parseInteger(value, name) : value;
    if (typeof number === 'number' && number > -limit - 1 && number < limit) return number | 0;
    if (typeof number !== 'number' && typeof number !== 'bigint') return nullOrRefuse(value, to);
    if (number >= -limit && number < limit) return Number(number);
    throw valueOutOfRange(value, name);
  };
}

function anyToBigint(to: DataType): Converter {
  return (value) => {
    if (typeof value === 'number') return truncateToInt64(value);
    if (typeof value === 'string') return parseInteger(value);
    return typeof value === 'bigint' ? checkedInt64(value) : nullOrRefuse(value, to);
  };
}

export function toDouble(from: DataType): Converter {
  const isExact = from.kind === 'real' || (isIntegerType(from) && from.kind !== 'bigint');
  return isExact ? identity : anyToDouble;
}

function anyToDouble(value: Value): Value {
  if (typeof value === 'number') return value;
  if (typeof value === 'string') return parseDouble(value);
  return typeof value === 'bigint' ? parseDouble(`${value}`) : nullOrRefuse(value, DOUBLE);
}

export function toReal(from: DataType): Converter {
  return from.kind === 'byte' || from.kind === 'smallint' ? identity : anyToReal;
}

function anyToReal(value: Value): Value {
  if (typeof value === 'number') return roundToReal(value);
  if (typeof value !== 'string' && typeof value !== 'bigint') return nullOrRefuse(value, REAL);
  return roundToReal(parseDouble(value.toString(), 'real'));
}

export function toNumeric(
  from: DataType,
  { precision, scale = 0 }: Extract<DataType, { kind: 'numeric' }>,
  mode: CastMode,
): Converter {
  if (precision === undefined) return exactNumeric(from);
  // An operand is written as the column would hold it, if that loses nothing.
  const fit = (value: string): string =>
    mode === 'implicit'
      ? roundNumeric(value, Math.max(scale, numericScale(trimNumeric(value))))
      : fitNumeric(value, precision, scale);
  return chain(exactNumeric(from), unlessNull(fit));
}

function exactNumeric(from: DataType): Converter {
  if (from.kind === 'numeric') return identity;
  // Through the float's text, so 0.1 is not its binary expansion and 1.0 keeps its scale.
  if (from.kind === 'double')
    return unlessNull((value: number) => parseNumeric(formatDouble(value)));
  if (from.kind !== 'real') return anyToNumeric;
  return unlessNull((value: number) => parseNumeric(formatReal(value)));
}

function anyToNumeric(value: Value): Value {
  if (typeof value === 'string') return parseNumeric(value);
  if (typeof value === 'number') return numericFromDouble(value);
  return typeof value === 'bigint' ? parseNumeric(`${value}`) : nullOrRefuse(value, NUMERIC);
}
