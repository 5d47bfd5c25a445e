import { invalidValue, valueOutOfRange } from './value-errors.js';

const ZERO = 0x30;
const MINUS = 0x2d;
const POINT = 0x2e;
const EXACT_DIGITS = 15;
const ALWAYS_FINITE_DIGITS = 308;
const POWERS_OF_TEN = Float64Array.from({ length: EXACT_DIGITS + 1 }, (_, n) => Number(`1e${n}`));
const SMALLEST_NORMAL_REAL = 2 ** -126;

/** A number in decimal notation, with an optional exponent. */
export const DECIMAL_NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

/** Reads a decimal number, NaN or an infinity, with space around it. Errors name `type`. */
export function parseDouble(text: string, type = 'double precision'): number {
  const { length } = text;
  const start = text.charCodeAt(0) === MINUS ? 1 : 0;
  if (length > ALWAYS_FINITE_DIGITS) return parseAnyDouble(text, type);
  let digits = 0;
  let point = -1;
  for (let at = start; at < length; at++) {
    const code = text.charCodeAt(at);
    if (code >= ZERO && code <= ZERO + 9) digits = digits * 10 + (code - ZERO);
    else if (code === POINT && point < 0) point = at;
    else return parseAnyDouble(text, type);
  }
  if (length - start === (point < 0 ? 0 : 1)) throw invalidValue(text, type);
  if (length - start > EXACT_DIGITS) return Number(text);
  // Both operands are exact, so the one rounding of the division gives the nearest double.
  const value = point < 0 ? digits : digits / POWERS_OF_TEN[length - point - 1]!;
  return start === 0 ? value : -value;
}

function parseAnyDouble(text: string, type: string): number {
  const trimmed = text.trim();
  if (DECIMAL_NUMBER.test(trimmed)) {
    const value = Number(trimmed);
    if (!Number.isFinite(value)) throw valueOutOfRange(text, type);
    return value;
  }
  if (/^[+-]?inf(?:inity)?$/i.test(trimmed)) return trimmed.startsWith('-') ? -Infinity : Infinity;
  if (/^nan$/i.test(trimmed)) return NaN;
  throw invalidValue(text, type);
}

/** The nearest REAL. A finite number that would become infinite is out of range. */
export function roundToReal(value: number): number {
  const real = Math.fround(value);
  if (!Number.isFinite(real) && Number.isFinite(value)) throw valueOutOfRange(value, 'real');
  return real;
}

/** The double with the fewest digits that rounds to this REAL: 0.1 for 0.10000000149011612. */
export function shortestReal(real: number): number {
  if (real === 0 || !Number.isFinite(real)) return real;
  if (isWrittenPlainly(real)) {
    // The common case is done in arithmetic, which is several times faster than through text.
    for (const power of POWERS_OF_TEN) {
      const candidate = (Math.sign(real) * Math.round(Math.abs(real) * power)) / power;
      if (Math.fround(candidate) === real) return candidate;
    }
  }
  // A normal REAL holds any six digits, so a shorter form shows up there with zeros at its end.
  for (let digits = Math.abs(real) < SMALLEST_NORMAL_REAL ? 2 : 6; digits <= 9; digits++) {
    const candidate = Number(real.toPrecision(digits));
    if (Math.fround(candidate) === real) return candidate;
  }
  return real;
}

function isWrittenPlainly(value: number): boolean {
  return Math.abs(value) >= 1e-3 && Math.abs(value) < 1e7;
}

/** As Java and so CrateDB write it: 1.0, 0.001, 1.0E-4, 1.0E7, NaN, -Infinity. */
export function formatDouble(value: number): string {
  if (isWrittenPlainly(value)) return Number.isInteger(value) ? `${value}.0` : `${value}`;
  if (value === 0) return Object.is(value, -0) ? '-0.0' : '0.0';
  if (!Number.isFinite(value)) return `${value}`;
  const [digits, exponent] = value.toExponential().split('e') as [string, string];
  return `${digits}${digits.includes('.') ? '' : '.0'}E${Number(exponent)}`;
}

export function formatReal(real: number): string {
  return formatDouble(shortestReal(real));
}
