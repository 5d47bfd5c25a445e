import { shortestReal } from '../scalars/float.js';
import { checkedInt64 } from '../scalars/integer.js';
import { DAY_MS, epochDayOf, instantOf } from '../time/civil.js';
import { parseInterval } from '../time/parse-interval.js';
import { makeInterval } from '../time/interval.js';
import { parseTimeTz } from '../time/time-of-day.js';
import { instantFromSeconds, parseTimestamp, parseTimestampTz } from '../time/timestamp-text.js';
import {
  type DataType,
  INTERVAL,
  isInstantType,
  isIntegerType,
  TIMETZ,
} from '../types/data-type.js';
import { typeName } from '../types/type-names.js';
import {
  type Int64,
  type Interval,
  isValueArray,
  type TimeTz,
  type Value,
} from '../types/value.js';
import { chain, type Converter, identity, nullOrRefuse, unlessNull } from './conversion.js';
import { dropNumericFraction } from './to-number.js';

const MAX_OFFSET_SECONDS = 18 * 3600;

/** Integers are milliseconds and floats are seconds, as in CrateDB. */
export function toTimestamp(from: DataType, to: DataType): Converter {
  if (isInstantType(from) || isIntegerType(from)) return identity;
  const name = typeName(to);
  const fromSeconds = (seconds: number): Int64 => instantFromSeconds(seconds, name);
  if (from.kind === 'double') return unlessNull(fromSeconds);
  if (from.kind === 'real') return unlessNull((real: number) => fromSeconds(shortestReal(real)));
  const appliesZone = to.kind === 'timestamptz';
  const convert: Converter = (value) => {
    if (typeof value === 'string')
      return appliesZone ? parseTimestampTz(value) : parseTimestamp(value, name);
    if (typeof value === 'number')
      return Number.isSafeInteger(value) ? value + 0 : fromSeconds(value);
    return typeof value === 'bigint' ? checkedInt64(value, name) : nullOrRefuse(value, to);
  };
  return from.kind === 'numeric' ? chain(dropNumericFraction, convert) : convert;
}

export function toDate(from: DataType, to: DataType): Converter {
  return chain(
    toTimestamp(from, to),
    unlessNull((instant: Int64) => instantOf(epochDayOf(instant))),
  );
}

function isIntegers(value: Value, count: number): boolean {
  return isValueArray(value) && value.length === count && value.every(Number.isSafeInteger);
}

/** Takes text, or a `TimeTz` that has lost its type. */
export function anyToTimeTz(value: Value): Value {
  if (typeof value === 'string') return parseTimeTz(value);
  if (isIntegers(value, 2)) {
    const [microseconds, offset] = value as TimeTz;
    const isTime = microseconds >= 0 && microseconds <= DAY_MS * 1000;
    if (isTime && Math.abs(offset) <= MAX_OFFSET_SECONDS) return value;
  }
  return nullOrRefuse(value, TIMETZ);
}

/** Takes text, or an `Interval` that has lost its type. */
export function anyToInterval(value: Value): Value {
  if (typeof value === 'string') return parseInterval(value);
  return isIntegers(value, 3)
    ? makeInterval(...(value as Interval))
    : nullOrRefuse(value, INTERVAL);
}
