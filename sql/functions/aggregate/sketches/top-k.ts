import {
  arrayOf,
  BIGINT,
  comparatorFor,
  type DataType,
  emptyObject,
  equalityKeyFor,
  INTEGER,
  objectFrom,
  objectOf,
  SqlError,
  type Value,
  valueBytes,
} from '../../../../values/index.js';
import { aggregate } from '../../definition.js';
import { summarizing, type Summary } from '../summaries.js';

const DEFAULT_LIMIT = 8;
const MAX_LIMIT = 5000;
const DEFAULT_CAPACITY = 8192;
const MAX_CAPACITY = 2 ** 24;
/** The share of the capacity up to which counts are exact. */
const LOAD = 0.75;
const COUNTER_BYTES = 96;

type Saved = readonly [error: number, counters: readonly (readonly [Value, number])[]];

/**
 * Misra and Gries's summary. When there are too many counters, all are lowered by their median
 * and the empty ones dropped. So a count is too low by at most the sum of those medians.
 */
class FrequentValues implements Summary {
  bytes = 0;
  readonly #counters = new Map<Value, { readonly item: Value; count: number }>();
  readonly #type: DataType;
  readonly #keyOf: ((value: Value) => Value) | undefined;
  readonly #limit: number;
  readonly #capacity: number;
  #error = 0;

  constructor(type: DataType, limit: number, capacity: number) {
    this.#type = type;
    this.#keyOf = equalityKeyFor(type);
    this.#limit = limit;
    this.#capacity = capacity;
  }

  add(item: Value): void {
    this.#count(item, 1);
  }

  #count(item: Value, count: number): void {
    const key = this.#keyOf ? this.#keyOf(item) : item;
    const counter = this.#counters.get(key);
    if (counter) {
      counter.count += count;
      return;
    }
    this.#counters.set(key, { item, count });
    this.bytes += COUNTER_BYTES + valueBytes(item);
    if (this.#counters.size > this.#capacity * LOAD) this.#dropRare();
  }

  #dropRare(): void {
    const counts = Float64Array.from(this.#counters.values(), ({ count }) => count).sort();
    const median = counts[(counts.length - 1) >> 1]!;
    this.#error += median;
    for (const [key, counter] of this.#counters) {
      if ((counter.count -= median) > 0) continue;
      this.#counters.delete(key);
      this.bytes -= COUNTER_BYTES + valueBytes(counter.item);
    }
  }

  save(): Saved {
    return [this.#error, Array.from(this.#counters.values(), ({ item, count }) => [item, count])];
  }

  merge([error, counters]: Saved): void {
    this.#error += error;
    for (const [item, count] of counters) this.#count(item, count);
  }

  result(): Value {
    const compare = comparatorFor(this.#type);
    const frequencies = [...this.#counters.values()]
      .sort((left, right) => right.count - left.count || compare(left.item, right.item))
      .slice(0, this.#limit)
      .map(({ item, count }) =>
        objectFrom([
          ['estimate', count + this.#error],
          ['item', item],
          ['lower_bound', count],
          ['upper_bound', count + this.#error],
        ]),
      );
    return objectFrom([
      ['frequencies', frequencies],
      ['maximum_error', this.#error],
    ]);
  }
}

function open(type: DataType, limit: number | null, capacity: number | null): Summary {
  if (limit === null || limit < 1 || limit > MAX_LIMIT) {
    throw new SqlError('invalidArgument', `The limit of topk must be from 1 to ${MAX_LIMIT}`);
  }
  if (
    capacity === null ||
    capacity <= limit ||
    capacity > MAX_CAPACITY ||
    !Number.isInteger(Math.log2(capacity))
  ) {
    throw new SqlError(
      'invalidArgument',
      `The capacity of topk must be a power of 2 above its limit, and at most ${MAX_CAPACITY}`,
    );
  }
  return new FrequentValues(type, limit, capacity);
}

function resultType(item: DataType): DataType {
  const frequency = objectOf([
    { name: 'estimate', type: BIGINT },
    { name: 'item', type: item },
    { name: 'lower_bound', type: BIGINT },
    { name: 'upper_bound', type: BIGINT },
  ]);
  return objectOf([
    { name: 'frequencies', type: arrayOf(frequency) },
    { name: 'maximum_error', type: BIGINT },
  ]);
}

export const topKFunctions = [
  aggregate(
    'topk',
    'The k (8) most frequent values with bounds on their counts, exact up to three quarters of `max_capacity` (8192) distinct values.',
    [
      {
        parameters: ['any'],
        optional: [INTEGER, INTEGER],
        returns: ({ types }) => resultType(types[0]!),
        ...summarizing({
          open: (
            { types },
            limit: number | null = DEFAULT_LIMIT,
            capacity: number | null = DEFAULT_CAPACITY,
          ) => open(types[0]!, limit, capacity),
          empty: emptyObject(),
        }),
      },
    ],
  ),
];
