import type { Decimal } from 'decimal.js';
import { DOUBLE } from '../../../values/index.js';
import { scalar } from '../definition.js';
import { divisionByZero } from '../operators/arithmetic.js';
import { ARGUMENT_DIGITS, ofNumerics, outsideDomain, unary } from './inexact.js';

const DEGREES_PER_RADIAN = '57.295779513082320876798154814105170332405472466564';
const UNIT_RANGE = 'between -1 and 1';

function ratio(name: string, value: number): number {
  return Math.abs(value) > 1 ? outsideDomain(name, value, UNIT_RANGE) : value;
}

function numericRatio(name: string, value: Decimal): Decimal {
  return value.abs().gt(1) ? outsideDomain(name, value.toString(), UNIT_RANGE) : value;
}

function angle(name: string, value: Decimal): Decimal {
  if (value.e < ARGUMENT_DIGITS) return value;
  return outsideDomain(name, value.toExponential(3), `within ±1e${ARGUMENT_DIGITS}`);
}

function quotient(dividend: Decimal, divisor: Decimal): Decimal {
  return divisor.isZero() ? divisionByZero() : dividend.div(divisor);
}

export const trigonometricFunctions = [
  scalar('pi', 'The constant π.', [{ parameters: [], returns: DOUBLE, run: () => Math.PI }]),
  scalar(
    'degrees',
    'Converts radians to degrees.',
    unary(
      (radians) => radians * (180 / Math.PI),
      (radians) => radians.times(DEGREES_PER_RADIAN),
    ),
  ),
  scalar(
    'radians',
    'Converts degrees to radians.',
    unary(
      (degrees) => degrees * (Math.PI / 180),
      (degrees) => degrees.div(DEGREES_PER_RADIAN),
    ),
  ),
  scalar(
    'sin',
    'The sine of an angle in radians.',
    unary(Math.sin, (x) => angle('sin', x).sin()),
  ),
  scalar(
    'cos',
    'The cosine of an angle in radians.',
    unary(Math.cos, (x) => angle('cos', x).cos()),
  ),
  scalar(
    'tan',
    'The tangent of an angle in radians.',
    unary(Math.tan, (x) => quotient(angle('tan', x).sin(), x.cos())),
  ),
  scalar(
    'cot',
    'The cotangent of an angle in radians.',
    unary(
      (x) => 1 / Math.tan(x),
      (x) => quotient(angle('cot', x).cos(), x.sin()),
    ),
  ),
  scalar(
    'asin',
    'The arcsine, in radians.',
    unary(
      (x) => Math.asin(ratio('asin', x)),
      (x) => numericRatio('asin', x).asin(),
    ),
  ),
  scalar(
    'acos',
    'The arccosine, in radians.',
    unary(
      (x) => Math.acos(ratio('acos', x)),
      (x) => numericRatio('acos', x).acos(),
    ),
  ),
  scalar(
    'atan',
    'The arctangent, in radians.',
    unary(Math.atan, (x) => x.atan()),
  ),
  scalar('atan2', 'The angle of the point (x, y) in radians, given y and then x.', [
    { parameters: [DOUBLE, DOUBLE], returns: DOUBLE, run: Math.atan2 },
    ofNumerics(2, ([y, x], decimal) => decimal.atan2(y!, x!)),
  ]),
];
