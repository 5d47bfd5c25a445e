import { SqlError } from '../errors.js';
import { type Int64, type Interval, narrowInteger } from '../types/value.js';
import {
  addMilliseconds,
  addMonths,
  DAY_MS,
  epochDayOf,
  instantOf,
  millisecondOfDay,
  SECOND_MS,
} from './civil.js';
import { formatClock, padNumber } from './time-zone.js';

const MAX_FIELD = 2 ** 31 - 1;

/**
 * From whole numbers. As in CrateDB, 24 hours are carried into a day, so the days and the time
 * have one sign. Months and days must fit 32 bits.
 */
export function makeInterval(months: number, days: number, milliseconds: number): Interval {
  let time = milliseconds % DAY_MS;
  let wholeDays = days + Math.round((milliseconds - time) / DAY_MS);
  if (wholeDays * time < 0) {
    const sign = Math.sign(wholeDays);
    wholeDays -= sign;
    time += sign * DAY_MS;
  }
  if (!(Math.abs(months) <= MAX_FIELD && Math.abs(wholeDays) <= MAX_FIELD)) {
    throw new SqlError(
      'outOfRange',
      `An interval holds at most ${MAX_FIELD} months and as many days`,
    );
  }
  // Adding zero turns -0 into 0.
  return [months + 0, wholeDays + 0, time + 0];
}

export function negateInterval([months, days, milliseconds]: Interval): Interval {
  return [0 - months, 0 - days, 0 - milliseconds];
}

/** The milliseconds by which intervals compare: a year has 365 days, a further month 30. */
export function intervalDuration([months, days, milliseconds]: Interval): Int64 {
  const allDays = Math.trunc(months / 12) * 365 + (months % 12) * 30 + days;
  if (Math.abs(allDays) * DAY_MS + Math.abs(milliseconds) <= Number.MAX_SAFE_INTEGER) {
    return allDays * DAY_MS + milliseconds;
  }
  return narrowInteger(BigInt(allDays) * BigInt(DAY_MS) + BigInt(milliseconds));
}

/** Adds the months by the calendar, and then the rest. */
export function addInterval(instant: Int64, [months, days, milliseconds]: Interval): Int64 {
  const moved = addMonths(instant, months);
  return addMilliseconds(
    instantOf(epochDayOf(moved) + days, millisecondOfDay(moved)),
    milliseconds,
  );
}

/** 1 year 2 mons 3 days 04:05:06.500. The time is always there. */
export function formatInterval([months, days, milliseconds]: Interval): string {
  const part = (count: number, unit: string): string =>
    count === 0 ? '' : `${count} ${unit}${count === 1 ? '' : 's'} `;
  const date = part(Math.trunc(months / 12), 'year') + part(months % 12, 'mon') + part(days, 'day');
  const time = Math.abs(milliseconds);
  const fraction = time % SECOND_MS === 0 ? '' : `.${padNumber(time % SECOND_MS, 3)}`;
  return `${date}${milliseconds < 0 ? '-' : ''}${formatClock(time)}${fraction}`;
}
