// A NUMERIC is a string of plain digits: no exponent, no plus, no leading zeros, no negative zero.
import { createRequire } from 'node:module';
import type { Decimal } from 'decimal.js';
import { SqlError } from '../errors.js';
import { DECIMAL_NUMBER } from './float.js';
import { invalidValue, valueOutOfRange } from './value-errors.js';

export const MAX_NUMERIC_INTEGER_DIGITS = 131_072;
export const MAX_NUMERIC_SCALE = 16_383;
const LONGEST_NUMERIC = MAX_NUMERIC_INTEGER_DIGITS + MAX_NUMERIC_SCALE + '-.'.length;
const QUOTIENT_DIGITS = 16;

/** decimal.js's numbers for them. To the nearest, halves go away from zero. */
const ROUNDINGS = { truncate: 1, ceiling: 2, floor: 3, nearest: 4 } as const;
const UNLIMITED_DIGITS = 1e9;

let library: Decimal.Constructor | undefined;

/**
 * decimal.js, set to round to `precision` significant digits until it is next asked for. By default
 * it never rounds, which a quotient or a root must not rely on. It is loaded on first use.
 */
function decimals(precision = UNLIMITED_DIGITS): Decimal.Constructor {
  library ??= (createRequire(import.meta.url)('decimal.js') as typeof Decimal).clone({
    rounding: ROUNDINGS.nearest,
  });
  return library.precision === precision ? library : library.set({ precision });
}

const CANONICAL = /^(?:-?[1-9]\d*|0|-0(?=\.0*[1-9]))(?:\.\d+)?$/;

/** Reads any decimal notation and keeps the scale that was written: '+01.50e1' is '15.0'. */
export function parseNumeric(text: string): string {
  if (text.length <= MAX_NUMERIC_SCALE && CANONICAL.test(text)) return text;
  const trimmed = text.trim();
  if (!DECIMAL_NUMBER.test(trimmed)) throw invalidValue(text, 'numeric');
  if (trimmed.length > LONGEST_NUMERIC) throw valueOutOfRange(text, 'numeric');
  const [digits = '', exponent = '0'] = trimmed.split(/e/i);
  const scale = Math.max(0, numericScale(digits) - Number(exponent));
  if (Number(exponent) > MAX_NUMERIC_INTEGER_DIGITS) throw valueOutOfRange(text, 'numeric');
  return format(new (decimals())(trimmed), scale, text);
}

export function numericFromDouble(value: number): string {
  if (!Number.isFinite(value)) throw invalidValue(value, 'numeric');
  return parseNumeric(`${value}`);
}

function format(value: Decimal, scale: number, shown?: string): string {
  if (!value.isFinite() || value.e >= MAX_NUMERIC_INTEGER_DIGITS || scale > MAX_NUMERIC_SCALE) {
    throw valueOutOfRange(shown ?? value.toExponential(6), 'numeric');
  }
  // Rounding first keeps the sign off a result of zero.
  return value.toDecimalPlaces(scale).toFixed(scale);
}

/** The number of digits after the point. */
export function numericScale(value: string): number {
  const point = value.indexOf('.');
  return point < 0 ? 0 : value.length - point - 1;
}

/** The number of digits before the point, where a lone zero is none. */
function integerDigits(value: string): number {
  const start = value.startsWith('-') ? 1 : 0;
  const point = value.indexOf('.');
  return value[start] === '0' ? 0 : (point < 0 ? value.length : point) - start;
}

/** Without zeros at the end of the fraction, so that equal numbers are equal strings. */
export function trimNumeric(value: string): string {
  if (!value.includes('.')) return value;
  let end = value.length;
  while (value[end - 1] === '0') end--;
  return value.slice(0, value[end - 1] === '.' ? end - 1 : end);
}

export function compareNumeric(left: string, right: string): number {
  const isNegative = left.startsWith('-');
  if (isNegative !== right.startsWith('-')) return isNegative ? -1 : 1;
  const [a, b] = isNegative
    ? [trimNumeric(right), trimNumeric(left)]
    : [trimNumeric(left), trimNumeric(right)];
  return integerDigits(a) - integerDigits(b) || (a < b ? -1 : Number(a > b));
}

/** With exactly `scale` digits after the point. A negative scale rounds to tens, hundreds... */
export function roundNumeric(
  value: string,
  scale: number,
  rounding: keyof typeof ROUNDINGS = 'nearest',
): string {
  const present = numericScale(value);
  if (scale === present) return value;
  if (scale > MAX_NUMERIC_SCALE || scale < -MAX_NUMERIC_INTEGER_DIGITS) {
    throw new SqlError('outOfRange', `The scale ${scale} is out of range for type \`numeric\``);
  }
  if (scale > present) return `${value}${present === 0 ? '.' : ''}${'0'.repeat(scale - present)}`;
  return format(
    new (decimals())(value).toNearest(`1e${-scale}`, ROUNDINGS[rounding]),
    Math.max(scale, 0),
  );
}

/** Rounds to the scale of NUMERIC(precision, scale), and refuses what is then too large. */
export function fitNumeric(value: string, precision: number, scale: number): string {
  const rounded = roundNumeric(value, scale);
  if (integerDigits(rounded) <= precision - scale) return rounded;
  throw valueOutOfRange(value, `numeric(${precision}, ${scale})`);
}

export function negateNumeric(value: string): string {
  if (value.startsWith('-')) return value.slice(1);
  return trimNumeric(value) === '0' ? value : `-${value}`;
}

function widerScale(left: string, right: string): number {
  return Math.max(numericScale(left), numericScale(right));
}

export function addNumeric(left: string, right: string): string {
  return format(decimals().add(left, right), widerScale(left, right));
}

export function subtractNumeric(left: string, right: string): string {
  return format(decimals().sub(left, right), widerScale(left, right));
}

export function multiplyNumeric(left: string, right: string): string {
  return format(decimals().mul(left, right), numericScale(left) + numericScale(right));
}

function divisor(value: string): string {
  if (trimNumeric(value) === '0') throw new SqlError('divisionByZero', 'Division by zero');
  return value;
}

/** Has the sign of `left`. */
export function remainderNumeric(left: string, right: string): string {
  return format(decimals().mod(left, divisor(right)), widerScale(left, right));
}

/**
 * Rounds to `digits` significant digits, but never within the whole part or the scale of the
 * operands. An exact quotient keeps the difference of their scales.
 */
export function divideNumeric(left: string, right: string, digits = QUOTIENT_DIGITS): string {
  const wholeDigits = decimals(digits).div(left, divisor(right)).e + 1;
  const precision = Math.max(digits, wholeDigits + widerScale(left, right));
  const quotient = decimals(precision).div(left, right);
  const scale = Math.max(quotient.decimalPlaces(), numericScale(left) - numericScale(right));
  return format(quotient, Math.min(scale, MAX_NUMERIC_SCALE));
}

/** For what has no exact result, such as a root: `compute` rounds to `digits` significant digits. */
export function approximateNumeric(
  digits: number,
  compute: (decimal: Decimal.Constructor) => Decimal,
): string {
  const result = compute(decimals(digits));
  return format(result, Math.min(result.decimalPlaces(), MAX_NUMERIC_SCALE));
}
