import {
  civilFromDays,
  dayOfWeek,
  dayOfYear,
  type Int64,
  isoWeekOf,
  padNumber,
  TEXT,
  TIMESTAMPTZ,
  timeZoneFor,
  toLocalTime,
} from '../../../values/index.js';
import { scalar } from '../definition.js';
import { keepingLast } from '../last-result.js';
import {
  fillTemplate,
  type Moment,
  monthName,
  ordinalSuffix,
  padSigned,
  type TemplatePart,
  twelveHour,
  weekdayName,
} from './template.js';

const two = (value: number): string => padNumber(value, 2);
const lastSunday = (epochDay: number): number => epochDay - (dayOfWeek(epochDay) % 7);
const meridiem = ({ hour }: Moment): string => (hour < 12 ? 'AM' : 'PM');
const clock = (hour: number, { minute, second }: Moment): string =>
  `${two(hour)}:${two(minute)}:${two(second)}`;

/** The week of the calendar year, in which the week of the first day `anchor` is number 1. */
function weekOfYear(epochDay: number, anchor: number): string {
  return two(Math.floor((dayOfYear(epochDay) + anchor - epochDay + 6) / 7));
}

const SPECIFIERS: Readonly<Record<string, TemplatePart>> = {
  a: ({ epochDay }) => weekdayName(dayOfWeek(epochDay)).slice(0, 3),
  b: ({ month }) => monthName(month).slice(0, 3),
  c: ({ month }) => `${month}`,
  D: ({ day }) => `${day}${ordinalSuffix(day)}`,
  d: ({ day }) => two(day),
  e: ({ day }) => `${day}`,
  f: ({ millisecond }) => padNumber(millisecond * 1000, 6),
  H: ({ hour }) => two(hour),
  h: ({ hour }) => two(twelveHour(hour)),
  I: ({ hour }) => two(twelveHour(hour)),
  i: ({ minute }) => two(minute),
  j: ({ epochDay }) => padNumber(dayOfYear(epochDay), 3),
  k: ({ hour }) => `${hour}`,
  l: ({ hour }) => `${twelveHour(hour)}`,
  M: ({ month }) => monthName(month),
  m: ({ month }) => two(month),
  p: meridiem,
  r: (moment) => `${clock(twelveHour(moment.hour), moment)} ${meridiem(moment)}`,
  S: ({ second }) => two(second),
  s: ({ second }) => two(second),
  T: (moment) => clock(moment.hour, moment),
  U: ({ epochDay }) => weekOfYear(epochDay, lastSunday(epochDay)),
  u: ({ epochDay }) => weekOfYear(epochDay, epochDay + 4 - dayOfWeek(epochDay)),
  V: ({ epochDay }) => two(Math.ceil(dayOfYear(lastSunday(epochDay)) / 7)),
  v: ({ epochDay }) => two(isoWeekOf(epochDay).week),
  W: ({ epochDay }) => weekdayName(dayOfWeek(epochDay)),
  w: ({ epochDay }) => `${dayOfWeek(epochDay) % 7}`,
  X: ({ epochDay }) => padSigned(civilFromDays(lastSunday(epochDay)).year, 4),
  x: ({ epochDay }) => padSigned(isoWeekOf(epochDay).year, 4),
  Y: ({ year }) => padSigned(year, 4),
  y: ({ year }) => two(Math.abs(year) % 100),
};

function parseFormat(format: string): TemplatePart[] {
  return format
    .split(/%(.?)/s)
    .map((piece, index) => (index % 2 === 0 ? piece : (SPECIFIERS[piece] ?? piece)))
    .filter((part) => part !== '');
}

const DEFAULT_FORMAT = parseFormat('%Y-%m-%dT%H:%i:%s.%fZ');

export const dateFormatFunctions = [
  scalar(
    'date_format',
    "Writes a timestamp by a format with MySQL's `%` specifiers, in UTC or in a time zone.",
    [
      {
        parameters: [TIMESTAMPTZ],
        returns: TEXT,
        run: (instant: Int64) => fillTemplate(DEFAULT_FORMAT, instant),
      },
      {
        parameters: [TEXT, TIMESTAMPTZ],
        returns: TEXT,
        bind() {
          const parse = keepingLast(parseFormat);
          return (format: string, instant: Int64) => fillTemplate(parse(format), instant);
        },
      },
      {
        parameters: [TEXT, TEXT, TIMESTAMPTZ],
        returns: TEXT,
        bind() {
          const parse = keepingLast(parseFormat);
          return (format: string, zone: string, instant: Int64) =>
            fillTemplate(parse(format), toLocalTime(instant, timeZoneFor(zone)));
        },
      },
    ],
  ),
];
