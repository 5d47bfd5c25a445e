import type { GeoPoint, ValueObject } from '../types/value.js';
import type { Geometry, Line } from './geometry.js';

/**
 * Equal for shapes made of the same points, lines and polygons, however these are ordered, grouped
 * or repeated, whichever way a line runs, wherever a ring starts, and whatever positions lie
 * along a straight edge.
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

function liesBetween([x, y]: GeoPoint, from: GeoPoint, to: GeoPoint): boolean {
  const [backX, backY, onX, onY] = [from[0] - x, from[1] - y, to[0] - x, to[1] - y];
  // Positions that are further apart are joined the other way around the earth.
  const isNear = Math.abs(to[0] - from[0]) <= 180 || backX === 0 || onX === 0;
  return isNear && backX * onY === backY * onX && backX * onX + backY * onY <= 0;
}

/** The ends, and the positions at which the line turns. */
function cornersOf(line: Line): GeoPoint[] {
  const corners: GeoPoint[] = [];
  for (const position of line) {
    if (corners.length > 1 && liesBetween(corners.at(-1)!, corners.at(-2)!, position))
      corners.pop();
    corners.push(position);
  }
  return corners;
}

function lineKey(line: Line): string {
  return eitherWay(positionsOf(cornersOf(line)));
}

function ringKey(ring: Line): string {
  const turns = cornersOf(ring).slice(1);
  if (turns.length > 2 && liesBetween(turns.at(-1)!, turns.at(-2)!, turns[0]!)) turns.pop();
  const corners = positionsOf(turns);
  const start = corners.indexOf(corners.reduce((a, b) => (b < a ? b : a)));
  return `(${eitherWay([...corners.slice(start), ...corners.slice(0, start + 1)])})`;
}

function polygonKey(rings: readonly Line[]): string {
  const [outer, ...holes] = rings.map(ringKey);
  return [outer, ...holes.sort()].join('');
}
