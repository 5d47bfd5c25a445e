// Overloads of the functions whose results are rounded, for doubles and for NUMERICs.
import type { Decimal } from 'decimal.js';
import {
  approximateNumeric,
  describeValue,
  DOUBLE,
  NUMERIC,
  SqlError,
} from '../../../values/index.js';
import type { ScalarOverload } from '../definition.js';

/** Those of IEEE 754's decimal128, as in CrateDB. */
export const INEXACT_DIGITS = 34;
/** decimal.js knows a thousand digits of π, and needs about as many as its argument has. */
export const ARGUMENT_DIGITS = 400;

export function outsideDomain(name: string, value: number | string, domain: string): never {
  throw new SqlError(
    'invalidArgument',
    `${name} is not defined for ${describeValue(value)}: its argument must be ${domain}`,
  );
}

/** `compute` also gets the class of its arguments, for constants. */
export function ofNumerics(
  count: 1 | 2,
  compute: (args: readonly Decimal[], decimal: Decimal.Constructor) => Decimal,
): ScalarOverload {
  return {
    parameters: Array.from({ length: count }, () => NUMERIC),
    returns: NUMERIC,
    run: (...args: string[]) =>
      approximateNumeric(INEXACT_DIGITS, (decimal) =>
        compute(
          args.map((value) => new decimal(value).toSignificantDigits(ARGUMENT_DIGITS)),
          decimal,
        ),
      ),
  };
}

export function unary(
  ofDouble: (value: number) => number,
  ofNumeric: (value: Decimal, decimal: Decimal.Constructor) => Decimal,
): ScalarOverload[] {
  return [
    { parameters: [DOUBLE], returns: DOUBLE, run: ofDouble },
    ofNumerics(1, ([value], decimal) => ofNumeric(value!, decimal)),
  ];
}
