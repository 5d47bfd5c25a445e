import {
  addNumeric,
  arrayOf,
  BIGINT,
  type DataType,
  divideNumeric,
  DOUBLE,
  type Int64,
  isInt64,
  narrowInteger,
  NUMERIC,
  REAL,
  SqlError,
  type Value,
  type ValueArray,
} from '../../../values/index.js';
import { scalar, type ScalarFunction, type ScalarOverload } from '../definition.js';
import { extremeFinder } from '../scalar/conditionals.js';

/** As many as CrateDB gives. */
const MEAN_DIGITS = 34;

/** `total` sees only the elements that are not NULL, and at least one. */
function totalOf(
  element: DataType,
  returns: DataType,
  total: (values: never[]) => Value,
): ScalarOverload {
  const run = (array: ValueArray): Value => {
    const values = array.filter((value) => value !== null);
    return values.length === 0 ? null : total(values as never[]);
  };
  return { parameters: [arrayOf(element)], returns, run };
}

function exactSum(values: readonly Int64[]): bigint {
  return values.reduce<bigint>((sum, value) => sum + BigInt(value), 0n);
}

function sumIntegers(values: readonly Int64[]): Int64 {
  const sum = exactSum(values);
  if (isInt64(sum)) return narrowInteger(sum);
  throw new SqlError('overflow', `The sum ${sum} overflows bigint: cast the array to numeric[]`);
}

/** Keeps what each addition rounds away, and adds it at the end. */
function sumFloats(values: readonly number[]): number {
  let sum = 0;
  let lost = 0;
  for (const value of values) {
    const next = sum + value;
    lost += Math.abs(sum) >= Math.abs(value) ? sum - next + value : value - next + sum;
    sum = next;
  }
  return Number.isFinite(sum) ? sum + lost : sum;
}

function sumNumerics(values: readonly string[]): string {
  return values.reduce((sum, value) => addNumeric(sum, value));
}

function mean(sum: string, count: number): string {
  return divideNumeric(sum, `${count}`, MEAN_DIGITS);
}

function extreme(name: string, which: 'smallest' | 'largest'): ScalarFunction {
  return scalar(name, `The ${which} element that is not NULL.`, [
    {
      parameters: ['T[]'],
      returns: 'T',
      bind: ({ resultType }) => extremeFinder(resultType, which),
    },
  ]);
}

export const arrayTotalFunctions = [
  extreme('array_min', 'smallest'),
  extreme('array_max', 'largest'),
  scalar('array_sum', 'The sum of the elements that are not NULL.', [
    totalOf(DOUBLE, DOUBLE, sumFloats),
    totalOf(REAL, REAL, (values) => Math.fround(sumFloats(values))),
    totalOf(BIGINT, BIGINT, sumIntegers),
    totalOf(NUMERIC, NUMERIC, sumNumerics),
  ]),
  scalar('array_avg', 'The mean of the elements that are not NULL.', [
    totalOf(DOUBLE, DOUBLE, (values) => sumFloats(values) / values.length),
    totalOf(REAL, REAL, (values) => Math.fround(sumFloats(values) / values.length)),
    totalOf(BIGINT, NUMERIC, (values) => mean(`${exactSum(values)}`, values.length)),
    totalOf(NUMERIC, NUMERIC, (values) => mean(sumNumerics(values), values.length)),
  ]),
];
