import { comparatorFor, layoutOf, type Value, valueBytes } from '../../../values/index.js';
import { type Accumulator, aggregate, type AggregateFunction } from '../definition.js';
import { NO_GROUPS, SLOT_BYTES, withRoom } from './group-arrays.js';

/** 1 looks for the largest value, and -1 for the smallest. */
type Direction = 1 | -1;

/** A value for each group, which starts as NULL. */
class GroupValues {
  readonly #values: Value[] = [];
  #bytes = 0;

  get bytes(): number {
    return this.#bytes + this.#values.length * SLOT_BYTES;
  }

  reserve(groupCount: number): void {
    while (this.#values.length < groupCount) this.#values.push(null);
  }

  get(group: number): Value {
    return this.#values[group] as Value;
  }

  set(group: number, value: Value): void {
    const old = this.get(group);
    this.#bytes += (value === null ? 0 : valueBytes(value)) - (old === null ? 0 : valueBytes(old));
    this.#values[group] = value;
  }
}

class ValueExtreme implements Accumulator {
  readonly #best = new GroupValues();
  readonly #compare: (left: Value, right: Value) => number;
  readonly #direction: Direction;

  constructor(compare: (left: Value, right: Value) => number, direction: Direction) {
    this.#compare = compare;
    this.#direction = direction;
  }

  get bytes(): number {
    return this.#best.bytes;
  }

  reserve(groupCount: number): void {
    this.#best.reserve(groupCount);
  }

  /** Tells whether the value is the new best. */
  add(group: number, value: Value): boolean {
    const best = this.#best.get(group);
    const isBetter = best === null || this.#compare(value, best) * this.#direction > 0;
    if (isBetter) this.#best.set(group, value);
    return isBetter;
  }

  merge(group: number, value: Value): void {
    this.add(group, value);
  }

  partial(group: number): Value {
    return this.result(group);
  }

  result(group: number): Value {
    return this.#best.get(group);
  }
}

/** Keeps the value that came with the best key. */
class ValueAtExtreme implements Accumulator {
  readonly #keys: ValueExtreme;
  readonly #values = new GroupValues();

  constructor(keys: ValueExtreme) {
    this.#keys = keys;
  }

  get bytes(): number {
    return this.#keys.bytes + this.#values.bytes;
  }

  reserve(groupCount: number): void {
    this.#keys.reserve(groupCount);
    this.#values.reserve(groupCount);
  }

  add(group: number, value: Value, key: Value): void {
    if (key !== null && this.#keys.add(group, key)) this.#values.set(group, value);
  }

  merge(group: number, key: Value, value: Value): void {
    this.add(group, value, key);
  }

  partial(group: number, column: number): Value {
    return column === 0 ? this.#keys.result(group) : this.result(group);
  }

  result(group: number): Value {
    return this.#values.get(group);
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

function extremeBy(name: string, description: string, direction: Direction): AggregateFunction {
  return aggregate(name, description, [
    {
      parameters: ['T', 'any'],
      returns: 'T',
      acceptsNulls: true,
      partialTypes: (types) => types.toReversed(),
      create: ({ types }) =>
        new ValueAtExtreme(new ValueExtreme(comparatorFor(types[1]!), direction)),
    },
  ]);
}

export const extremeFunctions = [
  extreme('min', 'The smallest value.', -1),
  extreme('max', 'The largest value.', 1),
  extremeBy('min_by', 'The first argument in a row where the second is smallest.', -1),
  extremeBy('max_by', 'The first argument in a row where the second is largest.', 1),
  aggregate(
    'arbitrary',
    'Any one of the values that are not NULL.',
    [
      {
        parameters: ['T'],
        returns: 'T',
        partialTypes: (types) => types,
        create: () => new ValueExtreme(() => 0, 1),
      },
    ],
    { aliases: ['any_value'] },
  ),
];
