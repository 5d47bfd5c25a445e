import {
  explainingFailure,
  type Geometry,
  GeometryError,
  type Line,
  readGeoJson,
  readPosition,
} from '../geo/geometry.js';
import { parseWkt } from '../geo/wkt.js';
import { GEO_POINT, GEO_SHAPE } from '../types/data-type.js';
import { isValueArray, isValueObject, type Value, type ValueObject } from '../types/value.js';
import { nullOrRefuse } from './conversion.js';
import { readJson } from './to-text.js';

/** Takes [x, y], also as text in any brackets, and a point as WKT or GeoJSON. */
export function anyToGeoPoint(value: Value): Value {
  if (typeof value !== 'string' && (typeof value !== 'object' || value === null)) {
    return nullOrRefuse(value, GEO_POINT);
  }
  return explainingFailure(value, 'geo_point', () => {
    if (isValueArray(value)) return readPosition(value);
    const pair = typeof value === 'string' && /^(?:\[.*\]|\(.*\)|\{[^"]*\})$/s.exec(value.trim());
    if (pair)
      return readPosition(
        pair[0]
          .slice(1, -1)
          .split(',', 3)
          .map((part) => part.trim()),
      );
    const shape = readShape(value) as Geometry;
    if (shape.type !== 'Point') throw new GeometryError(`it is a ${shape.type}`);
    return shape.coordinates;
  });
}

/** Takes WKT, GeoJSON as an object or as text, and a point. */
export function anyToGeoShape(value: Value): Value {
  if (isValueArray(value)) return anyToGeoShape({ type: 'Point', coordinates: value });
  if (typeof value !== 'string' && !isValueObject(value)) return nullOrRefuse(value, GEO_SHAPE);
  return explainingFailure(value, 'geo_shape', () => readShape(value));
}

function readShape(value: string | ValueObject): ValueObject {
  if (typeof value !== 'string') return readGeoJson(value);
  if (value.trimStart().startsWith('{')) return readGeoJson(readJson(value, GEO_SHAPE));
  const shape = readGeoJson(parseWkt(value)) as Geometry;
  const box =
    shape.type === 'Polygon' && shape.coordinates.length === 1 && boxOf(shape.coordinates[0]!);
  return box ? readGeoJson({ type: 'Polygon', coordinates: [box] }) : shape;
}

/** CrateDB gives back a WKT rectangle clockwise from its south-west corner. */
function boxOf(ring: Line): Line | undefined {
  if (ring.length !== 5) return undefined;
  const [xs, ys] = [ring.map(([x]) => x), ring.map(([, y]) => y)];
  const [west, east, south, north] = [
    Math.min(...xs),
    Math.max(...xs),
    Math.min(...ys),
    Math.max(...ys),
  ];
  const box: Line = [
    [west, south],
    [west, north],
    [east, north],
    [east, south],
    [west, south],
  ];
  const hasCorners = box.every(([x, y]) => ring.some((point) => point[0] === x && point[1] === y));
  const isUpright = ring
    .slice(1)
    .every(([x, y], before) => (x === xs[before]) !== (y === ys[before]));
  return hasCorners && isUpright ? box : undefined;
}
