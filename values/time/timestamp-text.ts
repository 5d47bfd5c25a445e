import { DECIMAL_NUMBER } from '../scalars/float.js';
import { parseInteger, parsePlainInteger, truncateToInt64 } from '../scalars/integer.js';
import { invalidValue, valueOutOfRange } from '../scalars/value-errors.js';
import type { Int64 } from '../types/value.js';
import {
  civilFromDays,
  DAY_MS,
  daysFromCivil,
  daysInMonth,
  epochDayOf,
  HOUR_MS,
  instantOf,
  millisecondOfDay,
  MINUTE_MS,
  SECOND_MS,
} from './civil.js';
import { findTimeZone, formatClock, fromLocalTime, padNumber } from './time-zone.js';

const WITH_ZONE = 'timestamp with time zone';
const WITHOUT_ZONE = 'timestamp without time zone';

/** Reads ISO 8601, in UTC unless it names a zone or an offset, or a count of milliseconds. */
export function parseTimestampTz(text: string): Int64 {
  const instant = parseCommonForm(text, true);
  return Number.isNaN(instant) ? parseAnyForm(text, true, WITH_ZONE) : instant;
}

/** Like `parseTimestampTz`, but a zone or an offset has no effect. Errors name `type`. */
export function parseTimestamp(text: string, type = WITHOUT_ZONE): Int64 {
  const instant = parseCommonForm(text, false);
  return Number.isNaN(instant) ? parseAnyForm(text, false, type) : instant;
}

export function instantFromSeconds(seconds: number, type = WITHOUT_ZONE): Int64 {
  const milliseconds = Math.round(seconds * SECOND_MS);
  if (!(Math.abs(milliseconds) < 2 ** 63)) throw valueOutOfRange(seconds, type);
  return truncateToInt64(milliseconds, type);
}

const SPACE = 0x20;
const PLUS = 0x2b;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const COLON = 0x3a;
const LETTER_T = 0x54;
const LETTER_Z = 0x5a;
/** So negative that no sum with other digits is a valid field. */
const NOT_DIGITS = -100_000;

function twoDigits(text: string, at: number): number {
  const tens = text.charCodeAt(at) - ZERO;
  const ones = text.charCodeAt(at + 1) - ZERO;
  return tens >= 0 && tens <= 9 && ones >= 0 && ones <= 9 ? tens * 10 + ones : NOT_DIGITS;
}

/** Reads milliseconds or yyyy-MM-dd[THH:mm:ss[.fraction][Z|+HH[[:]mm]]]; NaN for all else. */
function parseCommonForm(text: string, appliesZone: boolean): number {
  const { length } = text;
  if (length < 10 || text.charCodeAt(4) !== MINUS) return parsePlainInteger(text);
  if ((length !== 10 && length < 19) || text.charCodeAt(7) !== MINUS) return NaN;
  const year = twoDigits(text, 0) * 100 + twoDigits(text, 2);
  const month = twoDigits(text, 5);
  const day = twoDigits(text, 8);
  if (year < 0 || !isValidDate(year, month, day)) return NaN;
  const date = daysFromCivil(year, month, day) * DAY_MS;
  if (length === 10) return date;

  const separator = text.charCodeAt(10);
  if (separator !== LETTER_T && separator !== SPACE) return NaN;
  if (text.charCodeAt(13) !== COLON || text.charCodeAt(16) !== COLON) return NaN;
  const hour = twoDigits(text, 11);
  const minute = twoDigits(text, 14);
  const second = twoDigits(text, 17);
  if ((hour | minute | second) < 0 || hour > 23 || minute > 59 || second > 59) return NaN;
  let time = hour * HOUR_MS + minute * MINUTE_MS + second * SECOND_MS;

  let at = 19;
  if (at < length && text.charCodeAt(at) === POINT) {
    for (let unit = 100; ++at < length; unit = (unit / 10) | 0) {
      const digit = text.charCodeAt(at) - ZERO;
      if (digit < 0 || digit > 9) break;
      time += digit * unit;
    }
    if (at === 20) return NaN;
  }
  const offset = at === length ? 0 : parseCommonOffset(text, at);
  if (Number.isNaN(offset)) return NaN;
  return appliesZone ? date + time - offset : date + time;
}

