import { approximateNumeric, DOUBLE, NUMERIC, type Value } from '../../../values/index.js';
import { type Accumulator, aggregate, type AggregateOverload } from '../definition.js';
import { INEXACT_DIGITS } from '../math/inexact.js';
import { NO_GROUPS, withRoom } from './group-arrays.js';
import { type Moments, overNumerics } from './numeric-moments.js';

interface Measure {
  /** A sample has one degree of freedom less than it has values. */
  readonly isSample: boolean;
  readonly isRoot: boolean;
}

const WIDTH = 4;
/** The share of the squares that may be due to the pivot's distance from the mean. */
const MAX_CANCELLATION = 0.99;

/**
 * Sums the values' distances from a pivot, and their squares. The pivot is the first value, so whole
 * numbers give exact sums in any order. It moves to the mean if it proves far from it, so the
 * final subtraction never costs more than two digits.
 */
class Spread implements Accumulator {
  /** For each group the count, pivot, sum and sum of squares. */
  #state = NO_GROUPS;
  readonly #measure: Measure;

  constructor(measure: Measure) {
    this.#measure = measure;
  }

  get bytes(): number {
    return this.#state.byteLength;
  }

  reserve(groupCount: number): void {
    this.#state = withRoom(this.#state, groupCount * WIDTH);
  }

  add(group: number, value: number): void {
    this.merge(group, 1, value, 0, 0);
  }

  merge(group: number, count: number, pivot: number, sum: number, squares: number): void {
    const state = this.#state;
    const at = group * WIDTH;
    if (count === 0) return;
    // The larger side keeps its pivot.
    if (count > state[at]!) this.#movePivot(at, pivot);
    const distance = pivot - state[at + 1]!;
    const allCount = (state[at]! += count);
    const allSum = (state[at + 2]! += sum + count * distance);
    const allSquares = (state[at + 3]! += squares + distance * (2 * sum + count * distance));
    if (allSum * allSum > MAX_CANCELLATION * allCount * allSquares) {
      this.#movePivot(at, state[at + 1]! + allSum / allCount);
    }
  }

  #movePivot(at: number, pivot: number): void {
    const state = this.#state;
    const count = state[at]!;
    const distance = state[at + 1]! - pivot;
    state[at + 1] = pivot;
    state[at + 3]! += distance * (2 * state[at + 2]! + count * distance);
    state[at + 2]! += count * distance;
  }

  partial(group: number, column: number): number {
    return this.#state[group * WIDTH + column]!;
  }

  result(group: number): Value {
    const count = this.partial(group, 0);
    const sum = this.partial(group, 2);
    const freedom = count - Number(this.#measure.isSample);
    if (freedom <= 0) return null;
    const variance = Math.max(0, count * this.partial(group, 3) - sum * sum) / (count * freedom);
    return this.#measure.isRoot ? Math.sqrt(variance) : variance;
  }
}

function numericSpread({ count, scale, sum, squares }: Moments, measure: Measure): Value {
  const freedom = count - Number(measure.isSample);
  if (freedom <= 0) return null;
  const dividend = `${BigInt(count) * squares - sum * sum}e-${2 * scale}`;
  return approximateNumeric(INEXACT_DIGITS, (decimal) => {
    const variance = decimal.div(dividend, `${BigInt(count) * BigInt(freedom)}`);
    return measure.isRoot ? variance.sqrt() : variance;
  });
}

function measuring(measure: Measure): AggregateOverload[] {
  return [
    {
      parameters: [DOUBLE],
      returns: DOUBLE,
      partialTypes: () => Array.from({ length: WIDTH }, () => DOUBLE),
      create: () => new Spread(measure),
    },
    {
      parameters: [NUMERIC],
      returns: NUMERIC,
      ...overNumerics((moments) => numericSpread(moments, measure), { needsSquares: true }),
    },
  ];
}

export const varianceFunctions = [
  aggregate(
    'variance',
    'The variance of a population.',
    measuring({ isSample: false, isRoot: false }),
    { aliases: ['var_pop'] },
  ),
  aggregate(
    'var_samp',
    'The variance of a sample, which is NULL for a single value.',
    measuring({ isSample: true, isRoot: false }),
  ),
  aggregate(
    'stddev_pop',
    'The standard deviation of a population.',
    measuring({ isSample: false, isRoot: true }),
  ),
  aggregate(
    'stddev_samp',
    'The standard deviation of a sample, which is NULL for a single value.',
    measuring({ isSample: true, isRoot: true }),
    { aliases: ['stddev'] },
  ),
];
