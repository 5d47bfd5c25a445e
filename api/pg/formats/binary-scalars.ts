import {
  checkedInt64,
  DAY_MS,
  epochDayOf,
  formatTimestamp,
  type GeoPoint,
  instantOf,
  type Int64,
  type Interval,
  isInt64,
  MAX_INT64,
  MIN_INT64,
  narrowInteger,
  type ObjectReference,
  SqlError,
  type TimeTz,
  type Value,
} from '../../../values/index.js';
import type { WireReader } from '../wire/wire-reader.js';
import type { WireWriter } from '../wire/wire-writer.js';
import { readNumeric, writeNumeric } from './binary-numeric.js';

/** The binary format of one PostgreSQL type. What it reads has yet to be checked by a converter. */
export interface BinaryScalar {
  readonly write: (out: WireWriter, value: never) => void;
  readonly read: (input: WireReader) => Value;
}

/** PostgreSQL counts days and microseconds from 2000-01-01. */
const EPOCH_DAY = 10_957;
const EPOCH_MS = EPOCH_DAY * DAY_MS;
/** With its counterpart below zero, this stands for an infinite date. */
const MAX_INT32 = 2 ** 31 - 1;
const UUID_BYTES = 16;
const MAX_BITS = 2 ** 20;

const int4: BinaryScalar = {
  write: (out, value: number) => out.int32(value),
  read: (input) => input.int32(),
};

const timestamp: BinaryScalar = {
  write(out, instant: Int64) {
    const microseconds = microsecondsSinceEpoch(instant);
    if (microseconds === undefined) throw beyondFormat(formatTimestamp(instant));
    out.int64(microseconds);
  },
  read(input) {
    const microseconds = input.int64();
    if (microseconds === MAX_INT64 || microseconds === MIN_INT64) throw infinite('timestamp');
    // Rounding down, as when the text of a timestamp has more than three decimals.
    const milliseconds = microseconds / 1000n - (microseconds % 1000n < 0n ? 1n : 0n);
    return checkedInt64(milliseconds + BigInt(EPOCH_MS));
  },
};

const reference: BinaryScalar = {
  write: (out, [oid]: ObjectReference) => out.int32(oid),
  read: int4.read,
};

/** By the name in `pg_type`. For the types of text that it lacks, both formats are the same. */
export const BINARY_SCALARS: Readonly<Record<string, BinaryScalar | undefined>> = {
  bool: { write: (out, value: boolean) => out.byte(+value), read: (input) => input.byte() !== 0 },
  int2: { write: (out, value: number) => out.int16(value), read: (input) => input.int16() },
  int4,
  oid: int4,
  int8: {
    write: (out, value: Int64) => out.int64(value),
    read: (input) => narrowInteger(input.int64()),
  },
  float4: { write: (out, value: number) => out.float32(value), read: (input) => input.float32() },
  float8: { write: (out, value: number) => out.float64(value), read: (input) => input.float64() },
  numeric: { write: writeNumeric, read: readNumeric },
  timestamp,
  timestamptz: timestamp,
  date: {
    write(out, instant: Int64) {
      const days = epochDayOf(instant) - EPOCH_DAY;
      if (Math.abs(days) >= MAX_INT32) throw beyondFormat(formatTimestamp(instant));
      out.int32(days);
    },
    read(input) {
      const days = input.int32();
      if (Math.abs(days) >= MAX_INT32) throw infinite('date');
      return instantOf(days + EPOCH_DAY);
    },
  },
  // microseconds: int64 | seconds west of UTC: int32
  timetz: {
    write(out, [microseconds, offsetSeconds]: TimeTz) {
      out.int64(microseconds);
      out.int32(-offsetSeconds);
    },
    read: (input) => [Number(input.int64()), 0 - input.int32()],
  },
  // microseconds: int64 | days: int32 | months: int32
  interval: {
    write(out, [months, days, milliseconds]: Interval) {
      out.int64(BigInt(milliseconds) * 1000n);
      out.int32(days);
      out.int32(months);
    },
    read(input) {
      const milliseconds = Number(input.int64() / 1000n);
      const days = input.int32();
      return [input.int32(), days, milliseconds];
    },
  },
  point: {
    write(out, [x, y]: GeoPoint) {
      out.float64(x);
      out.float64(y);
    },
    read: (input) => [input.float64(), input.float64()],
  },
  uuid: {
    write: (out, uuid: string) => out.bytes(Buffer.from(uuid.replaceAll('-', ''), 'hex')),
    read: (input) =>
      input
        .bytes(UUID_BYTES)
        .toString('hex')
        .replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-'),
  },
  // length: int32 | the bits, highest first, with zeros to fill the last byte
  bit: {
    write(out, bits: string) {
      out.int32(bits.length);
      for (let at = 0; at < bits.length; at += 8) {
        out.byte(parseInt(bits.slice(at, at + 8).padEnd(8, '0'), 2));
      }
    },
    read(input) {
      const length = input.uint32();
      if (length > MAX_BITS) throw input.malformed(`it has more than ${MAX_BITS} bits`);
      const bytes = input.bytes(Math.ceil(length / 8));
      const bits = Array.from(bytes, (byte) => byte.toString(2).padStart(8, '0'));
      return bits.join('').slice(0, length);
    },
  },
  regproc: reference,
  regclass: reference,
  regtype: reference,
  regnamespace: reference,
};

function microsecondsSinceEpoch(milliseconds: Int64): Int64 | undefined {
  const approximate = (Number(milliseconds) - EPOCH_MS) * 1000;
  if (Number.isSafeInteger(approximate)) return approximate;
  const exact = (BigInt(milliseconds) - BigInt(EPOCH_MS)) * 1000n;
  return isInt64(exact) ? exact : undefined;
}

function beyondFormat(value: string): SqlError {
  return new SqlError('outOfRange', `${value} is beyond PostgreSQL's binary format; ask for text`);
}

function infinite(type: string): SqlError {
  return new SqlError('outOfRange', `A ${type} cannot be infinite`);
}
