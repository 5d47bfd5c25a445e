import {
  addMonths,
  civilFromDays,
  DAY_MS,
  epochDayOf,
  type Int64,
  type Interval,
  makeInterval,
  millisecondOfDay,
  negateInterval,
} from '../../../values/index.js';

const DAYS_PER_MONTH = 30;

export function addIntervals(a: Interval, b: Interval): Interval {
  return makeInterval(a[0] + b[0], a[1] + b[1], a[2] + b[2]);
}

/** Applies a multiplication or division. Fractions of a month become days, and of a day, time. */
export function scaleInterval(
  [months, days, time]: Interval,
  scale: (field: number) => number,
): Interval {
  const wholeMonths = Math.trunc(scale(months));
  const allDays = scale(days) + (scale(months) - wholeMonths) * DAYS_PER_MONTH;
  const wholeDays = Math.trunc(allDays);
  const allTime = scale(time) + (allDays - wholeDays) * DAY_MS;
  return makeInterval(wholeMonths, wholeDays, Math.round(allTime));
}

/** In days and time. */
export function timeBetween(end: Int64, start: Int64): Interval {
  const days = epochDayOf(end) - epochDayOf(start);
  return makeInterval(0, days, millisecondOfDay(end) - millisecondOfDay(start));
}

/** The whole months that can be added to the earlier instant, and the days and time that remain. */
export function calendarTimeBetween(end: Int64, start: Int64): Interval {
  if (end < start) return negateInterval(calendarTimeBetween(start, end));
  const [to, from] = [civilFromDays(epochDayOf(end)), civilFromDays(epochDayOf(start))];
  let months = (to.year - from.year) * 12 + to.month - from.month;
  if (addMonths(start, months) > end) months--;
  return addIntervals([months, 0, 0], timeBetween(end, addMonths(start, months)));
}
