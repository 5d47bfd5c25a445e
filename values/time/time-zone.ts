import { SqlError } from '../errors.js';
import { describeValue } from '../scalars/value-errors.js';
import type { Int64 } from '../types/value.js';
import {
  addMilliseconds,
  DAY_MS,
  DAYS_PER_ERA,
  daysFromCivil,
  epochDayOf,
  floorModulo,
  HOUR_MS,
  millisecondOfDay,
  MINUTE_MS,
  SECOND_MS,
} from './civil.js';

export interface TimeZone {
  readonly name: string;
  /** The milliseconds by which the zone's clocks are ahead of UTC at an instant. */
  offsetAt(instant: Int64): number;
}

export const UTC: TimeZone = { name: 'UTC', offsetAt: () => 0 };

const MAX_OFFSET_MS = 18 * HOUR_MS;
const MAX_CACHED_ZONES = 1024;
const zones = new Map<string, TimeZone>();

/** By IANA name in any case, or by an offset such as +01:00 or UTC-5, positive to the east. */
export function timeZoneFor(name: string): TimeZone {
  const zone = findTimeZone(name);
  if (zone) return zone;
  throw new SqlError('invalidArgument', `Time zone '${describeValue(name)}' is not recognized`);
}

export function findTimeZone(name: string): TimeZone | undefined {
  let zone = zones.get(name);
  if (zone) return zone;
  zone = createZone(name);
  if (zones.size >= MAX_CACHED_ZONES) zones.clear();
  if (zone) zones.set(name, zone);
  return zone;
}

function createZone(name: string): TimeZone | undefined {
  if (/^(?:z|utc?|gmt)$/i.test(name)) return UTC;
  const offset = parseOffset(name.replace(/^(?:utc?|gmt)/i, ''));
  if (offset !== undefined) return { name: formatOffset(offset), offsetAt: () => offset };
  if (!/^[a-z][\w/+-]{1,63}$/i.test(name)) return undefined;
  try {
    return new RegionZone(name);
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

/** The milliseconds of +H, +HH, +HHMM, +HH:MM or +HH:MM:SS, up to 18 hours. */
export function parseOffset(text: string): number | undefined {
  const match = /^([+-])(\d\d?)(?::?([0-5]\d)(?::?([0-5]\d))?)?$/.exec(text);
  if (!match) return undefined;
  const [, sign, hours, minutes = 0, seconds = 0] = match;
  const offset =
    Number(hours) * HOUR_MS + Number(minutes) * MINUTE_MS + Number(seconds) * SECOND_MS;
  if (offset > MAX_OFFSET_MS) return undefined;
  return sign === '-' ? 0 - offset : offset;
}

/** +01:00, with seconds only if there are any. */
export function formatOffset(offsetMs: number): string {
  const clock = formatClock(Math.abs(offsetMs));
  return `${offsetMs < 0 ? '-' : '+'}${clock.endsWith(':00') ? clock.slice(0, -3) : clock}`;
}

/** HH:MM:SS, without the fraction of a second. */
export function formatClock(milliseconds: number): string {
  const seconds = Math.floor(milliseconds / SECOND_MS);
  return `${padNumber(Math.floor(seconds / 3600), 2)}:${padNumber(Math.floor(seconds / 60) % 60, 2)}:${padNumber(seconds % 60, 2)}`;
}

export function padNumber(value: number, digits: number): string {
  return `${value}`.padStart(digits, '0');
}

/** What the zone's clocks show at an instant, as if that were a time in UTC. */
export function toLocalTime(instant: Int64, zone: TimeZone): Int64 {
  return addMilliseconds(instant, zone.offsetAt(instant));
}

/**
 * The instant at which the zone's clocks show `local`. A time that they skipped is moved on by the
 * length of the gap. Of a time that they showed twice it is the first, unless `preferredOffset`
 * is that of the second.
 */
export function fromLocalTime(local: Int64, zone: TimeZone, preferredOffset?: number): Int64 {
  const near = Number(local);
  const before = zone.offsetAt(near - DAY_MS);
  const after = zone.offsetAt(near + DAY_MS);
  if (before === after) return addMilliseconds(local, -before);
  const fits = (offset: number): boolean => zone.offsetAt(near - offset) === offset;
  const isAfter = fits(after) && (after === preferredOffset || !fits(before));
  return addMilliseconds(local, isAfter ? -after : -before);
}

/** No zone has changed its offset twice within this time. */
const SPAN_MS = 4 * DAY_MS;
const MAX_CACHED_SPANS = 16_384;
/** No zone changes before this day. */
const FIRST_DAY = daysFromCivil(1800, 1, 1);
/** From this day on only yearly rules apply, which repeat with the calendar. */
const REPEATING_DAY = daysFromCivil(2200, 1, 1);

interface Span {
  readonly before: number;
  readonly transition: number;
  readonly after: number;
}

/** Asks the runtime's time zone database, which takes microseconds, and keeps the transitions. */
class RegionZone implements TimeZone {
  readonly name: string;
  readonly #format: Intl.DateTimeFormat;
  readonly #spans = new Map<number, Span>();

  constructor(name: string) {
    this.name = name;
    this.#format = new Intl.DateTimeFormat('en-US', { timeZone: name, timeZoneName: 'longOffset' });
  }

  offsetAt(instant: Int64): number {
    const time = equivalentTime(instant);
    const index = Math.floor(time / SPAN_MS);
    const span = this.#spans.get(index) ?? this.#load(index);
    return time < span.transition ? span.before : span.after;
  }

  #load(index: number): Span {
    let [low, high] = [index * SPAN_MS, (index + 1) * SPAN_MS];
    const [before, after] = [this.#lookUp(low), this.#lookUp(high)];
    while (before !== after && high - low > 1) {
      const middle = Math.floor((low + high) / 2);
      if (this.#lookUp(middle) === before) low = middle;
      else high = middle;
    }
    const span = { before, transition: high, after };
    if (this.#spans.size >= MAX_CACHED_SPANS) this.#spans.clear();
    this.#spans.set(index, span);
    return span;
  }

  #lookUp(time: number): number {
    const text = this.#format.format(time);
    return parseOffset(text.slice(text.indexOf('GMT') + 'GMT'.length)) ?? 0;
  }
}

/** A time that the runtime can handle, at which every zone has the same offset. */
function equivalentTime(instant: Int64): number {
  const day = epochDayOf(instant);
  if (day < FIRST_DAY) return FIRST_DAY * DAY_MS;
  if (day < REPEATING_DAY) return instant as number;
  const repeated = REPEATING_DAY + floorModulo(day - REPEATING_DAY, DAYS_PER_ERA);
  return repeated * DAY_MS + millisecondOfDay(instant);
}
