import { hashValue } from '../../../../shard/index.js';
import {
  BIGINT,
  type DataType,
  equalityKeyFor,
  INTEGER,
  SqlError,
  type Value,
} from '../../../../values/index.js';
import { aggregate } from '../../definition.js';
import { summarizing, type Summary } from '../summaries.js';

const DEFAULT_PRECISION = 14;
const MIN_PRECISION = 4;
const MAX_PRECISION = 18;
const HASH_BITS = 32;
const SET_ENTRY_BYTES = 32;
/** Up to this many hashes are counted singly at any precision. */
const MIN_EXACT = 16;

/**
 * Each register holds the longest run of leading zeros, plus one, among the hashes that fall to it.
 * While the hashes take less room than about two sets of registers, they are kept instead.
 */
class HyperLogLog implements Summary {
  readonly #precision: number;
  readonly #keyOf: ((value: Value) => Value) | undefined;
  #state: Set<number> | Uint8Array = new Set();

  constructor(type: DataType, precision: number | null) {
    if (precision === null || precision < MIN_PRECISION || precision > MAX_PRECISION) {
      throw new SqlError(
        'invalidArgument',
        `The precision of hyperloglog_distinct must be from ${MIN_PRECISION} to ${MAX_PRECISION}`,
      );
    }
    this.#precision = precision;
    this.#keyOf = equalityKeyFor(type);
  }

  get bytes(): number {
    const state = this.#state;
    return state instanceof Uint8Array ? state.length : (state.size + 4) * SET_ENTRY_BYTES;
  }

  add(value: Value): void {
    this.#addHash(hashValue(this.#keyOf ? this.#keyOf(value) : value));
  }

  #addHash(hash: number): void {
    const state = this.#state;
    const precision = this.#precision;
    if (state instanceof Uint8Array) {
      const register = hash >>> (HASH_BITS - precision);
      const run = Math.min(Math.clz32(hash << precision), HASH_BITS - precision) + 1;
      if (run > state[register]!) state[register] = run;
    } else if (state.add(hash).size > Math.max(MIN_EXACT, (2 << precision) / SET_ENTRY_BYTES)) {
      this.#registers();
    }
  }

  #registers(): Uint8Array {
    const state = this.#state;
    if (state instanceof Uint8Array) return state;
    const registers = (this.#state = new Uint8Array(1 << this.#precision));
    for (const hash of state) this.#addHash(hash);
    return registers;
  }

  save(): Value {
    const state = this.#state;
    return state instanceof Uint8Array ? Buffer.from(state).toString('base64') : [...state];
  }

  merge(saved: string | readonly number[]): void {
    if (typeof saved !== 'string') return saved.forEach((hash) => this.#addHash(hash));
    const registers = this.#registers();
    const others = Buffer.from(saved, 'base64');
    if (others.length !== registers.length) {
      throw new SqlError('invalidArgument', 'The rows of a group must agree on the precision');
    }
    for (let at = 0; at < others.length; at++)
      registers[at] = Math.max(registers[at]!, others[at]!);
  }

  result(): Value {
    const state = this.#state;
    return state instanceof Uint8Array ? estimate(state, this.#precision) : state.size;
  }
}

/**
 * The improved estimator of Ertl's "New cardinality estimation algorithms for HyperLogLog
 * sketches". It corrects for empty and for full registers, and so needs no tables of bias.
 */
function estimate(registers: Uint8Array, precision: number): number {
  const count = registers.length;
  const full = HASH_BITS - precision + 1;
  const histogram = new Uint32Array(full + 1);
  for (const run of registers) histogram[run]!++;
  let sum = count * fullCorrection(1 - histogram[full]! / count);
  for (let run = full - 1; run >= 1; run--) sum = (sum + histogram[run]!) / 2;
  sum += count * emptyCorrection(histogram[0]! / count);
  return Math.round(Math.min((count * count) / (2 * Math.LN2 * sum), Number.MAX_SAFE_INTEGER));
}

/** Later terms of both series vanish in a double. */
const SERIES_TERMS = 40;

function emptyCorrection(share: number): number {
  let sum = share;
  for (let k = 1; k <= SERIES_TERMS; k++) sum += share ** (2 ** k) * 2 ** (k - 1);
  return sum;
}

function fullCorrection(share: number): number {
  let sum = 1 - share;
  for (let k = 1; k <= SERIES_TERMS; k++) sum -= (1 - share ** (2 ** -k)) ** 2 * 2 ** -k;
  return sum / 3;
}

export const hyperLogLogFunctions = [
  aggregate(
    'hyperloglog_distinct',
    'Estimates the number of distinct values in 2^precision bytes, to about 1% at the default precision of 14.',
    [
      {
        parameters: ['any'],
        optional: [INTEGER],
        returns: BIGINT,
        ...summarizing({
          open: ({ types }, precision: number | null = DEFAULT_PRECISION) =>
            new HyperLogLog(types[0]!, precision),
          empty: 0,
        }),
      },
    ],
  ),
];
