// A NUMERIC is a string of plain digits: no exponent, no plus, no leading zeros, no negative zero.
import { Decimal } from 'decimal.js';
import { SqlError } from '../errors.js';
import { DECIMAL_NUMBER } from './float.js';
import { invalidValue, valueOutOfRange } from './value-errors.js';

export const MAX_NUMERIC_INTEGER_DIGITS = 131_072;
export const MAX_NUMERIC_SCALE = 16_383;
const QUOTIENT_DIGITS = 16;

/** Its sums and products are never rounded. A quotient or a root would never end: do not ask. */
const Exact = Decimal.clone({ precision: 1e9, rounding: Decimal.ROUND_HALF_UP });
const Rounded = Decimal.clone({ rounding: Decimal.ROUND_HALF_UP });

const ROUNDINGS = {
  /** Halves go away from zero. */
  nearest: Decimal.ROUND_HALF_UP,
  truncate: Decimal.ROUND_DOWN,
  floor: Decimal.ROUND_FLOOR,
  ceiling: Decimal.ROUND_CEIL,
};

const CANONICAL = /^(?:-?[1-9]\d*|0|-0(?=\.0*[1-9]))(?:\.\d+)?$/;

/** Reads any decimal notation and keeps the scale that was written: '+01.50e1' is '15.0'. */
export function parseNumeric(text: string): string {
  if (text.length <= MAX_NUMERIC_SCALE && CANONICAL.test(text)) return text;
  const trimmed = text.trim();
  if (!DECIMAL_NUMBER.test(trimmed)) throw invalidValue(text, 'numeric');
  const [digits = '', exponent = '0'] = trimmed.split(/e/i);
  const scale = Math.max(0, numericScale(digits) - Number(exponent));
  if (Number(exponent) > MAX_NUMERIC_INTEGER_DIGITS) throw valueOutOfRange(text, 'numeric');
  return format(new Exact(trimmed), scale, text);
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
  return format(new Exact(value).toNearest(`1e${-scale}`, ROUNDINGS[rounding]), Math.max(scale, 0));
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
  return format(Exact.add(left, right), widerScale(left, right));
}

export function subtractNumeric(left: string, right: string): string {
  return format(Exact.sub(left, right), widerScale(left, right));
}

export function multiplyNumeric(left: string, right: string): string {
  return format(Exact.mul(left, right), numericScale(left) + numericScale(right));
}

function divisor(value: string): string {
  if (trimNumeric(value) === '0') throw new SqlError('divisionByZero', 'Division by zero');
  return value;
}

/** Has the sign of `left`. */
export function remainderNumeric(left: string, right: string): string {
  return format(Exact.mod(left, divisor(right)), widerScale(left, right));
}

/**
 * Rounds to `digits` significant digits, but never within the whole part or the scale of the
 * operands. An exact quotient keeps the difference of their scales.
 */
export function divideNumeric(left: string, right: string, digits = QUOTIENT_DIGITS): string {
  const wholeDigits = Rounded.set({ precision: digits }).div(left, divisor(right)).e + 1;
  const precision = Math.max(digits, wholeDigits + widerScale(left, right));
  const quotient = Rounded.set({ precision }).div(left, right);
  const scale = Math.max(quotient.decimalPlaces(), numericScale(left) - numericScale(right));
  return format(quotient, Math.min(scale, MAX_NUMERIC_SCALE));
}

/** For what has no exact result, such as a root: `compute` rounds to `digits` significant digits. */
export function approximateNumeric(
  digits: number,
  compute: (decimal: Decimal.Constructor) => Decimal,
): string {
  const result = compute(Rounded.set({ precision: digits }));
  return format(result, Math.min(result.decimalPlaces(), MAX_NUMERIC_SCALE));
}
