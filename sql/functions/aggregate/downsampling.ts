import {
  arrayOf,
  compareNumbers,
  type DataType,
  DOUBLE,
  type Int64,
  INTEGER,
  objectFrom,
  objectOf,
  SqlError,
  TIMESTAMP,
  TIMESTAMPTZ,
  type Value,
} from '../../../values/index.js';
import { aggregate, type AggregateOverload } from '../definition.js';
import { summarizing, type Summary } from './summaries.js';

type Point = readonly [x: Int64, y: number];

const POINT_BYTES = 104;

function centreOf(points: readonly Point[]): Point {
  const mean = (axis: 0 | 1): number =>
    points.reduce((sum, point) => sum + Number(point[axis]), 0) / points.length;
  return [mean(0), mean(1)];
}

/** Twice the area. */
function triangle([ax, ay]: Point, [bx, by]: Point, [cx, cy]: Point): number {
  return Math.abs((Number(bx) - Number(ax)) * (cy - ay) - (Number(cx) - Number(ax)) * (by - ay));
}

/**
 * Steinarsson's "largest triangle, three buckets". Between the ends, each bucket keeps the point
 * that spans the largest triangle with the point kept before and the centre of the next bucket.
 */
function downsample(points: readonly Point[], wanted: number): readonly Point[] {
  if (wanted === 0 || wanted >= points.length) return points;
  const startOf = (bucket: number): number =>
    1 + Math.floor((bucket * (points.length - 2)) / (wanted - 2));
  const pointsOf = (bucket: number): Point[] => points.slice(startOf(bucket), startOf(bucket + 1));
  const kept = [points[0]!];
  for (let bucket = 0; bucket < wanted - 2; bucket++) {
    const [previous, next] = [kept[bucket]!, centreOf(pointsOf(bucket + 1))];
    kept.push(
      pointsOf(bucket).reduce((best, point) =>
        triangle(previous, point, next) > triangle(previous, best, next) ? point : best,
      ),
    );
  }
  return [...kept, points.at(-1)!];
}

function seriesOf(points: readonly Point[]): Value {
  return objectFrom([
    ['x', points.map(([x]) => x)],
    ['y', points.map(([, y]) => y)],
  ]);
}

class Series implements Summary {
  readonly #points: Point[] = [];
  readonly #wanted: number;

  constructor(wanted: number | null) {
    if (wanted === null || wanted < 0 || wanted === 1) {
      throw new SqlError('invalidArgument', 'lttb keeps at least 2 points, or all of them for 0');
    }
    this.#wanted = wanted;
  }

  get bytes(): number {
    return this.#points.length * POINT_BYTES;
  }

  add(x: Int64, y: number | null): void {
    if (y !== null) this.#points.push([x, y]);
  }

  save(): Value {
    return this.#points.slice();
  }

  merge(points: readonly Point[]): void {
    for (const point of points) this.#points.push(point);
  }

  result(): Value {
    this.#points.sort((a, b) => compareNumbers(a[0], b[0]) || compareNumbers(a[1], b[1]));
    return seriesOf(downsample(this.#points, this.#wanted));
  }
}

function over(type: DataType): AggregateOverload {
  return {
    parameters: [type, DOUBLE, INTEGER],
    returns: objectOf([
      { name: 'x', type: arrayOf(type) },
      { name: 'y', type: arrayOf(DOUBLE) },
    ]),
    ...summarizing({
      dataCount: 2,
      open: (_site, wanted: number | null) => new Series(wanted),
      empty: seriesOf([]),
    }),
  };
}

export const downsamplingFunctions = [
  aggregate(
    'lttb',
    'Thins a time series to so many points that keep its shape, as an object of the arrays `x` and `y`.',
    [over(TIMESTAMPTZ), over(TIMESTAMP)],
  ),
];
