import { DECIMAL_NUMBER } from '../scalars/float.js';
import { describeValue, invalidValue } from '../scalars/value-errors.js';
import { descend } from '../types/nesting.js';
import {
  type GeoPoint,
  isValueArray,
  isValueObject,
  objectFrom,
  type Value,
  type ValueObject,
} from '../types/value.js';

export type Line = readonly GeoPoint[];

/** What a value of type geo_shape is. A polygon is its outer ring and then its holes. */
export type Geometry =
  | { readonly type: 'Point'; readonly coordinates: GeoPoint }
  | { readonly type: 'MultiPoint' | 'LineString'; readonly coordinates: Line }
  | { readonly type: 'MultiLineString' | 'Polygon'; readonly coordinates: readonly Line[] }
  | { readonly type: 'MultiPolygon'; readonly coordinates: readonly (readonly Line[])[] }
  | { readonly type: 'GeometryCollection'; readonly geometries: readonly Geometry[] };

/** Thrown with the reason alone; `explainingFailure` adds the value and the type. */
export class GeometryError extends Error {}

export function explainingFailure<Result>(value: Value, type: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw error instanceof GeometryError ? invalidValue(value, type, error.message) : error;
  }
}

export function readPosition(value: Value): GeoPoint {
  if (!isValueArray(value) || value.length !== 2) {
    throw new GeometryError(`a position is [longitude, latitude], not ${describeValue(value)}`);
  }
  return [
    readDegrees(value[0] ?? null, 'longitude', 180),
    readDegrees(value[1] ?? null, 'latitude', 90),
  ];
}

function readDegrees(value: Value, name: string, limit: number): number {
  const degrees = typeof value === 'string' && DECIMAL_NUMBER.test(value) ? Number(value) : value;
  if (typeof degrees === 'number' && Math.abs(degrees) <= limit) return degrees;
  throw new GeometryError(
    `a ${name} is a number from -${limit} to ${limit}, not ${describeValue(value)}`,
  );
}

function readList<Item>(value: Value, read: (item: Value) => Item, minimum = 0, rule = ''): Item[] {
  if (!isValueArray(value))
    throw new GeometryError(`expected an array, not ${describeValue(value)}`);
  if (value.length < minimum) throw new GeometryError(rule);
  return value.map((item) => read(item));
}

function readLine(value: Value): Line {
  return readList(value, readPosition, 2, 'a line needs at least two positions');
}

function readRing(value: Value): Line {
  const ring = readList(value, readPosition, 4, 'a ring needs at least four positions');
  const [first, last] = [ring[0]!, ring.at(-1)!];
  if (first[0] === last[0] && first[1] === last[1]) return ring;
  throw new GeometryError('a ring must end where it starts');
}

function readPolygon(value: Value): Line[] {
  return readList(value, readRing, 1, 'a polygon needs at least one ring');
}

const COORDINATE_READERS = new Map<string, (coordinates: Value) => Value>([
  ['Point', readPosition],
  ['MultiPoint', (points) => readList(points, readPosition)],
  ['LineString', readLine],
  ['MultiLineString', (lines) => readList(lines, readLine)],
  ['Polygon', readPolygon],
  ['MultiPolygon', (polygons) => readList(polygons, readPolygon)],
]);

const TYPES = new Map(
  [...COORDINATE_READERS.keys(), 'GeometryCollection'].map((type) => [type.toLowerCase(), type]),
);

/** GeoJSON's spelling of a type that is written in any case. */
export function geometryType(name: Value): string {
  const type = typeof name === 'string' ? TYPES.get(name.toLowerCase()) : undefined;
  if (type !== undefined) return type;
  throw new GeometryError(
    `the type is ${describeValue(name)}, not one of ${[...TYPES.values()].join(', ')}`,
  );
}

/** Checks the structure of GeoJSON, and copies the members that make up a `Geometry`. */
export function readGeoJson(value: Value, depth = 0): ValueObject {
  if (!isValueObject(value))
    throw new GeometryError(`expected an object, not ${describeValue(value)}`);
  const type = geometryType(value.type ?? null);
  const readCoordinates = COORDINATE_READERS.get(type);
  const member = readCoordinates ? 'coordinates' : 'geometries';
  const content = value[member] ?? null;
  if (content === null) throw new GeometryError(`a ${type} needs "${member}"`);
  // A collection is two levels, and a MultiPolygon's coordinates are four more.
  const inside = descend(descend(depth + 3)) - 3;
  const checked =
    readCoordinates?.(content) ?? readList(content, (part) => readGeoJson(part, inside));
  return objectFrom([
    [member, checked],
    ['type', type],
  ]);
}
