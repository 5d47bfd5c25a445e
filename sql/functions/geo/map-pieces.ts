import { type Geometry, type GeoPoint, SqlError } from '../../../values/index.js';
import {
  DATE_LINE,
  type Line,
  onMap,
  type Path,
  POLE,
  unwrapLine,
  unwrapRing,
} from './date-line.js';
import { type Figure, figureOf } from './plane-geometry.js';

/** A point, line or polygon. */
export type Part =
  | { readonly type: 'Point'; readonly coordinates: GeoPoint }
  | { readonly type: 'LineString'; readonly coordinates: Line }
  | { readonly type: 'Polygon'; readonly coordinates: readonly Line[] };

export function partsOf(shape: Geometry): Part[] {
  switch (shape.type) {
    case 'Point':
    case 'LineString':
    case 'Polygon':
      return [shape as Part];
    case 'MultiPoint':
      return shape.coordinates.map((coordinates) => ({ type: 'Point', coordinates }));
    case 'MultiLineString':
      return shape.coordinates.map((coordinates) => ({ type: 'LineString', coordinates }));
    case 'MultiPolygon':
      return shape.coordinates.map((coordinates) => ({ type: 'Polygon', coordinates }));
    case 'GeometryCollection':
      return shape.geometries.flatMap(partsOf);
  }
}

const WORLD: Geometry = {
  type: 'Polygon',
  coordinates: [
    [
      [-DATE_LINE, -POLE],
      [DATE_LINE, -POLE],
      [DATE_LINE, POLE],
      [-DATE_LINE, POLE],
      [-DATE_LINE, -POLE],
    ],
  ],
};

/** Each takes a pass over the whole line. */
const MAX_MAPS = 101;

const lineFigure = (line: Line): Figure => figureOf({ type: 'LineString', coordinates: line });
const ringFigure = (ring: Line): Figure => figureOf({ type: 'Polygon', coordinates: [ring] });

function piecesOfDimension(dimension: number, figure: Figure): Figure[] {
  return Array.from({ length: figure.getNumGeometries() }, (_, at) =>
    figure.getGeometryN(at),
  ).filter((piece) => !piece.isEmpty() && piece.getDimension() === dimension);
}

/** Cuts a path at each date line, and moves the pieces onto the map. */
function cut(path: Path, toFigure: (line: Line) => Figure): Figure[] {
  const maps = [...new Set(path.map(([, , turns]) => turns))];
  if (maps.length > MAX_MAPS) {
    throw new SqlError(
      'limitExceeded',
      `A line may circle the earth at most ${MAX_MAPS - 1} times`,
    );
  }
  return maps.flatMap((turns) => {
    const whole = toFigure(onMap(path, turns));
    if (maps.length === 1) return [whole];
    return piecesOfDimension(whole.getDimension(), whole.intersection(figureOf(WORLD)));
  });
}

function polygonPieces(rings: readonly Line[]): Figure[] {
  const unwrapped = rings.map(unwrapRing);
  if (unwrapped.every((ring) => ring.every(([, , turns]) => turns === 0))) {
    return [figureOf({ type: 'Polygon', coordinates: rings })];
  }
  const [outer, ...holes] = unwrapped.map((ring) => cut(ring, ringFigure));
  return outer!.flatMap((piece) =>
    piecesOfDimension(
      2,
      holes.flat().reduce((rest, hole) => rest.difference(hole), piece),
    ),
  );
}

/** Single points, lines and polygons on the map, none of which crosses the date line. */
export function mapPieces(part: Part): Figure[] {
  switch (part.type) {
    case 'Point':
      return [figureOf(part)];
    case 'LineString':
      return cut(unwrapLine(part.coordinates), lineFigure);
    case 'Polygon':
      return polygonPieces(part.coordinates);
  }
}
