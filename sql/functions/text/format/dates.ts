import { dayOfWeek, dayOfYear, type Int64, padNumber } from '../../../../values/index.js';
import {
  fillTemplate,
  monthName,
  padSigned,
  type TemplatePart,
  twelveHour,
  weekdayName,
} from '../../time/template.js';

const two = (value: number): string => padNumber(value, 2);

const FIELDS: Readonly<Record<string, TemplatePart>> = {
  A: ({ epochDay }) => weekdayName(dayOfWeek(epochDay)),
  a: ({ epochDay }) => weekdayName(dayOfWeek(epochDay)).slice(0, 3),
  B: ({ month }) => monthName(month),
  b: ({ month }) => monthName(month).slice(0, 3),
  C: ({ year }) => padSigned(Math.trunc(year / 100), 2),
  d: ({ day }) => two(day),
  e: ({ day }) => `${day}`,
  H: ({ hour }) => two(hour),
  I: ({ hour }) => two(twelveHour(hour)),
  j: ({ epochDay }) => padNumber(dayOfYear(epochDay), 3),
  k: ({ hour }) => `${hour}`,
  L: ({ millisecond }) => padNumber(millisecond, 3),
  l: ({ hour }) => `${twelveHour(hour)}`,
  M: ({ minute }) => two(minute),
  m: ({ month }) => two(month),
  N: ({ millisecond }) => padNumber(millisecond * 1e6, 9),
  P: ({ hour }) => (hour < 12 ? 'AM' : 'PM'),
  p: ({ hour }) => (hour < 12 ? 'am' : 'pm'),
  S: ({ second }) => two(second),
  Y: ({ year }) => padSigned(year, 4),
  y: ({ year }) => two(Math.abs(year) % 100),
  Z: 'UTC',
  z: '+0000',
};

/** Each letter here stands for its field. */
const COMPOSITES: Readonly<Record<string, string>> = {
  c: 'a b d H:M:S Z Y',
  D: 'm/d/y',
  F: 'Y-m-d',
  h: 'b',
  R: 'H:M',
  r: 'I:M:S P',
  T: 'H:M:S',
};

/** What `%t` and this letter write of an instant, in UTC. Undefined for an unknown letter. */
export function dateWriter(letter: string): ((instant: Int64) => string) | undefined {
  if (letter === 'Q') return (instant) => `${instant}`;
  if (letter === 's') return (instant) => `${BigInt(instant) / 1000n}`;
  if (!COMPOSITES[letter] && !FIELDS[letter]) return undefined;
  const parts = Array.from(COMPOSITES[letter] ?? letter, (part) => FIELDS[part] ?? part);
  return (instant) => fillTemplate(parts, instant);
}