function parseCommonOffset(text: string, at: number): number {
  const sign = text.charCodeAt(at);
  const length = text.length - at;
  if (length === 1) return sign === LETTER_Z ? 0 : NaN;
  if (sign !== PLUS && sign !== MINUS) return NaN;
  if (length !== 3 && length !== 5 && (length !== 6 || text.charCodeAt(at + 3) !== COLON))
    return NaN;
  const hours = twoDigits(text, at + 1);
  const minutes = length === 3 ? 0 : twoDigits(text, text.length - 2);
  if ((hours | minutes) < 0 || hours > 17 || minutes > 59) return NaN;
  return (sign === PLUS ? 1 : -1) * (hours * HOUR_MS + minutes * MINUTE_MS);
}

function isValidDate(year: number, month: number, day: number): boolean {
  return month >= 1 && month <= 12 && day >= 1 && (day <= 28 || day <= daysInMonth(year, month));
}

const DATE = String.raw`([+-]?\d{4,9})-(\d\d?)-(\d\d?)`;
const TIME = String.raw`(\d\d?)(?::(\d\d)(?::(\d\d)(?:[.,](\d+))?)?)?`;
const ZONE = String.raw`(?!ad$|bc$)([+-][\d:]+|[a-z][\w/+:-]*)`;
const TIMESTAMP = new RegExp(`^${DATE}(?:(?:t| +)${TIME})?(?: *${ZONE})??(?: (ad|bc))?$`, 'i');
const LONGEST_TIMESTAMP = 128;

function parseAnyForm(text: string, appliesZone: boolean, type: string): Int64 {
  const trimmed = text.trim();
  if (/^[+-]?\d+$/.test(trimmed)) return parseInteger(trimmed, type);
  if (DECIMAL_NUMBER.test(trimmed)) return instantFromSeconds(Number(trimmed), type);
  const match = trimmed.length <= LONGEST_TIMESTAMP ? TIMESTAMP.exec(trimmed) : null;
  if (!match) throw invalidValue(text, type);

  const field = (group: number): number => Number(match[group] ?? 0);
  const [fraction = '', zoneName = 'Z', era] = match.slice(7);
  const year = era?.toLowerCase() === 'bc' ? 1 - field(1) : field(1);
  const [month, day, hour, minute, second] = [field(2), field(3), field(4), field(5), field(6)];
  if (!isValidDate(year, month, day)) throw invalidValue(text, type, 'there is no such date');
  const millisecond = Number(fraction.padEnd(3, '0').slice(0, 3));
  const time = hour * HOUR_MS + minute * MINUTE_MS + second * SECOND_MS + millisecond;
  // As in PostgreSQL, 24:00:00 and a leap second run over into what follows.
  if (time > DAY_MS || minute > 59 || second > 60)
    throw invalidValue(text, type, 'there is no such time');
  const zone = findTimeZone(zoneName);
  if (!zone) throw invalidValue(text, type, 'its time zone is not recognized');

  const epochDay = daysFromCivil(year, month, day);
  if (Math.abs(epochDay + 0.5) * DAY_MS > 2 ** 63 + DAY_MS / 2) throw valueOutOfRange(text, type);
  const local = instantOf(epochDay, time);
  return appliesZone ? fromLocalTime(local, zone) : local;
}

/** 2020-01-02. A year outside 0000 to 9999 has a sign. */
export function formatDate(instant: Int64): string {
  const { year, month, day } = civilFromDays(epochDayOf(instant));
  const sign = year < 0 ? '-' : year > 9999 ? '+' : '';
  return `${sign}${padNumber(Math.abs(year), 4)}-${padNumber(month, 2)}-${padNumber(day, 2)}`;
}

/** 03:04:05.000 */
export function formatTimeOfDay(instant: Int64): string {
  const time = millisecondOfDay(instant);
  return `${formatClock(time)}.${padNumber(time % SECOND_MS, 3)}`;
}

/** 2020-01-02T03:04:05.000Z */
export function formatTimestamp(instant: Int64): string {
  return `${formatDate(instant)}T${formatTimeOfDay(instant)}Z`;
}
