// Dates and times as spreadsheets and people write them.
import {
  type DataType,
  DAY_MS,
  daysInMonth,
  describeValue,
  invalidValue,
  SqlError,
  typeName,
} from '../../../../values/index.js';

export type DateOrder = 'dmy' | 'mdy' | 'ymd';
export type DateNumbers = 'milliseconds' | 'seconds' | 'spreadsheet' | 'yyyymmdd';

export interface DateConventions {
  readonly dateOrder: DateOrder | undefined;
  /** What a date that is just a number counts. */
  readonly dateNumbers: DateNumbers;
}

const LONGEST_DATE = 100;
const NUMBER = /^-?\d+(?:[.,]\d+)?$/;
const COMPACT_DATE = /^((?:19|20)\d\d)(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])$/;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +/i;
const PART = String.raw`(\d{1,4}|[a-z]{3,9})(?:(?<=\d)(?:st|nd|rd|th))?`;
const THREE_PARTS = new RegExp(`^${PART}([-/., ]+)${PART}[-/., ]+${PART}(?:(?:,? +|t)(.+))?$`, 'i');
const TWELVE_HOURS = /^(0?[1-9]|1[0-2])((?::[\d.]+)*) *([ap])\.?m\.?(.*)$/i;
const MONTHS =
  'january february march april may june july august september october november december';
const MONTH_NAMES = MONTHS.split(' ');
/** Years of two digits below it are of this century, as in PostgreSQL. */
const PIVOT_YEAR = 70;
/** What spreadsheets call 1970-01-01, and the span of days from 1954 to 2119. */
const SPREADSHEET_EPOCH = 25_569;
const LIKELY_SPREADSHEET_DAYS = [20_000, 80_000] as const;

interface Written {
  readonly parts: readonly [string, string, string];
  readonly hasDots: boolean;
  readonly time: string | undefined;
}

function split(text: string): Written | undefined {
  if (text.length > LONGEST_DATE) return undefined;
  const match = THREE_PARTS.exec(text.normalize('NFKC').replace(WEEKDAY, ''));
  if (!match) return undefined;
  const [, first, separator, second, third, time] = match;
  return { parts: [first!, second!, third!], hasDots: separator!.startsWith('.'), time };
}

/** A quick look, for the form that nearly all files use. A time that ends in a letter may be PM. */
function isIso(text: string): boolean {
  const last = text[text.length - 1]!;
  return (
    text[4] === '-' &&
    text[7] === '-' &&
    text[0]! <= '9' &&
    (last === 'Z' || (last >= '0' && last <= '9'))
  );
}

function isName(part: string): boolean {
  return !/^\d/.test(part);
}

/** The order that a date's form gives away, whatever the rest of its file does. */
function orderOfForm({ parts: [first, second] }: Written): DateOrder | undefined {
  if (isName(first)) return 'mdy';
  if (first.length > 2) return 'ymd';
  return isName(second) ? 'dmy' : undefined;
}

function orderOfNumbers({ parts: [first, second] }: Written): DateOrder | undefined {
  if (Number(first) > 12 === Number(second) > 12) return undefined;
  return Number(first) > 12 ? 'dmy' : 'mdy';
}

/** What a date such as 31/01/2024 says about the others in its file. */
export function orderShownBy(text: string): DateOrder | undefined {
  const written = isIso(text) ? undefined : split(text);
  return written && !orderOfForm(written) ? orderOfNumbers(written) : undefined;
}

/** What a number in a date's place most likely counts. Undefined for any other text. */
export function numbersShownBy(text: string): DateNumbers | undefined {
  if (!NUMBER.test(text)) return undefined;
  if (COMPACT_DATE.test(text)) return 'yyyymmdd';
  const [least, most] = LIKELY_SPREADSHEET_DAYS;
  const number = parseFloat(text);
  return number >= least && number < most ? 'spreadsheet' : 'milliseconds';
}

/** Rewrites a date for the type's cast. Any other text stays, for the cast to judge. */
export function dateSpelling(
  type: DataType,
  { dateOrder, dateNumbers }: DateConventions,
): (text: string) => string {
  return (text) => {
    if (isIso(text)) return text;
    if (NUMBER.test(text)) return fromNumber(text, dateNumbers, type);
    const written = split(text);
    if (!written) return text;
    const order = orderOfForm(written) ?? dateOrder ?? likelyOrder(written, text);
    const date = isoDate(written, order);
    if (date === undefined)
      throw invalidValue(
        text,
        typeName(type),
        `there is no such date with date_order = '${order}'`,
      );
    return written.time === undefined ? date : `${date} ${isoTime(written.time)}`;
  };
}

function likelyOrder(written: Written, text: string): DateOrder {
  const order = orderOfNumbers(written);
  if (order) return order;
  const [first, second] = written.parts.map(Number) as [number, number];
  // Nobody puts the month first between dots.
  if (written.hasDots || first === second || first > 12) return 'dmy';
  throw new SqlError(
    'ambiguousValue',
    `The date \`${describeValue(text)}\` needs the option date_order = 'dmy' if the day comes ` +
      "first, or date_order = 'mdy' if the month does",
  );
}

function isoDate({ parts }: Written, order: DateOrder): string | undefined {
  const part = (letter: string): string => parts[order.indexOf(letter)]!.toLowerCase();
  const month = isName(part('m'))
    ? MONTH_NAMES.findIndex((name) => name.startsWith(part('m'))) + 1
    : Number(part('m'));
  let year = Number(part('y'));
  if (part('y').length === 2) year += year < PIVOT_YEAR ? 2000 : 1900;
  else if (part('y').length !== 4) return undefined;
  const day = Number(part('d'));
  const exists =
    year > 0 && month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month);
  return exists ? `${String(year).padStart(4, '0')}-${month}-${day}` : undefined;
}

function isoTime(time: string): string {
  const [, hour, rest, half, zone] = TWELVE_HOURS.exec(time) ?? [];
  if (half === undefined) return time;
  return `${(Number(hour) % 12) + (half.toLowerCase() === 'p' ? 12 : 0)}${rest || ':00'}${zone!}`;
}

function fromNumber(text: string, counts: DateNumbers, type: DataType): string {
  const number = Number(text.replace(',', '.'));
  switch (counts) {
    case 'milliseconds':
      return text;
    case 'seconds':
      return String(Math.round(number * 1000));
    case 'spreadsheet':
      return String(Math.round((number - SPREADSHEET_EPOCH) * DAY_MS));
    case 'yyyymmdd':
      if (/^\d{8}$/.test(text)) return `${text.slice(0, 4)}-${text.slice(4, 6)}-${text.slice(6)}`;
      throw invalidValue(text, typeName(type), "the date_numbers of this file are 'yyyymmdd'");
  }
}
