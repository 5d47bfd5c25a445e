import { SqlError } from '../errors.js';
import { DECIMAL_NUMBER } from '../scalars/float.js';
import { invalidValue } from '../scalars/value-errors.js';
import type { Interval } from '../types/value.js';
import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from './civil.js';
import { makeInterval, negateInterval } from './interval.js';

const FIELDS = ['year', 'month', 'day', 'hour', 'minute', 'second', 'millisecond'] as const;
export type IntervalField = (typeof FIELDS)[number];

/** How much each unit is, and its other spellings. */
const UNITS = {
  millennium: [[12_000, 0, 0], 'millennia millenniums mil mils'],
  century: [[1200, 0, 0], 'centuries c'],
  decade: [[120, 0, 0], 'decades dec decs'],
  year: [[12, 0, 0], 'years yr yrs y'],
  month: [[1, 0, 0], 'months mon mons'],
  week: [[0, 7, 0], 'weeks w'],
  day: [[0, 1, 0], 'days d'],
  hour: [[0, 0, HOUR_MS], 'hours hr hrs h'],
  minute: [[0, 0, MINUTE_MS], 'minutes min mins m'],
  second: [[0, 0, SECOND_MS], 'seconds sec secs s'],
  millisecond: [[0, 0, 1], 'milliseconds msec msecs ms'],
  microsecond: [[0, 0, 0.001], 'microseconds usec usecs us'],
} as const satisfies Record<string, readonly [Interval, string]>;

type Unit = keyof typeof UNITS;
type Amount = readonly [unit: Unit, count: number];

const UNITS_BY_NAME = new Map(
  Object.entries(UNITS).flatMap(([unit, [, spellings]]) =>
    [unit, ...spellings.split(' ')].map((name) => [name, unit as Unit] as const),
  ),
);

const LONGEST_INTERVAL = 256;
const NUMBER = String.raw`[+-]?(?:\d+(?:\.\d*)?|\.\d+)`;
const ISO_UNITS = ['year', 'month', 'week', 'day', 'hour', 'minute', 'second'] as const;
const isoParts = (letters: string[]): string =>
  letters.map((letter) => `(?:(${NUMBER})${letter})?`).join('');
const ISO = new RegExp(
  `^p(?!$)${isoParts(['y', 'm', 'w', 'd'])}(?:t(?!$)${isoParts(['h', 'm', 's'])})?$`,
);
const CLOCK = String.raw`(?<hours>\d+):(?<minutes>\d\d?)(?::(?<seconds>\d\d?(?:\.\d+)?))?`;
const YEAR_MONTH = String.raw`(?<years>\d+)-(?<months>\d+)`;
const PART = new RegExp(
  String.raw`(?:(?<sign>[+-]?)(?:${CLOCK}|${YEAR_MONTH})(?![^\s,])|(?<count>${NUMBER})(?:\s*(?<unit>[a-z]+)|(?!\S)))[\s,]*`,
  'gy',
);

/**
 * Reads the SQL standard's form (1-2 3 4:05:06), PostgreSQL's (1 year 2 days ago), ISO 8601
 * (P1Y2DT3H) or a number of seconds. The fields are those of `INTERVAL '...' first [TO last]`: the
 * last one is the unit of a bare number, and what is smaller than it is dropped.
 */
export function parseInterval(text: string, first?: IntervalField, last?: IntervalField): Interval {
  if (first && last && !isFieldRange(first, last)) {
    const range = `${first} to ${last}`.toUpperCase();
    throw new SqlError('invalidArgument', `An interval cannot have the fields ${range}`);
  }
  const smallest = last ?? first;
  const lower = text.trim().toLowerCase();
  const body = lower.replace(/^@\s*/, '').replace(/\sago$/, '');
  const amounts = text.length <= LONGEST_INTERVAL ? amountsOf(body, smallest) : undefined;
  if (!amounts) throw invalidValue(text, 'interval');
  const interval = truncate(sum(amounts), smallest);
  return /\sago$/.test(lower) ? negateInterval(interval) : interval;
}

function isFieldRange(first: IntervalField, last: IntervalField): boolean {
  if (first === 'year' || first === 'month') return first === 'year' && last === 'month';
  return FIELDS.indexOf(first) < FIELDS.indexOf(last);
}

function amountsOf(text: string, bareUnit: Unit = 'second'): Amount[] | undefined {
  if (DECIMAL_NUMBER.test(text)) return [[bareUnit, Number(text)]];
  const iso = ISO.exec(text);
  if (iso) return ISO_UNITS.map((unit, index) => [unit, Number(iso[index + 1] ?? 0)]);

  const parts = [...text.matchAll(PART)];
  if (text === '' || parts.map(([part]) => part).join('') !== text) return undefined;
  const amounts: Amount[] = [];
  for (const [index, { groups = {} }] of parts.entries()) {
    const { sign, hours, minutes, seconds = '0', years, months, count, unit } = groups;
    const signed = (digits = ''): number => Number(`${sign ?? ''}${digits}`);
    if (hours !== undefined) {
      amounts.push(
        ['hour', signed(hours)],
        ['minute', signed(minutes)],
        ['second', signed(seconds)],
      );
    } else if (years !== undefined) {
      amounts.push(['year', signed(years)], ['month', signed(months)]);
    } else {
      // In the SQL standard's form, a number without a unit is days, or the hours after those.
      const isDays = parts[index - 1]?.groups?.years ?? parts[index + 1]?.groups?.hours;
      const dayToHour = bareUnit === 'hour' && parts.length === 2 ? ['day', 'hour'][index] : '';
      const known = UNITS_BY_NAME.get(unit ?? (isDays ? 'day' : dayToHour!));
      if (!known) return undefined;
      amounts.push([known, signed(count)]);
    }
  }
  return new Set(amounts.map(([unit]) => unit)).size === amounts.length ? amounts : undefined;
}

/** The fraction of a year is cut to months; that of a month (30 days) or a day is carried down. */
function sum(amounts: readonly Amount[]): Interval {
  let [months, days, milliseconds] = [0, 0, 0];
  for (const [unit, count] of amounts) {
    const [[unitMonths, unitDays, unitMilliseconds]] = UNITS[unit];
    const exactDays = unit === 'month' ? (count % 1) * 30 : count * unitDays;
    months += Math.trunc(count * unitMonths);
    days += Math.trunc(exactDays);
    milliseconds += (exactDays % 1) * DAY_MS + count * unitMilliseconds;
  }
  // Rounding to microseconds first keeps 1.001 seconds from becoming 1000.9999 milliseconds.
  const whole = Math.trunc(milliseconds);
  return makeInterval(
    months,
    days,
    whole + Math.trunc(Math.round((milliseconds - whole) * 1000) / 1000),
  );
}

function truncate(interval: Interval, smallest: IntervalField = 'second'): Interval {
  const [months, days, milliseconds] = interval;
  const [[unitMonths, unitDays, unitMilliseconds]] = UNITS[smallest];
  if (unitMonths > 0) return [months - (months % unitMonths), 0, 0];
  if (unitDays > 0) return [months, days, 0];
  if (unitMilliseconds <= SECOND_MS) return interval;
  return [months, days, milliseconds - (milliseconds % unitMilliseconds)];
}
