/**
 * A SQL value is plain data without classes, and its type says what it means:
 *
 * | Type                          | Value                                                       |
 * | ----------------------------- | ----------------------------------------------------------- |
 * | byte, smallint, integer       | number, never -0                                            |
 * | bigint                        | `Int64`                                                     |
 * | real, double                  | number; a real is already rounded by `Math.fround`          |
 * | numeric                       | string of plain decimal digits that keeps its scale: '1.50' |
 * | text, character, json         | string; character(n) is padded with spaces                  |
 * | ip, uuid                      | string, in canonical form                                   |
 * | bit                           | string of '0' and '1'                                       |
 * | timestamp, timestamptz, date  | `Int64` of milliseconds since 1970, UTC                     |
 * | timetz, interval, geo_point   | `TimeTz`, `Interval`, `GeoPoint`                            |
 * | geo_shape                     | GeoJSON, as a `ValueObject`                                 |
 * | regclass and other reg* types | `ObjectReference`                                           |
 * | array, record                 | array of values                                             |
 * | float_vector, oidvector       | array of numbers                                            |
 * | object                        | `ValueObject`                                               |
 *
 * Values are shared freely, so they are never changed in place.
 */
export type Value = null | boolean | number | bigint | string | ValueArray | ValueObject;

export type ValueArray = readonly Value[];

/** Its keys are users' text, so it has no prototype: make one with `emptyObject`. */
export interface ValueObject {
  readonly [key: string]: Value | undefined;
}

/** A number when it is a safe integer and a bigint only otherwise, so `===` compares two. */
export type Int64 = number | bigint;
export type TimeTz = readonly [microseconds: number, offsetSeconds: number];
export type Interval = readonly [months: number, days: number, milliseconds: number];
export type GeoPoint = readonly [longitude: number, latitude: number];
export type ObjectReference = readonly [oid: number, name: string];

const MAX_SAFE = BigInt(Number.MAX_SAFE_INTEGER);

/** The form that `Int64` requires. It does not check the 64-bit range. */
export function narrowInteger(value: bigint): Int64 {
  return value >= -MAX_SAFE && value <= MAX_SAFE ? Number(value) : value;
}

export function emptyObject(): Record<string, Value> {
  return Object.create(null) as Record<string, Value>;
}

export function objectFrom(entries: Iterable<readonly [string, Value]>): Record<string, Value> {
  const object = emptyObject();
  for (const [key, value] of entries) object[key] = value;
  return object;
}

export function entriesOf(object: ValueObject): [string, Value][] {
  return Object.entries(object) as [string, Value][];
}

export function isValueArray(value: Value | undefined): value is ValueArray {
  return Array.isArray(value);
}

export function isValueObject(value: Value | undefined): value is ValueObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
