import {
  BIGINT,
  type DataType,
  DOUBLE,
  type Int64,
  INTEGER,
  isInt64,
  narrowInteger,
  REAL,
  SqlError,
} from '../../../values/index.js';
import { scalar, type ScalarOverload } from '../definition.js';

type OnNumbers = (a: number, b: number) => number;

export function divisionByZero(): never {
  throw new SqlError('divisionByZero', 'Division by zero');
}

/** `| 0` also turns -0 into 0. */
export function checkedInteger(value: number): number {
  if ((value | 0) === value) return value | 0;
  return overflow(value, 'integer');
}

export function checkedBigint(value: bigint): Int64 {
  return isInt64(value) ? narrowInteger(value) : overflow(value, 'bigint');
}

function overflow(value: Int64, type: string): never {
  throw new SqlError('overflow', `The result ${value} overflows ${type}: cast to a wider type`);
}

// Each operator has its own function, so that the engine compiles each for the values it meets.
// A double is exact while the result is safe, and adding 0 turns -0 into 0.
export function addBigints(a: Int64, b: Int64): Int64 {
  if (typeof a === 'number' && typeof b === 'number' && isSafe(a + b)) return a + b;
  return checkedBigint(BigInt(a) + BigInt(b));
}

export function subtractBigints(a: Int64, b: Int64): Int64 {
  if (typeof a === 'number' && typeof b === 'number' && isSafe(a - b)) return a - b;
  return checkedBigint(BigInt(a) - BigInt(b));
}

function multiplyBigints(a: Int64, b: Int64): Int64 {
  if (typeof a === 'number' && typeof b === 'number' && isSafe(a * b)) return a * b + 0;
  return checkedBigint(BigInt(a) * BigInt(b));
}

function divideBigints(a: Int64, b: Int64): Int64 {
  if (b === 0) divisionByZero();
  // The quotient of safe integers cannot round up to the next integer.
  if (typeof a === 'number' && typeof b === 'number') return Math.trunc(a / b) + 0;
  return checkedBigint(BigInt(a) / BigInt(b));
}

function remainderOfBigints(a: Int64, b: Int64): Int64 {
  if (b === 0) divisionByZero();
  if (typeof a === 'number' && typeof b === 'number') return a - Math.trunc(a / b) * b + 0;
  return narrowInteger(BigInt(a) % BigInt(b));
}

function isSafe(value: number): boolean {
  return Math.abs(value) <= Number.MAX_SAFE_INTEGER;
}

function binary(type: DataType, run: (a: never, b: never) => Int64): ScalarOverload {
  return { parameters: [type, type], returns: type, run };
}

function onFloats(operator: string, run: OnNumbers): ScalarOverload[] {
  return [
    {
      ...binary(REAL, (a: number, b: number) => Math.fround(run(a, b))),
      inline: ([a, b]) => `Math.fround(${a!} ${operator} ${b!})`,
    },
    { ...binary(DOUBLE, run), inline: ([a, b]) => `${a!} ${operator} ${b!}` },
  ];
}

export const arithmeticOperators = [
  scalar('+', 'Adds. An integer overflow is an error.', [
    binary(INTEGER, (a: number, b: number) => checkedInteger(a + b)),
    binary(BIGINT, addBigints),
    ...onFloats('+', (a, b) => a + b),
  ]),
  scalar('-', 'Subtracts, or negates.', [
    binary(INTEGER, (a: number, b: number) => checkedInteger(a - b)),
    binary(BIGINT, subtractBigints),
    ...onFloats('-', (a, b) => a - b),
    { parameters: [INTEGER], returns: INTEGER, run: (a: number) => checkedInteger(-a) },
    { parameters: [BIGINT], returns: BIGINT, run: (a: Int64) => subtractBigints(0, a) },
    { parameters: [REAL], returns: REAL, run: (a: number) => -a },
    { parameters: [DOUBLE], returns: DOUBLE, run: (a: number) => -a },
  ]),
  scalar('*', 'Multiplies.', [
    binary(INTEGER, (a: number, b: number) => checkedInteger(a * b)),
    binary(BIGINT, multiplyBigints),
    ...onFloats('*', (a, b) => a * b),
  ]),
  scalar('/', 'Divides. Integers round toward zero, and only floats may be divided by zero.', [
    binary(INTEGER, (a: number, b: number) =>
      b === 0 ? divisionByZero() : checkedInteger(Math.trunc(a / b)),
    ),
    binary(BIGINT, divideBigints),
    ...onFloats('/', (a, b) => a / b),
  ]),
  scalar(
    '%',
    'The remainder, with the sign of the dividend.',
    [
      binary(INTEGER, (a: number, b: number) => (b === 0 ? divisionByZero() : (a % b) | 0)),
      binary(BIGINT, remainderOfBigints),
      ...onFloats('%', (a, b) => a % b),
    ],
    { aliases: ['mod', 'modulus'] },
  ),
  scalar('$rows_needed', 'LIMIT plus OFFSET, which cannot overflow.', [
    binary(BIGINT, (a: Int64, b: Int64) =>
      Math.min(Number(a) + Number(b), Number.MAX_SAFE_INTEGER),
    ),
  ]),
];
