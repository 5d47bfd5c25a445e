// Edges are straight on a map of longitude and latitude, and take the shorter way around the earth.
// Unwrapping counts a line's turns around it, so that plane geometry applies.
import type { GeoPoint } from '../../../values/index.js';

export type Line = readonly GeoPoint[];

/** A position with its longitude as written, which adding and removing turns would round. */
export type Corner = readonly [x: number, y: number, turns: number];
export type Path = readonly Corner[];

const FULL_TURN = 360;
export const DATE_LINE = 180;
export const POLE = 90;
export const RADIANS_PER_DEGREE = Math.PI / 180;

/** The path as a map shows it that lies so many turns to the east. */
export function onMap(path: Path, mapTurns = 0): Line {
  return path.map(([x, y, turns]) => [x + (turns - mapTurns) * FULL_TURN, y]);
}

const isOnDateLine = (point: GeoPoint | undefined): boolean =>
  point === undefined || Math.abs(point[0]) === DATE_LINE;

/** For the edge that ends at each position: 1 if it crosses the date line eastward, -1 westward. */
function crossingsOf(line: Line, isRing: boolean): number[] {
  const neighbour = (index: number): GeoPoint | undefined =>
    line[isRing ? (index + line.length - 1) % (line.length - 1) : index];
  return line.map(([x], index) => {
    const step = x - (line[index - 1]?.[0] ?? x);
    if (Math.abs(step) <= DATE_LINE) return 0;
    // From -180 to 180 is the whole width of the map, unless the line just passes through there.
    const isWholeWidth =
      Math.abs(step) === FULL_TURN &&
      (isOnDateLine(neighbour(index - 2)) || isOnDateLine(neighbour(index + 1)));
    return isWholeWidth ? 0 : -Math.sign(step);
  });
}

function unwrap(line: Line, crossings: readonly number[]): Path {
  let turns = 0;
  return line.map(([x, y], index) => [x, y, (turns += crossings[index]!)]);
}

export function unwrapLine(line: Line): Path {
  return unwrap(line, crossingsOf(line, false));
}

/** A ring that goes around the earth encloses the nearer pole. */
export function unwrapRing(ring: Line): Path {
  const crossings = crossingsOf(ring, true);
  const turns = crossings.reduce((sum, crossing) => sum + crossing, 0);
  if (turns === 0) return unwrap(ring, crossings);
  // An edge along a pole has no length on the earth, so it can lead all the way back.
  const atPole = ring.findIndex(
    ([, y], index) => Math.abs(y) === POLE && y === ring[index - 1]?.[1],
  );
  if (atPole >= 0) return unwrap(ring, crossings.with(atPole, crossings[atPole]! - turns));
  return closeOverPole(unwrap(ring, crossings), turns);
}

/** Goes to the pole from the corner nearest to it, where no other edge is in the way. */
function closeOverPole(line: Path, turns: number): Path {
  const pole = areaFromEquator(line) * turns < 0 ? -POLE : POLE;
  const nearest = line.reduce(
    (best, [, y], at) => (y * pole > line[best]![1] * pole ? at : best),
    0,
  );
  const nextTurn = line.slice(1, nearest + 1).map(([x, y, own]): Corner => [x, y, own + turns]);
  const path = [...line.slice(nearest), ...nextTurn];
  const atPole = ([x, , own]: Corner): Corner => [x, pole, own];
  return [...path, atPole(path.at(-1)!), atPole(path[0]!), path[0]!];
}

/**
 * The square degrees on the sphere between a path and the equator, positive for one
 * that runs east in the north. For a ring it is the area within, with a sign.
 */
export function areaFromEquator(path: Path): number {
  const line = onMap(path);
  let area = 0;
  for (let at = 1; at < line.length; at++) {
    const [[fromX, fromY], [toX, toY]] = [line[at - 1]!, line[at]!];
    const half = ((toY - fromY) / 2) * RADIANS_PER_DEGREE;
    const meanSine =
      Math.sin(fromY * RADIANS_PER_DEGREE + half) * (half === 0 ? 1 : Math.sin(half) / half);
    area += (toX - fromX) * meanSine;
  }
  return area / RADIANS_PER_DEGREE;
}
