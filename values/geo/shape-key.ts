import type { ValueObject } from '../types/value.js';
import type { Geometry, Line } from './geometry.js';

/**
 * Equal for shapes made of the same points, lines and polygons, however these are ordered, grouped
 * or repeated, whichever way a line runs and wherever a ring starts.
 */
export function shapeKey(shape: ValueObject): string {
  return [...new Set(partsOf(shape as Geometry))].sort().join(';');
}

function partsOf(geometry: Geometry): string[] {
  switch (geometry.type) {
    case 'Point':
      return [geometry.coordinates.join(' ')];
    case 'MultiPoint':
      return positionsOf(geometry.coordinates);
    case 'LineString':
      return [lineKey(geometry.coordinates)];
    case 'MultiLineString':
      return geometry.coordinates.map(lineKey);
    case 'Polygon':
      return [polygonKey(geometry.coordinates)];
    case 'MultiPolygon':
      return geometry.coordinates.map(polygonKey);
    case 'GeometryCollection':
      return geometry.geometries.flatMap(partsOf);
  }
}

function positionsOf(line: Line): string[] {
  return line.map((position) => position.join(' '));
}

function eitherWay(positions: readonly string[]): string {
  return [positions.join(), positions.toReversed().join()].sort()[0]!;
}

function lineKey(line: Line): string {
  return eitherWay(positionsOf(line));
}

function ringKey(ring: Line): string {
  const corners = positionsOf(ring).slice(1);
  const start = corners.indexOf(corners.reduce((a, b) => (b < a ? b : a)));
  return `(${eitherWay([...corners.slice(start), ...corners.slice(0, start + 1)])})`;
}

function polygonKey(rings: readonly Line[]): string {
  const [outer, ...holes] = rings.map(ringKey);
  return [outer, ...holes.sort()].join('');
}
