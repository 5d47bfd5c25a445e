import {
  arrayOf,
  type DataType,
  DOUBLE,
  INTERVAL,
  type Interval,
  intervalDuration,
  makeInterval,
  SqlError,
  type Value,
} from '../../../../values/index.js';
import { aggregate, type AggregateOverload } from '../../definition.js';
import { summarizing, type Summary } from '../summaries.js';
import { TDigest } from './t-digest.js';

const DEFAULT_COMPRESSION = 200;
const MIN_COMPRESSION = 10;
const MAX_COMPRESSION = 100_000;

type Fractions = number | readonly (number | null)[] | null;

/** How the values of a type are put on a line, and read from it. */
interface Scale {
  readonly type: DataType;
  readonly toNumber: (value: never) => number;
  readonly fromNumber: (position: number) => Value;
}

const NUMBERS: Scale = { type: DOUBLE, toNumber: (value: number) => value, fromNumber: (at) => at };
const INTERVALS: Scale = {
  type: INTERVAL,
  toNumber: (value: Interval) => Number(intervalDuration(value)),
  fromNumber: (milliseconds) => makeInterval(0, 0, Math.trunc(milliseconds)),
};

function checkSettings(fractions: Fractions, compression: number | null): number {
  const listed = fractions === null ? [0] : [fractions].flat();
  if (listed.length === 0 || !listed.every((part) => part !== null && part >= 0 && part <= 1)) {
    throw new SqlError('invalidArgument', 'percentile needs one or more fractions from 0 to 1');
  }
  if (compression !== null && compression > 0 && compression <= MAX_COMPRESSION) {
    return Math.max(compression, MIN_COMPRESSION);
  }
  throw new SqlError(
    'invalidArgument',
    `The compression of percentile must be above 0 and at most ${MAX_COMPRESSION}`,
  );
}

class Percentiles implements Summary {
  readonly #scale: Scale;
  readonly #fractions: Fractions;
  readonly #digest: TDigest;

  constructor(scale: Scale, fractions: Fractions, compression: number | null) {
    this.#scale = scale;
    this.#fractions = fractions;
    this.#digest = new TDigest(checkSettings(fractions, compression));
  }

  get bytes(): number {
    return this.#digest.bytes;
  }

  add(value: never): void {
    const position = this.#scale.toNumber(value);
    if (Number.isNaN(position)) throw new SqlError('invalidArgument', 'percentile cannot rank NaN');
    this.#digest.add(position);
  }

  save(): Value {
    return Array.from(this.#digest.clusters());
  }

  merge(clusters: readonly number[]): void {
    this.#digest.merge(clusters);
  }

  result(): Value {
    const fractions = this.#fractions;
    if (fractions === null) return null;
    const values = this.#digest
      .quantiles([fractions].flat() as number[])
      .map(this.#scale.fromNumber);
    return typeof fractions === 'number' ? (values[0] as Value) : values;
  }
}

function overloadsFor(scale: Scale): AggregateOverload[] {
  const accumulation = summarizing({
    open: (_site, fractions: Fractions, compression: number | null = DEFAULT_COMPRESSION) =>
      new Percentiles(scale, fractions, compression),
  });
  return [(type: DataType) => type, arrayOf].map((shaped) => ({
    parameters: [scale.type, shaped(DOUBLE)],
    optional: [DOUBLE],
    returns: shaped(scale.type),
    ...accumulation,
  }));
}

export const percentileFunctions = [
  aggregate(
    'percentile',
    'The value above a fraction of the values, or above each of an array of fractions, estimated past ten times `compression` (200) values.',
    [NUMBERS, INTERVALS].flatMap(overloadsFor),
  ),
];
