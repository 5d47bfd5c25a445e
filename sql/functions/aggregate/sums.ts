import {
  BIGINT,
  divideNumeric,
  DOUBLE,
  type Int64,
  INTERVAL,
  narrowInteger,
  NUMERIC,
  REAL,
  UNTYPED,
  type Value,
} from '../../../values/index.js';
import { type Accumulator, aggregate } from '../definition.js';
import { INEXACT_DIGITS } from '../math/inexact.js';
import { checkedBigint } from '../operators/arithmetic.js';
import { NO_GROUPS, withRoom } from './group-arrays.js';
import { intervalMean, intervalSum } from './interval-sums.js';
import { type Moments, numericTotal, overNumerics } from './numeric-moments.js';
import type { Accumulation } from './summaries.js';

/** Exact. A group's total is a double while that is safe, plus a bigint for what was not. */
class IntegerSum implements Accumulator {
  /** Pairs of total and count. */
  #state = NO_GROUPS;
  readonly #carried = new Map<number, bigint>();
  readonly #finish: (total: Int64, count: number) => Value;

  constructor(finish: (total: Int64, count: number) => Value) {
    this.#finish = finish;
  }

  get bytes(): number {
    return this.#state.byteLength + this.#carried.size * 64;
  }

  reserve(groupCount: number): void {
    this.#state = withRoom(this.#state, groupCount * 2);
  }

  add(group: number, value: Int64): void {
    this.merge(group, 1, value);
  }

  merge(group: number, count: number, value: Int64): void {
    const state = this.#state;
    const total = typeof value === 'number' ? state[group * 2]! + value : Infinity;
    if (Math.abs(total) <= Number.MAX_SAFE_INTEGER) state[group * 2] = total;
    else this.#carry(group, value);
    state[group * 2 + 1]! += count;
  }

  #carry(group: number, value: Int64): void {
    const moved = BigInt(this.#state[group * 2]!) + BigInt(value);
    this.#carried.set(group, (this.#carried.get(group) ?? 0n) + moved);
    this.#state[group * 2] = 0;
  }

  #total(group: number): Int64 {
    const carried = this.#carried.get(group);
    const total = this.#state[group * 2]!;
    return carried === undefined ? total : narrowInteger(carried + BigInt(total));
  }

  partial(group: number, column: number): Value {
    return column === 0 ? this.#state[group * 2 + 1]! : this.#total(group);
  }

  result(group: number): Value {
    const count = this.#state[group * 2 + 1]!;
    return count === 0 ? null : this.#finish(this.#total(group), count);
  }
}

/** Keeps each addition's rounding error, so that the order of the rows hardly matters. */
class FloatSum implements Accumulator {
  /** Triples of total, error and count. */
  #state = NO_GROUPS;
  readonly #finish: (total: number, count: number) => Value;

  constructor(finish: (total: number, count: number) => Value) {
    this.#finish = finish;
  }

  get bytes(): number {
    return this.#state.byteLength;
  }

  reserve(groupCount: number): void {
    this.#state = withRoom(this.#state, groupCount * 3);
  }

  add(group: number, value: number): void {
    this.merge(group, value, 0, 1);
  }

  merge(group: number, value: number, error: number, count: number): void {
    const state = this.#state;
    const before = state[group * 3]!;
    const total = before + value;
    const added = total - before;
    state[group * 3] = total;
    state[group * 3 + 1]! += before - (total - added) + (value - added) + error;
    state[group * 3 + 2]! += count;
  }

  partial(group: number, column: number): number {
    return this.#state[group * 3 + column]!;
  }

  result(group: number): Value {
    const total = this.partial(group, 0);
    const count = this.partial(group, 2);
    if (count === 0) return null;
    // An infinite total makes the error NaN.
    return this.#finish(Number.isFinite(total) ? total + this.partial(group, 1) : total, count);
  }
}

class LogarithmSum extends FloatSum {
  override add(group: number, value: number): void {
    super.add(group, Math.log(value));
  }
}

function overIntegers(finish: (total: Int64, count: number) => Value): Accumulation {
  // A partial total is untyped because it may pass 64 bits on the way to a result that does not.
  return { partialTypes: () => [BIGINT, UNTYPED], create: () => new IntegerSum(finish) };
}

function overFloats(finish: (total: number, count: number) => Value, Sum = FloatSum): Accumulation {
  return { partialTypes: () => [DOUBLE, DOUBLE, BIGINT], create: () => new Sum(finish) };
}

const asBigint = (total: Int64): Int64 =>
  typeof total === 'number' ? total : checkedBigint(total);
const mean = (total: Int64, count: number): number => Number(total) / count;

const numericMean = (moments: Moments): string =>
  divideNumeric(numericTotal(moments), `${moments.count}`, INEXACT_DIGITS);

/** The logarithm of a negative number is NaN. */
const geometricMean = (total: number, count: number): Value =>
  Number.isNaN(total) ? null : Math.exp(total / count);

export const sumFunctions = [
  aggregate('sum', 'Adds the values. Integers add up exactly, and an overflow is an error.', [
    { parameters: [BIGINT], returns: BIGINT, ...overIntegers(asBigint) },
    { parameters: [REAL], returns: REAL, ...overFloats((total) => Math.fround(total)) },
    { parameters: [DOUBLE], returns: DOUBLE, ...overFloats((total) => total) },
    { parameters: [NUMERIC], returns: NUMERIC, ...overNumerics(numericTotal) },
    { parameters: [INTERVAL], returns: INTERVAL, ...intervalSum },
  ]),
  aggregate(
    'avg',
    'The arithmetic mean.',
    [
      { parameters: [BIGINT], returns: DOUBLE, ...overIntegers(mean) },
      { parameters: [DOUBLE], returns: DOUBLE, ...overFloats(mean) },
      { parameters: [NUMERIC], returns: NUMERIC, ...overNumerics(numericMean) },
      { parameters: [INTERVAL], returns: INTERVAL, ...intervalMean },
    ],
    { aliases: ['mean'] },
  ),
  aggregate('geometric_mean', 'The geometric mean, which is NULL if a value is negative.', [
    { parameters: [DOUBLE], returns: DOUBLE, ...overFloats(geometricMean, LogarithmSum) },
  ]),
];
