import { comparatorFor, layoutOf, type Value, valueBytes } from '../../../values/index.js';
import { type Accumulator, aggregate, type AggregateFunction } from '../definition.js';
import { NO_GROUPS, withRoom } from './group-arrays.js';

/** 1 looks for the largest value, and -1 for the smallest. */
type Direction = 1 | -1;

class ValueExtreme implements Accumulator {
  bytes = 0;
  readonly #best: Value[] = [];
  readonly #compare: (left: Value, right: Value) => number;
  readonly #direction: Direction;

  constructor(compare: (left: Value, right: Value) => number, direction: Direction) {
    this.#compare = compare;
    this.#direction = direction;
  }

  reserve(groupCount: number): void {
    while (this.#best.length < groupCount) this.#best.push(null);
  }

  add(group: number, value: Value): void {
    const best = this.#best[group] as Value;
    if (best === null) this.bytes += valueBytes(value);
    else if (this.#compare(value, best) * this.#direction <= 0) return;
    this.#best[group] = value;
  }

  merge(group: number, value: Value): void {
    this.add(group, value);
  }

  partial(group: number): Value {
    return this.result(group);
  }

  result(group: number): Value {
    return this.#best[group] as Value;
  }
}

/** Finite numbers stay in a typed array. The rare others go to a `ValueExtreme`. */
class NumberExtreme implements Accumulator {
  /** Multiplied by the direction, so that larger is always better. */
  #best = NO_GROUPS;
  readonly #others: ValueExtreme;
  readonly #direction: Direction;
  #hasOthers = false;

  constructor(others: ValueExtreme, direction: Direction) {
    this.#others = others;
    this.#direction = direction;
  }

  get bytes(): number {
    return this.#best.byteLength + this.#others.bytes;
  }

  reserve(groupCount: number): void {
    this.#best = withRoom(this.#best, groupCount, -Infinity);
  }

  add(group: number, value: number | bigint): void {
    if (typeof value !== 'number' || !Number.isFinite(value)) return this.#addOther(group, value);
    const score = value * this.#direction;
    if (score > this.#best[group]!) this.#best[group] = score;
  }

  #addOther(group: number, value: number | bigint): void {
    this.#hasOthers = true;
    this.#others.reserve(group + 1);
    this.#others.add(group, value);
  }

  merge(group: number, value: number | bigint): void {
    this.add(group, value);
  }

  partial(group: number): Value {
    return this.result(group);
  }

  result(group: number): Value {
    const score = this.#best[group]!;
    const best = score === -Infinity ? null : score * this.#direction;
    if (!this.#hasOthers) return best;
    this.#others.reserve(group + 1);
    if (best !== null) this.#others.add(group, best);
    return this.#others.result(group);
  }
}

function extreme(name: string, description: string, direction: Direction): AggregateFunction {
  return aggregate(name, description, [
    {
      parameters: ['T'],
      returns: 'T',
      partialTypes: (types) => types,
      create({ resultType }) {
        const general = new ValueExtreme(comparatorFor(resultType), direction);
        const numeric = ['int32', 'float64', 'int64'].includes(layoutOf(resultType));
        return numeric ? new NumberExtreme(general, direction) : general;
      },
    },
  ]);
}

export const extremeFunctions = [
  extreme('min', 'The smallest value.', -1),
  extreme('max', 'The largest value.', 1),
];
