// The proleptic Gregorian calendar, in which the year 0 is 1 BC. An instant is milliseconds since
// 1970 and an epoch day is days since then. No `Date`: it is slow, and ends at the year 275760.
import { checkedInt64 } from '../scalars/integer.js';
import { valueOutOfRange } from '../scalars/value-errors.js';
import type { Int64 } from '../types/value.js';

export const SECOND_MS = 1000;
export const MINUTE_MS = 60 * SECOND_MS;
export const HOUR_MS = 60 * MINUTE_MS;
export const DAY_MS = 24 * HOUR_MS;
/** After these 400 years the calendar repeats, weekdays included. */
export const DAYS_PER_ERA = 146_097;

const BIG_DAY_MS = BigInt(DAY_MS);
/** From 0000-03-01 to 1970-01-01. Years that start in March have their leap day last. */
const DAYS_BEFORE_EPOCH = 719_468;
const DAYS_FROM_MARCH = [0, 31, 61, 92, 122, 153, 184, 214, 245, 275, 306, 337];
const MONTH_LENGTHS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

export interface CivilDate {
  readonly year: number;
  /** 1 to 12. */
  readonly month: number;
  readonly day: number;
}

export interface CivilDateTime extends CivilDate {
  readonly hour: number;
  readonly minute: number;
  readonly second: number;
  readonly millisecond: number;
}

/** The remainder that is never negative. */
export function floorModulo(value: number, divisor: number): number {
  return ((value % divisor) + divisor) % divisor;
}

export function isLeapYear(year: number): boolean {
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
}

export function daysInMonth(year: number, month: number): number {
  return month === 2 && isLeapYear(year) ? 29 : MONTH_LENGTHS[month - 1]!;
}

function daysBeforeMarch(year: number): number {
  return year * 365 + Math.floor(year / 4) - Math.floor(year / 100) + Math.floor(year / 400);
}

/** The epoch day of a date. `day` may run past the month. */
export function daysFromCivil(year: number, month: number, day: number): number {
  const start =
    month > 2
      ? daysBeforeMarch(year) + DAYS_FROM_MARCH[month - 3]!
      : daysBeforeMarch(year - 1) + DAYS_FROM_MARCH[month + 9]!;
  return start + day - 1 - DAYS_BEFORE_EPOCH;
}

export function civilFromDays(epochDay: number): CivilDate {
  const days = epochDay + DAYS_BEFORE_EPOCH;
  // By the mean length of a year, which can only be one too high.
  let year = Math.floor(((days + 2) * 400) / DAYS_PER_ERA);
  if (daysBeforeMarch(year) > days) year--;
  const sinceMarch = days - daysBeforeMarch(year);
  const monthIndex = Math.floor((5 * sinceMarch + 2) / 153);
  return {
    year: monthIndex < 10 ? year : year + 1,
    month: monthIndex < 10 ? monthIndex + 3 : monthIndex - 9,
    day: sinceMarch - DAYS_FROM_MARCH[monthIndex]! + 1,
  };
}

export function epochDayOf(instant: Int64): number {
  if (typeof instant === 'number') return Math.floor(instant / DAY_MS);
  return Number((instant - BigInt(millisecondOfDay(instant))) / BIG_DAY_MS);
}

export function millisecondOfDay(instant: Int64): number {
  if (typeof instant === 'number') return instant - Math.floor(instant / DAY_MS) * DAY_MS;
  return floorModulo(Number(instant % BIG_DAY_MS), DAY_MS);
}

/** `milliseconds` may be negative or run past the day. Throws past 64 bits. */
export function instantOf(epochDay: number, milliseconds = 0): Int64 {
  const start = epochDay * DAY_MS;
  if (Math.abs(start) + Math.abs(milliseconds) <= Number.MAX_SAFE_INTEGER)
    return start + milliseconds;
  if (!Number.isFinite(start + milliseconds))
    throw valueOutOfRange(start + milliseconds, 'timestamp');
  return checkedInt64(BigInt(epochDay) * BIG_DAY_MS + BigInt(milliseconds), 'timestamp');
}

export function addMilliseconds(instant: Int64, milliseconds: number): Int64 {
  if (typeof instant === 'number' && Number.isSafeInteger(instant + milliseconds)) {
    return instant + milliseconds;
  }
  return checkedInt64(BigInt(instant) + BigInt(milliseconds), 'timestamp');
}

/** A day that the resulting month lacks becomes its last. */
export function addMonths(instant: Int64, months: number): Int64 {
  if (months === 0) return instant;
  const date = civilFromDays(epochDayOf(instant));
  const total = date.year * 12 + date.month - 1 + months;
  const year = Math.floor(total / 12);
  const month = floorModulo(total, 12) + 1;
  const day = Math.min(date.day, daysInMonth(year, month));
  return instantOf(daysFromCivil(year, month, day), millisecondOfDay(instant));
}

export function civilFromInstant(instant: Int64): CivilDateTime {
  const { year, month, day } = civilFromDays(epochDayOf(instant));
  const time = millisecondOfDay(instant);
  return {
    year,
    month,
    day,
    hour: Math.floor(time / HOUR_MS),
    minute: Math.floor(time / MINUTE_MS) % 60,
    second: Math.floor(time / SECOND_MS) % 60,
    millisecond: time % SECOND_MS,
  };
}

export function instantFromCivil(civil: CivilDate & Partial<CivilDateTime>): Int64 {
  const { year, month, day, hour = 0, minute = 0, second = 0, millisecond = 0 } = civil;
  const time = hour * HOUR_MS + minute * MINUTE_MS + second * SECOND_MS + millisecond;
  return instantOf(daysFromCivil(year, month, day), time);
}

/** 1 for Monday to 7 for Sunday. */
export function dayOfWeek(epochDay: number): number {
  return floorModulo(epochDay + 3, 7) + 1;
}

/** From 1. */
export function dayOfYear(epochDay: number): number {
  return epochDay - daysFromCivil(civilFromDays(epochDay).year, 1, 0);
}

/** The ISO 8601 week, which belongs to the year of its Thursday. */
export function isoWeekOf(epochDay: number): { readonly year: number; readonly week: number } {
  const thursday = epochDay + 4 - dayOfWeek(epochDay);
  return { year: civilFromDays(thursday).year, week: Math.ceil(dayOfYear(thursday) / 7) };
}
