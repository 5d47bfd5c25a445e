import {
  DATE,
  epochDayOf,
  instantOf,
  INTEGER,
  millisecondOfDay,
  SqlError,
  TIMESTAMPTZ,
  TIMETZ,
} from '../../../values/index.js';
import { scalar } from '../definition.js';

const MILLISECOND_DIGITS = 3;
const MICROSECOND_DIGITS = 6;

/** Keeps `precision` of the `digits` that a count has after the second. */
function withPrecision(count: number, digits: number, precision: number | null = digits): number {
  if (precision === null || precision < 0 || precision > digits) {
    throw new SqlError('invalidArgument', `The precision must be between 0 and ${digits}`);
  }
  const step = 10 ** (digits - precision);
  return Math.floor(count / step) * step;
}

export const clockFunctions = [
  scalar(
    'now',
    'The instant at which the statement began.',
    [{ parameters: [], returns: TIMESTAMPTZ, bind: (site) => () => site.context.nowMs }],
    { volatility: 'stable', aliases: ['statement_timestamp', 'transaction_timestamp'] },
  ),
  scalar(
    'current_timestamp',
    'The instant at which the statement began, with 0 to 3 digits after the second.',
    [
      {
        parameters: [],
        optional: [INTEGER],
        returns: TIMESTAMPTZ,
        acceptsNulls: true,
        bind: (site) => (precision?: number | null) =>
          withPrecision(site.context.nowMs, MILLISECOND_DIGITS, precision),
      },
    ],
    { volatility: 'stable' },
  ),
  scalar(
    'current_time',
    'The time of day in UTC at which the statement began, with 0 to 6 digits after the second.',
    [
      {
        parameters: [],
        optional: [INTEGER],
        returns: TIMETZ,
        acceptsNulls: true,
        bind: (site) => (precision?: number | null) => {
          const microseconds = millisecondOfDay(site.context.nowMs) * 1000;
          return [withPrecision(microseconds, MICROSECOND_DIGITS, precision), 0];
        },
      },
    ],
    { volatility: 'stable' },
  ),
  scalar(
    'current_date',
    'The date in UTC on which the statement began.',
    [
      {
        parameters: [],
        returns: DATE,
        bind: (site) => () => instantOf(epochDayOf(site.context.nowMs)),
      },
    ],
    { volatility: 'stable', aliases: ['curdate'] },
  ),
];
