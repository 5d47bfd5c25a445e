// Functions that give the start of an instant's bucket. They run once for every row of a
// time-series query, so all that depends on the unit and the zone is settled beforehand.
import {
  addMilliseconds,
  checkedInt64,
  civilFromDays,
  DAY_MS,
  daysFromCivil,
  describeValue,
  epochDayOf,
  floorModulo,
  fromLocalTime,
  HOUR_MS,
  instantOf,
  type Int64,
  MINUTE_MS,
  parseOffset,
  SECOND_MS,
  SqlError,
  type TimeZone,
  toLocalTime,
  UTC,
} from '../../../values/index.js';

export type Bucketing = (instant: Int64) => Int64;

/** Below this, sums of an instant, a length and an origin are exact as doubles. */
const EXACT_LIMIT = 2 ** 51;

function exactBucket(instant: Int64, length: Int64, origin: Int64): Int64 {
  const [time, step] = [BigInt(instant), BigInt(length)];
  const excess = (((time - BigInt(origin)) % step) + step) % step;
  return checkedInt64(time - excess, 'timestamp');
}

function isSmall(value: Int64): value is number {
  return typeof value === 'number' && Math.abs(value) < EXACT_LIMIT;
}

/** Buckets of one positive length, of which one starts at `origin`. */
export function fixedBuckets(length: Int64, origin: Int64): Bucketing {
  if (!isSmall(length) || !isSmall(origin)) {
    return (instant) => exactBucket(instant, length, origin);
  }
  return (instant) =>
    isSmall(instant)
      ? Math.floor((instant - origin) / length) * length + origin
      : exactBucket(instant, length, origin);
}

/** Numbers the buckets of whole days. */
interface Calendar {
  bucketOf(epochDay: number): number;
  firstDay(bucket: number): number;
}

function everyDays(days: number, originDay: number): Calendar {
  return {
    bucketOf: (epochDay) => Math.floor((epochDay - originDay) / days),
    firstDay: (bucket) => bucket * days + originDay,
  };
}

function everyMonths(months: number, originYear = 0): Calendar {
  return {
    bucketOf(epochDay) {
      const { year, month } = civilFromDays(epochDay);
      return Math.floor(((year - originYear) * 12 + month - 1) / months);
    },
    firstDay(bucket) {
      const month = bucket * months;
      return daysFromCivil(originYear + Math.floor(month / 12), floorModulo(month, 12) + 1, 1);
    },
  };
}

/** Keeps the last bucket, since neighbouring rows mostly share one. */
function calendarBuckets(calendar: Calendar, zone: TimeZone): Bucketing {
  const startOf = (bucket: number): Int64 =>
    fromLocalTime(instantOf(calendar.firstDay(bucket)), zone);
  let start: Int64 = 0;
  let end: Int64 = 0;
  const move = (instant: Int64): Int64 => {
    let bucket = calendar.bucketOf(epochDayOf(toLocalTime(instant, zone)));
    // The next bucket might start past the last timestamp.
    if (typeof instant === 'bigint') return startOf(bucket);
    start = startOf(bucket);
    end = startOf(bucket + 1);
    // Clocks that are set across midnight leave an instant outside the bucket of its date.
    if (instant < start || instant >= end) {
      bucket += instant < start ? -1 : 1;
      [start, end] = [startOf(bucket), startOf(bucket + 1)];
    }
    return start;
  };
  return (instant) => (instant >= start && instant < end ? start : move(instant));
}

/** A bucket starts whenever the clocks show a whole unit, so an hour that they repeat is two. */
function clockBuckets(length: number, zone: TimeZone): Bucketing {
  const startBy = (offset: number, instant: Int64): Int64 =>
    isSmall(instant)
      ? Math.floor((instant + offset) / length) * length - offset
      : exactBucket(instant, length, -offset);
  return (instant) => {
    const offset = zone.offsetAt(instant);
    const start = startBy(offset, instant);
    const earlierOffset = zone.offsetAt(start);
    if (earlierOffset === offset) return start;
    // The clocks were set, and have not shown a whole unit since.
    const earlier = startBy(earlierOffset, instant);
    return zone.offsetAt(earlier) === earlierOffset ? earlier : addMilliseconds(earlier, -length);
  };
}

const FIRST_MONDAY = 4;

type Unit = { readonly length: number; readonly originDay?: number } | Calendar;

const UNITS = new Map<string, Unit>([
  ['millisecond', { length: 1 }],
  ['second', { length: SECOND_MS }],
  ['minute', { length: MINUTE_MS }],
  ['hour', { length: HOUR_MS }],
  ['day', { length: DAY_MS }],
  ['week', { length: 7 * DAY_MS, originDay: FIRST_MONDAY }],
  ['month', everyMonths(1)],
  ['quarter', everyMonths(3)],
  ['year', everyMonths(12)],
  ['decade', everyMonths(120)],
  ['century', everyMonths(1200, 1)],
  ['millennium', everyMonths(12_000, 1)],
]);

export function unitBuckets(name: string, zone: TimeZone): Bucketing {
  const unit = UNITS.get(name.toLowerCase().replace(/s$/, ''));
  if (!unit) {
    throw new SqlError(
      'invalidArgument',
      `Invalid interval '${describeValue(name)}' for date_trunc. Use ${[...UNITS.keys()].join(', ')}`,
    );
  }
  if (!('length' in unit)) return calendarBuckets(unit, zone);
  const { length, originDay = 0 } = unit;
  const fixedOffset = zone === UTC ? 0 : parseOffset(zone.name);
  if (fixedOffset !== undefined) return fixedBuckets(length, originDay * DAY_MS - fixedOffset);
  if (length < DAY_MS) return clockBuckets(length, zone);
  return calendarBuckets(everyDays(length / DAY_MS, originDay), zone);
}
