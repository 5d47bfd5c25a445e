// What `date_format` and `to_char` have in common.
import {
  type CivilDateTime,
  civilFromInstant,
  epochDayOf,
  type Int64,
  padNumber,
} from '../../../values/index.js';

export interface Moment extends CivilDateTime {
  readonly epochDay: number;
}

export type TemplatePart = string | ((moment: Moment) => string);

export function fillTemplate(parts: readonly TemplatePart[], instant: Int64): string {
  const { year, month, day, hour, minute, second, millisecond } = civilFromInstant(instant);
  const epochDay = epochDayOf(instant);
  const moment = { year, month, day, hour, minute, second, millisecond, epochDay };
  let text = '';
  for (const part of parts) text += typeof part === 'string' ? part : part(moment);
  return text;
}

const MONTHS =
  'January February March April May June July August September October November December'.split(
    ' ',
  );
const WEEKDAYS = 'Monday Tuesday Wednesday Thursday Friday Saturday Sunday'.split(' ');

export function monthName(month: number): string {
  return MONTHS[month - 1]!;
}

/** From 1 for Monday. */
export function weekdayName(weekday: number): string {
  return WEEKDAYS[weekday - 1]!;
}

export function twelveHour(hour: number): number {
  return hour % 12 || 12;
}

/** The sign does not count as a digit. */
export function padSigned(value: number, digits: number): string {
  return value < 0 ? `-${padNumber(-value, digits)}` : padNumber(value, digits);
}

export function ordinalSuffix(value: number): string {
  const lastTwo = Math.abs(value) % 100;
  return (
    (lastTwo >= 11 && lastTwo <= 13 ? undefined : ['th', 'st', 'nd', 'rd'][lastTwo % 10]) ?? 'th'
  );
}
