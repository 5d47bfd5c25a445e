import {
  DAY_MS,
  DOUBLE,
  type Interval,
  intervalDuration,
  makeInterval,
  type Value,
} from '../../../values/index.js';
import type { Accumulator } from '../definition.js';
import { NO_GROUPS, withRoom } from './group-arrays.js';
import type { Accumulation } from './summaries.js';

const WIDTH = 4;

/** The total's fields may be larger than an interval's. */
type Finish = (total: Interval, count: number) => Interval;

class IntervalSum implements Accumulator {
  /** For each group the count, months, days and time. */
  #state = NO_GROUPS;
  readonly #finish: Finish;

  constructor(finish: Finish) {
    this.#finish = finish;
  }

  get bytes(): number {
    return this.#state.byteLength;
  }

  reserve(groupCount: number): void {
    this.#state = withRoom(this.#state, groupCount * WIDTH);
  }

  add(group: number, [months, days, time]: Interval): void {
    this.merge(group, 1, months, days, time);
  }

  merge(group: number, count: number, months: number, days: number, time: number): void {
    const state = this.#state;
    const at = group * WIDTH;
    const allTime = state[at + 3]! + time;
    const carried = Math.trunc(allTime / DAY_MS);
    state[at]! += count;
    state[at + 1]! += months;
    state[at + 2]! += days + carried;
    state[at + 3] = allTime - carried * DAY_MS;
  }

  partial(group: number, column: number): number {
    return this.#state[group * WIDTH + column]!;
  }

  result(group: number): Value {
    const field = (column: number): number => this.partial(group, column);
    return field(0) === 0 ? null : this.#finish([field(1), field(2), field(3)], field(0));
  }
}

function overIntervals(finish: Finish): Accumulation {
  return {
    partialTypes: () => Array.from({ length: WIDTH }, () => DOUBLE),
    create: () => new IntervalSum(finish),
  };
}

export const intervalSum = overIntervals((total) => makeInterval(...total));

/** In days and time, as in CrateDB. */
export const intervalMean = overIntervals((total, count) => {
  const mean = BigInt(intervalDuration(total)) / BigInt(count);
  return makeInterval(0, Number(mean / BigInt(DAY_MS)), Number(mean % BigInt(DAY_MS)));
});
