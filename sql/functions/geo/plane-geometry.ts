// The part of JSTS that is used here. Its own declarations type everything as `any`.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { compileFunction } from 'node:vm';
import type { Geometry, GeoPoint } from '../../../values/index.js';

export interface Bounds {
  getMinX(): number;
  getMaxX(): number;
  getMinY(): number;
  getMaxY(): number;
  intersects(other: Bounds): boolean;
}

export interface Figure {
  /** 0 for points, 1 for lines and 2 for areas. */
  getDimension(): number;
  getEnvelopeInternal(): Bounds;
  getNumGeometries(): number;
  getGeometryN(index: number): Figure;
  isEmpty(): boolean;
  covers(other: Figure): boolean;
  intersects(other: Figure): boolean;
  intersection(other: Figure): Figure;
  difference(other: Figure): Figure;
  union(other: Figure): Figure;
}

interface Library {
  readonly io: { GeoJSONReader: new () => { read(geometry: Geometry): Figure } };
  readonly geom: {
    Coordinate: new (x: number, y: number) => object;
    Location: { EXTERIOR: number };
  };
  readonly algorithm: {
    locate: { IndexedPointInAreaLocator: new (area: Figure) => { locate(point: object): number } };
  };
}

let library: Library | undefined;

/**
 * Loads on first use, which is in the middle of a row and so cannot wait for `import()`. Node.js
 * 20.17 does not `require` the bundle, because its package declares it an ES module.
 */
function jsts(): Library {
  if (library) return library;
  const filename = createRequire(import.meta.url).resolve('jsts/dist/jsts.min.js');
  const load = compileFunction(readFileSync(filename, 'utf8'), ['exports', 'module'], { filename });
  const exports = {};
  load.call(undefined, exports, { exports });
  return (library = exports as Library);
}

export function figureOf(geometry: Geometry): Figure {
  return new (jsts().io.GeoJSONReader)().read(geometry);
}

/** Tells whether a figure has a point, its boundary included. An area's edges are indexed. */
export function pointTest(figure: Figure): (point: GeoPoint) => boolean {
  if (figure.getDimension() < 2) {
    return (coordinates) => figure.intersects(figureOf({ type: 'Point', coordinates }));
  }
  const { algorithm, geom } = jsts();
  const locator = new algorithm.locate.IndexedPointInAreaLocator(figure);
  return ([x, y]) => locator.locate(new geom.Coordinate(x, y)) !== geom.Location.EXTERIOR;
}

export function isTopologyError(thrown: unknown): thrown is Error {
  return thrown instanceof Error && thrown.name === 'TopologyException';
}
