import { type Geometry, type GeoPoint, SqlError } from '../../../values/index.js';
import { DATE_LINE, POLE } from './date-line.js';
import { mapPieces, partsOf } from './map-pieces.js';
import {
  type Bounds,
  type Figure,
  figureOf,
  isTopologyError,
  pointTest,
} from './plane-geometry.js';

/** A single point, line or polygon that does not cross the date line. */
class Piece {
  readonly figure: Figure;
  readonly bounds: Bounds;
  #has: ((point: GeoPoint) => boolean) | undefined;

  constructor(figure: Figure) {
    this.figure = figure;
    this.bounds = figure.getEnvelopeInternal();
  }

  /** The point itself, if the piece is one. */
  get point(): GeoPoint | undefined {
    const { figure, bounds } = this;
    return figure.getDimension() === 0 ? [bounds.getMinX(), bounds.getMinY()] : undefined;
  }

  /** A pole is one point whatever its longitude, and 180 is the same meridian as -180. */
  has(point: GeoPoint): boolean {
    const [x, y] = point;
    if (y < this.bounds.getMinY() || y > this.bounds.getMaxY()) return false;
    if (Math.abs(y) === POLE) return true;
    return this.#hasOnMap(point) || (Math.abs(x) === DATE_LINE && this.#hasOnMap([-x, y]));
  }

  #hasOnMap(point: GeoPoint): boolean {
    if (point[0] < this.bounds.getMinX() || point[0] > this.bounds.getMaxX()) return false;
    return (this.#has ??= pointTest(this.figure))(point);
  }

  /** The ranges of latitude in which the piece touches the map's west or east edge. */
  onEdge(x: number): Bounds[] {
    if (this.bounds.getMinX() !== x && this.bounds.getMaxX() !== x) return [];
    const shared = this.figure.intersection(meridian(x, -POLE, POLE));
    return Array.from({ length: shared.getNumGeometries() }, (_, at) =>
      shared.getGeometryN(at).getEnvelopeInternal(),
    );
  }
}

function meridian(x: number, south: number, north: number): Figure {
  return figureOf({
    type: 'LineString',
    coordinates: [
      [x, south],
      [x, north],
    ],
  });
}

/** A constant, or a row that is joined to many others, is cut up and indexed only once. */
const prepared = new WeakMap<Geometry, Piece[]>();

function piecesOf(shape: Geometry): Piece[] {
  let pieces = prepared.get(shape);
  if (!pieces) {
    pieces = partsOf(shape)
      .flatMap(mapPieces)
      .map((figure) => new Piece(figure));
    prepared.set(shape, pieces);
  }
  return pieces;
}

function meetAcrossEdges(a: Piece, b: Piece): boolean {
  const atPole = [-POLE, POLE].some((y) => a.has([0, y]) && b.has([0, y]));
  const atEdge = (west: Piece, east: Piece): boolean =>
    west.bounds.getMinX() === -DATE_LINE &&
    east
      .onEdge(DATE_LINE)
      .some((range) =>
        west
          .onEdge(-DATE_LINE)
          .some(
            (other) => range.getMinY() <= other.getMaxY() && other.getMinY() <= range.getMaxY(),
          ),
      );
  return atPole || atEdge(a, b) || atEdge(b, a);
}

function meet(a: Piece, b: Piece): boolean {
  if (a.point) return b.has(a.point);
  if (b.point) return a.has(b.point);
  return a.figure.intersects(b.figure) || meetAcrossEdges(a, b);
}

function isCovered({ figure, bounds, point }: Piece, pieces: readonly Piece[]): boolean {
  if (point) return pieces.some((piece) => piece.has(point));
  const x = bounds.getMinX();
  const isOnDateLine = Math.abs(x) === DATE_LINE && bounds.getMaxX() === x;
  return (
    coverTogether(pieces, figure) ||
    (isOnDateLine && coverTogether(pieces, meridian(-x, bounds.getMinY(), bounds.getMaxY())))
  );
}

/** One piece mostly settles it. Otherwise those of one dimension may do so between them. */
function coverTogether(pieces: readonly Piece[], figure: Figure): boolean {
  const near = pieces
    .filter(({ bounds }) => bounds.intersects(figure.getEnvelopeInternal()))
    .map((piece) => piece.figure);
  if (near.some((other) => other.covers(figure))) return true;
  const unions = [2, 1].flatMap((dimension) => {
    const alike = near.filter((other) => other.getDimension() === dimension);
    return alike.length === 0 ? [] : [alike.reduce((union, other) => union.union(other))];
  });
  if (near.length > 1 && unions.some((union) => union.covers(figure))) return true;
  return unions.length === 2 && unions[1]!.covers(figure.difference(unions[0]!));
}

function refusingInvalid(decide: () => boolean): boolean {
  try {
    return decide();
  } catch (error) {
    if (!isTopologyError(error)) throw error;
    throw new SqlError('invalidArgument', `A shape is not valid: ${error.message}`);
  }
}

/** The boundary counts as inside. */
export function isPointWithin(point: GeoPoint, shape: Geometry): boolean {
  return refusingInvalid(() => piecesOf(shape).some((piece) => piece.has(point)));
}

export function isWithin(inner: Geometry, outer: Geometry): boolean {
  if (inner.type === 'Point') return isPointWithin(inner.coordinates, outer);
  return refusingInvalid(() => {
    const pieces = piecesOf(inner);
    return pieces.length > 0 && pieces.every((piece) => isCovered(piece, piecesOf(outer)));
  });
}

export function intersects(a: Geometry, b: Geometry): boolean {
  if (a.type === 'Point') return isPointWithin(a.coordinates, b);
  if (b.type === 'Point') return isPointWithin(b.coordinates, a);
  return refusingInvalid(() =>
    piecesOf(a).some((piece) => piecesOf(b).some((other) => meet(piece, other))),
  );
}
