import type { Decimal } from 'decimal.js';
import { DOUBLE, SqlError } from '../../../values/index.js';
import { scalar, type ScalarFunction } from '../definition.js';
import { divisionByZero } from '../operators/arithmetic.js';
import { ofNumerics, outsideDomain, unary } from './inexact.js';

function positive(name: string, value: number): number {
  return value <= 0 ? outsideDomain(name, value, 'positive') : value;
}

function positiveNumeric(name: string, value: Decimal): Decimal {
  return value.lte(0) ? outsideDomain(name, value.toString(), 'positive') : value;
}

function logarithm(value: number, base: number): number {
  if (base === 1) divisionByZero();
  return Math.log(positive('log', value)) / Math.log(positive('log', base));
}

function negativeRoot(): never {
  throw new SqlError('invalidArgument', 'Cannot take the square root of a negative number');
}

function numericPower(base: Decimal, exponent: Decimal): Decimal {
  if (base.isZero() && exponent.lt(0)) divisionByZero();
  if (base.lt(0) && !exponent.isInteger()) {
    throw new SqlError('invalidArgument', 'A negative number has no fractional powers');
  }
  return base.pow(exponent);
}

export const powerFunctions: ScalarFunction[] = [
  scalar(
    'power',
    '`a ^ b` raises a to the power of b.',
    [
      { parameters: [DOUBLE, DOUBLE], returns: DOUBLE, run: Math.pow },
      ofNumerics(2, ([base, exponent]) => numericPower(base!, exponent!)),
    ],
    { aliases: ['^', 'pow'] },
  ),
  scalar(
    'sqrt',
    'The square root.',
    unary(
      (value) => (value < 0 ? negativeRoot() : Math.sqrt(value)),
      (value) => (value.lt(0) ? negativeRoot() : value.sqrt()),
    ),
  ),
  scalar(
    'cbrt',
    'The cube root.',
    unary(Math.cbrt, (value) => value.cbrt()),
  ),
  scalar(
    'exp',
    "Euler's number raised to a power.",
    unary(Math.exp, (value) => value.exp()),
  ),
  scalar(
    'ln',
    'The natural logarithm.',
    unary(
      (value) => Math.log(positive('ln', value)),
      (value) => positiveNumeric('ln', value).ln(),
    ),
  ),
  scalar(
    'log',
    'The logarithm to base 10.',
    unary(
      (value) => Math.log10(positive('log', value)),
      (value) => positiveNumeric('log', value).log(),
    ),
    { aliases: ['log10'] },
  ),
  scalar('log', 'The logarithm of the first number to the base of the second.', [
    { parameters: [DOUBLE, DOUBLE], returns: DOUBLE, run: logarithm },
  ]),
];
