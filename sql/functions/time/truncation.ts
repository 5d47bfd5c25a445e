import {
  type DataType,
  type Int64,
  INTERVAL,
  type Interval,
  intervalDuration,
  SqlError,
  TEXT,
  TIMESTAMP,
  TIMESTAMPTZ,
  timeZoneFor,
  UTC,
} from '../../../values/index.js';
import { type CallSite, type Implementation, scalar, type ScalarOverload } from '../definition.js';
import { type Bucketing, fixedBuckets, unitBuckets } from './buckets.js';
import { keepingLast } from '../last-result.js';

function truncateInUtc({ constants: [constantUnit] }: CallSite): Implementation {
  if (constantUnit === undefined) {
    const bucketsOf = keepingLast((unit: string) => unitBuckets(unit, UTC));
    return (unit: string, instant: Int64) => bucketsOf(unit)(instant);
  }
  const bucket = unitBuckets(constantUnit as string, UTC);
  return (_unit: string, instant: Int64) => bucket(instant);
}

function truncateInZone({ constants: [constantUnit, constantZone] }: CallSite): Implementation {
  const bucketsOf = keepingLast((unit: string) =>
    keepingLast((zone: string) => unitBuckets(unit, timeZoneFor(zone))),
  );
  if (constantUnit === undefined || constantZone === undefined) {
    return (unit: string, zone: string, instant: Int64) => bucketsOf(unit)(zone)(instant);
  }
  const bucket = bucketsOf(constantUnit as string)(constantZone as string);
  return (_unit: string, _zone: string, instant: Int64) => bucket(instant);
}

function bins(width: Interval, origin: Int64): Bucketing {
  if (width[0] !== 0) {
    throw new SqlError('invalidArgument', 'Cannot use intervals containing months or years');
  }
  const length = intervalDuration(width);
  if (length === 0) throw new SqlError('invalidArgument', 'Interval cannot be zero');
  return fixedBuckets(length < 0 ? -length : length, origin);
}

function binning(type: DataType): ScalarOverload {
  return {
    parameters: [INTERVAL, type, type],
    returns: type,
    monotonicIn: 1,
    bind({ constants: [constantWidth, , constantOrigin] }) {
      if (constantWidth === undefined || constantOrigin === undefined) {
        return (width: Interval, instant: Int64, origin: Int64) => bins(width, origin)(instant);
      }
      const bucket = bins(constantWidth as Interval, constantOrigin as Int64);
      return (_width: Interval, instant: Int64, _origin: Int64) => bucket(instant);
    },
  };
}

export const truncationFunctions = [
  scalar(
    'date_trunc',
    'The start of the second, minute, hour, day, week, month, quarter or year, in UTC or in a time zone.',
    [
      {
        parameters: [TEXT, TIMESTAMPTZ],
        returns: TIMESTAMPTZ,
        monotonicIn: 1,
        bind: truncateInUtc,
      },
      {
        parameters: [TEXT, TEXT, TIMESTAMPTZ],
        returns: TIMESTAMPTZ,
        monotonicIn: 2,
        bind: truncateInZone,
      },
    ],
  ),
  scalar(
    'date_bin',
    "The start of the timestamp's bin, where bins have the given width and one starts at the origin.",
    [binning(TIMESTAMPTZ), binning(TIMESTAMP)],
  ),
];
