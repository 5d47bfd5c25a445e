import {
  addInterval,
  type DataType,
  dayOfWeek,
  dayOfYear,
  instantFromCivil,
  type Int64,
  INTERVAL,
  type Interval,
  isoWeekOf,
  TEXT,
  TIMESTAMP,
  TIMESTAMPTZ,
} from '../../../values/index.js';
import { scalar, type ScalarOverload } from '../definition.js';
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

/** A number is padded with zeros to its width, and a word with spaces. */
type Pattern = readonly [read: (moment: Moment) => number | string, width?: number];

const JULIAN_DAY_OF_EPOCH = 2_440_588;
const ROMAN_MONTHS = 'I II III IV V VI VII VIII IX X XI XII'.split(' ');
const YEAR_ZERO = instantFromCivil({ year: 0, month: 1, day: 1 });

const isoYear = ({ epochDay }: Moment): number => isoWeekOf(epochDay).year;
const isoWeek = ({ epochDay }: Moment): number => isoWeekOf(epochDay).week;
const weekday = ({ epochDay }: Moment): number => dayOfWeek(epochDay);
const secondOfDay = ({ hour, minute, second }: Moment): number =>
  (hour * 60 + minute) * 60 + second;

function fraction(digits: number): Pattern {
  return [({ millisecond }) => Math.floor((millisecond * 10 ** digits) / 1000), digits];
}

function lastDigits(read: (moment: Moment) => number, digits: number): Pattern {
  return [(moment) => Math.abs(read(moment)) % 10 ** digits, digits];
}

/** Each may also be written in lower case. */
const PATTERNS: Readonly<Record<string, Pattern>> = {
  HH: [({ hour }) => twelveHour(hour), 2],
  HH12: [({ hour }) => twelveHour(hour), 2],
  HH24: [({ hour }) => hour, 2],
  MI: [({ minute }) => minute, 2],
  SS: [({ second }) => second, 2],
  MS: fraction(3),
  US: fraction(6),
  ...Object.fromEntries([1, 2, 3, 4, 5, 6].map((digits) => [`FF${digits}`, fraction(digits)])),
  SSSS: [secondOfDay],
  SSSSS: [secondOfDay],
  ...eitherOf('AM', 'PM', ({ hour }) => hour < 12),
  ...eitherOf('A.M.', 'P.M.', ({ hour }) => hour < 12),
  'Y,YYY': [({ year }) => padSigned(year, 4).replace(/\d{3}$/, ',$&')],
  YYYY: [({ year }) => year, 4],
  YYY: lastDigits(({ year }) => year, 3),
  YY: lastDigits(({ year }) => year, 2),
  Y: lastDigits(({ year }) => year, 1),
  IYYY: [isoYear, 4],
  IYY: lastDigits(isoYear, 3),
  IY: lastDigits(isoYear, 2),
  I: lastDigits(isoYear, 1),
  ...eitherOf('BC', 'AD', ({ year }) => year < 1),
  ...eitherOf('B.C.', 'A.D.', ({ year }) => year < 1),
  MM: [({ month }) => month, 2],
  DDD: [({ epochDay }) => dayOfYear(epochDay), 3],
  IDDD: [(moment) => (isoWeek(moment) - 1) * 7 + weekday(moment), 3],
  DD: [({ day }) => day, 2],
  D: [(moment) => (weekday(moment) % 7) + 1],
  ID: [weekday],
  W: [({ day }) => Math.ceil(day / 7)],
  WW: [({ epochDay }) => Math.ceil(dayOfYear(epochDay) / 7), 2],
  IW: [isoWeek, 2],
  CC: [({ year }) => (year > 0 ? Math.ceil(year / 100) : Math.floor((year - 1) / 100)), 2],
  J: [({ epochDay }) => epochDay + JULIAN_DAY_OF_EPOCH],
  Q: [({ month }) => Math.ceil(month / 3)],
  RM: [({ month }) => ROMAN_MONTHS[month - 1]!, 4],
  TZ: [() => 'UTC'],
  TZH: [() => '+00'],
  TZM: [() => '00'],
  OF: [() => '+00'],
};

/** Each may also be written in either case. The widths are CrateDB's, where PostgreSQL has 9. */
const NAMES: Readonly<Record<string, Pattern>> = {
  Month: [({ month }) => monthName(month), 7],
  Mon: [({ month }) => monthName(month).slice(0, 3)],
  Day: [(moment) => weekdayName(weekday(moment)), 8],
  Dy: [(moment) => weekdayName(weekday(moment)).slice(0, 3)],
};

function eitherOf(first: string, second: string, isFirst: (moment: Moment) => boolean) {
  const pattern: Pattern = [(moment) => (isFirst(moment) ? first : second)];
  return { [first]: pattern, [second]: pattern };
}

function inCase(change: (text: string) => string, patterns: typeof PATTERNS): [string, Pattern][] {
  return Object.entries(patterns).map(([name, [read, width]]) => {
    const readInCase = (moment: Moment): number | string => {
      const value = read(moment);
      return typeof value === 'string' ? change(value) : value;
    };
    return [change(name), [readInCase, width]];
  });
}

const SPELLINGS = new Map([
  ...Object.entries({ ...PATTERNS, ...NAMES }),
  ...inCase((text) => text.toLowerCase(), { ...PATTERNS, ...NAMES }),
  ...inCase((text) => text.toUpperCase(), NAMES),
]);

const LONGEST_FIRST = [...SPELLINGS.keys()]
  .sort((a, b) => b.length - a.length)
  .map((name) => name.replaceAll('.', '\\.'));

/** An escaped character, a quote, or a pattern with FM (no padding) and TH (ordinal) around it. */
const TOKEN = new RegExp(`\\\\(.)|(")|(FM|fm)?(${LONGEST_FIRST.join('|')})(TH|th)?|.`, 'gs');

function partFor([read, width = 0]: Pattern, isPadded: boolean, ordinal?: string): TemplatePart {
  const padding = isPadded ? width : 0;
  return (moment) => {
    const value = read(moment);
    if (typeof value === 'string') return value.padEnd(padding);
    const suffix = ordinal ? ordinalSuffix(value) : '';
    return padSigned(value, padding) + (ordinal === 'TH' ? suffix.toUpperCase() : suffix);
  };
}

function parseTemplate(template: string): TemplatePart[] {
  const parts: TemplatePart[] = [];
  let isQuoted = false;
  for (const [text, escaped, quote, unpadded, name, ordinal] of template.matchAll(TOKEN)) {
    if (quote) isQuoted = !isQuoted;
    else if (isQuoted) parts.push(escaped ?? text);
    else parts.push(name ? partFor(SPELLINGS.get(name)!, !unpadded, ordinal) : text);
  }
  return parts;
}

function writing(type: DataType, instantOf: (source: never) => Int64): ScalarOverload {
  return {
    parameters: [type, TEXT],
    returns: TEXT,
    bind() {
      const parse = keepingLast(parseTemplate);
      return (source: never, template: string) => fillTemplate(parse(template), instantOf(source));
    },
  };
}

export const toCharFunctions = [
  scalar(
    'to_char',
    "Writes a timestamp in UTC by one of PostgreSQL's templates, or an interval as the time that long after the start of the year 0.",
    [
      ...[TIMESTAMPTZ, TIMESTAMP].map((type) => writing(type, (instant: Int64) => instant)),
      writing(INTERVAL, (interval: Interval) => addInterval(YEAR_ZERO, interval)),
    ],
  ),
];
