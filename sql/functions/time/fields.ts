import {
  type CivilDate,
  civilFromDays,
  type DataType,
  DAY_MS,
  dayOfWeek,
  dayOfYear,
  describeValue,
  DOUBLE,
  epochDayOf,
  HOUR_MS,
  type Int64,
  INTEGER,
  INTERVAL,
  type Interval,
  isoWeekOf,
  millisecondOfDay,
  MINUTE_MS,
  SECOND_MS,
  SqlError,
  TEXT,
  TIMESTAMPTZ,
  typeName,
} from '../../../values/index.js';
import { type CallShape, scalar, type ScalarOverload } from '../definition.js';
import { keepingLast } from '../last-result.js';

type Fields<Source> = Readonly<Record<string, (source: Source) => number>>;

const dateOf = (instant: Int64): CivilDate => civilFromDays(epochDayOf(instant));
const weekday = (instant: Int64): number => dayOfWeek(epochDayOf(instant));
const yearDay = (instant: Int64): number => dayOfYear(epochDayOf(instant));
// `| 0` keeps the arithmetic in integers, where a remainder is cheap, and turns -0 into 0.
const timeOf = (instant: Int64): number => millisecondOfDay(instant) | 0;
const hours = (time: number): number => (time / HOUR_MS) | 0;
const minutes = (time: number): number => (((time / MINUTE_MS) | 0) % 60) | 0;
const seconds = (time: number): number => (((time / SECOND_MS) | 0) % 60) | 0;
const withinMinute = (time: number): number => (time % MINUTE_MS) | 0;

/** There is no year 0, so the first period of `years` starts with the year 1. */
function ordinalPeriod(instant: Int64, years: number): number {
  const { year } = dateOf(instant);
  return year > 0 ? Math.ceil(year / years) : Math.floor((year - 1) / years);
}

const OF_TIMESTAMP: Fields<Int64> = {
  millennium: (instant) => ordinalPeriod(instant, 1000),
  century: (instant) => Math.floor(Math.abs(dateOf(instant).year) / 100),
  decade: (instant) => Math.floor(dateOf(instant).year / 10),
  year: (instant) => dateOf(instant).year,
  isoyear: (instant) => isoWeekOf(epochDayOf(instant)).year,
  quarter: (instant) => Math.ceil(dateOf(instant).month / 3),
  month: (instant) => dateOf(instant).month,
  week: (instant) => isoWeekOf(epochDayOf(instant)).week,
  day: (instant) => dateOf(instant).day,
  day_of_month: (instant) => dateOf(instant).day,
  day_of_week: weekday,
  dow: weekday,
  isodow: weekday,
  day_of_year: yearDay,
  doy: yearDay,
  hour: (instant) => hours(timeOf(instant)),
  minute: (instant) => minutes(timeOf(instant)),
  second: (instant) => seconds(timeOf(instant)),
  millisecond: (instant) => withinMinute(timeOf(instant)),
  microsecond: (instant) => withinMinute(timeOf(instant)) * 1000,
  epoch: (instant) => Number(instant) / SECOND_MS,
};

const OF_INTERVAL: Fields<Interval> = {
  year: ([months]) => (months / 12) | 0,
  // CrateDB divides by four.
  quarter: ([months]) => ((months % 12) / 4) | 0,
  month: ([months]) => (months % 12) | 0,
  day: ([, days]) => days,
  hour: ([, , time]) => hours(time),
  minute: ([, , time]) => minutes(time),
  second: ([, , time]) => seconds(time),
  millisecond: ([, , time]) => withinMinute(time),
  microsecond: ([, , time]) => withinMinute(time) * 1000,
  epoch([months, days, time]) {
    const allDays = Math.trunc(months / 12) * 365.25 + (months % 12) * 30 + days;
    return (allDays * DAY_MS + time) / SECOND_MS;
  },
};

const POSTGRES_OF_TIMESTAMP: Fields<Int64> = {
  ...OF_TIMESTAMP,
  century: (instant) => ordinalPeriod(instant, 100),
  dow: (instant) => weekday(instant) % 7,
  second: (instant) => withinMinute(timeOf(instant)) / SECOND_MS,
};

const POSTGRES_OF_INTERVAL: Fields<Interval> = {
  ...OF_INTERVAL,
  quarter: ([months]) => (((months % 12) / 3) | 0) + (months < 0 ? -1 : 1),
  second: ([, , time]) => withinMinute(time) / SECOND_MS,
};

function reading<Source>(
  type: DataType,
  fields: Fields<Source>,
  returns: (field: string | undefined) => DataType,
): ScalarOverload {
  const readerOf = (field: string): ((source: Source) => number) => {
    const name = field.toLowerCase().replace(/s$/, '');
    if (Object.hasOwn(fields, name)) return fields[name]!;
    throw new SqlError(
      'invalidArgument',
      `The type ${typeName(type)} has no field '${describeValue(field)}'. It has ${Object.keys(fields).join(', ')}`,
    );
  };
  const fieldOf = ({ constants: [field] }: CallShape): string | undefined =>
    typeof field === 'string' ? field : undefined;
  return {
    parameters: [TEXT, type],
    returns: (call) => returns(fieldOf(call)),
    bind(site) {
      const field = fieldOf(site);
      if (field === undefined) {
        const lastReader = keepingLast(readerOf);
        return (name: string, source: Source) => lastReader(name)(source);
      }
      const read = readerOf(field);
      return (_name: string, source: Source) => read(source);
    },
  };
}

function typeOfField(field: string | undefined): DataType {
  return field === undefined || /^epoch/i.test(field) ? DOUBLE : INTEGER;
}

export const fieldFunctions = [
  scalar(
    'extract',
    '`EXTRACT(field FROM x)` is a field of a timestamp in UTC or of an interval: an integer, except for `epoch`.',
    [reading(TIMESTAMPTZ, OF_TIMESTAMP, typeOfField), reading(INTERVAL, OF_INTERVAL, typeOfField)],
  ),
  scalar(
    'date_part',
    'Like `extract`, but as in PostgreSQL: `second` has a fraction, `dow` is 0 on Sunday, and 2001 is in `century` 21.',
    [
      reading(TIMESTAMPTZ, POSTGRES_OF_TIMESTAMP, () => DOUBLE),
      reading(INTERVAL, POSTGRES_OF_INTERVAL, () => DOUBLE),
    ],
  ),
];
