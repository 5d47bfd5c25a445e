import { type Int64, narrowInteger } from '../types/value.js';
import { invalidValue, valueOutOfRange } from './value-errors.js';

export const MIN_INT64 = -(2n ** 63n);
export const MAX_INT64 = 2n ** 63n - 1n;

const ZERO = 0x30;
const MINUS = 0x2d;
const ALWAYS_SAFE_DIGITS = 15;
const MAX_INT64_DIGITS = 19;

export function isInt64(value: bigint): boolean {
  return value >= MIN_INT64 && value <= MAX_INT64;
}

/** The form that `Int64` requires. Past 64 bits it throws, in the name of `type`. */
export function checkedInt64(value: bigint, type = 'bigint'): Int64 {
  if (!isInt64(value)) throw valueOutOfRange(value, type);
  return narrowInteger(value);
}

/** Drops the fraction. NaN and what lies past 64 bits are out of range for `type`. */
export function truncateToInt64(value: number, type = 'bigint'): Int64 {
  const whole = Math.trunc(value);
  // Adding zero turns -0 into 0.
  if (Math.abs(whole) <= Number.MAX_SAFE_INTEGER) return whole + 0;
  if (whole >= -(2 ** 63) && whole < 2 ** 63) return BigInt(whole);
  throw valueOutOfRange(value, type);
}

/** Reads digits with an optional sign and space around them. Errors name `type`. */
export function parseInteger(text: string, type = 'bigint'): Int64 {
  const value = parsePlainInteger(text);
  return Number.isNaN(value) ? parseAnyInteger(text, type) : value;
}

/** Reads up to fifteen digits with an optional minus, and gives NaN for all else. */
export function parsePlainInteger(text: string): number {
  const { length } = text;
  const start = text.charCodeAt(0) === MINUS ? 1 : 0;
  if (length === start || length - start > ALWAYS_SAFE_DIGITS) return NaN;
  let value = 0;
  for (let at = start; at < length; at++) {
    const digit = text.charCodeAt(at) - ZERO;
    if (digit < 0 || digit > 9) return NaN;
    value = value * 10 + digit;
  }
  return start === 0 ? value : 0 - value;
}

function parseAnyInteger(text: string, type: string): Int64 {
  const trimmed = text.trim();
  if (!/^[+-]?\d+$/.test(trimmed)) throw invalidValue(text, type);
  if (
    trimmed.length > MAX_INT64_DIGITS &&
    trimmed.replace(/^[+-]?0*/, '').length > MAX_INT64_DIGITS
  ) {
    throw valueOutOfRange(text, type);
  }
  return checkedInt64(BigInt(trimmed), type);
}
