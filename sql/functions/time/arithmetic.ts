import {
  addInterval,
  BIGINT,
  type DataType,
  DATE,
  DOUBLE,
  epochDayOf,
  instantOf,
  type Int64,
  INTERVAL,
  type Interval,
  negateInterval,
  TIMESTAMP,
  TIMESTAMPTZ,
} from '../../../values/index.js';
import { scalar, type ScalarOverload } from '../definition.js';
import { addBigints, divisionByZero, subtractBigints } from '../operators/arithmetic.js';
import {
  addIntervals,
  calendarTimeBetween,
  scaleInterval,
  timeBetween,
} from './interval-arithmetic.js';

const TIMESTAMPS = [TIMESTAMPTZ, TIMESTAMP];
const INSTANTS = [...TIMESTAMPS, DATE];

/** A date that is moved by an interval has a time of day. */
const moved = (type: DataType): DataType => (type === DATE ? TIMESTAMP : type);

function multiply(interval: Interval, factor: number): Interval {
  return scaleInterval(interval, (field) => field * factor);
}

export const timeArithmetic = [
  scalar('+', 'Adds an interval, by the calendar in UTC, or milliseconds to a timestamp.', [
    ...TIMESTAMPS.map((type) => ({ parameters: [type, type], returns: type, run: addBigints })),
    ...INSTANTS.flatMap((type): ScalarOverload[] => [
      { parameters: [type, INTERVAL], returns: moved(type), run: addInterval },
      {
        parameters: [INTERVAL, type],
        returns: moved(type),
        run: (interval: Interval, instant: Int64) => addInterval(instant, interval),
      },
    ]),
    { parameters: [INTERVAL, INTERVAL], returns: INTERVAL, run: addIntervals },
  ]),
  scalar(
    '-',
    'Subtracts an interval or milliseconds, negates an interval, or gives the interval between timestamps.',
    [
      ...INSTANTS.map((type) => ({
        parameters: [type, type],
        returns: INTERVAL,
        run: timeBetween,
      })),
      ...TIMESTAMPS.flatMap((type): ScalarOverload[] => [
        { parameters: [type, BIGINT], returns: type, run: subtractBigints },
        {
          parameters: [type, DOUBLE],
          returns: DOUBLE,
          run: (a: Int64, b: number) => Number(a) - b,
        },
      ]),
      ...INSTANTS.map((type) => ({
        parameters: [type, INTERVAL],
        returns: moved(type),
        run: (instant: Int64, interval: Interval) => addInterval(instant, negateInterval(interval)),
      })),
      {
        parameters: [INTERVAL, INTERVAL],
        returns: INTERVAL,
        run: (a: Interval, b: Interval) => addIntervals(a, negateInterval(b)),
      },
      { parameters: [INTERVAL], returns: INTERVAL, run: negateInterval },
    ],
  ),
  scalar('*', 'Multiplies an interval. A fraction of a month counts 30 days to the month.', [
    { parameters: [INTERVAL, DOUBLE], returns: INTERVAL, run: multiply },
    {
      parameters: [DOUBLE, INTERVAL],
      returns: INTERVAL,
      run: (factor: number, interval: Interval) => multiply(interval, factor),
    },
  ]),
  scalar('/', 'Divides an interval.', [
    {
      parameters: [INTERVAL, DOUBLE],
      returns: INTERVAL,
      run: (interval: Interval, divisor: number) =>
        divisor === 0 ? divisionByZero() : scaleInterval(interval, (field) => field / divisor),
    },
  ]),
  scalar('age', 'The years, months, days and time from the second timestamp to the first.', [
    { parameters: [TIMESTAMP, TIMESTAMP], returns: INTERVAL, run: calendarTimeBetween },
  ]),
  scalar(
    'age',
    'The years, months, days and time from a timestamp to the start of today in UTC.',
    [
      {
        parameters: [TIMESTAMP],
        returns: INTERVAL,
        bind: (site) => (instant: Int64) =>
          calendarTimeBetween(instantOf(epochDayOf(site.context.nowMs)), instant),
      },
    ],
    { volatility: 'stable' },
  ),
];
