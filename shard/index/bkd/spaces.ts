import { isIPv4, isIPv6 } from 'node:net';
import { ipToBigInt, ipv4Number, isValueArray, type Value } from '../../../values/index.js';
import type { Condition } from '../../scan-request.js';
import { forEachLeaf, isNumeric } from '../../segment/column/scalars.js';

/** Inclusive bounds on the first coordinate, and on the second where there is one. */
export type Box = readonly [minX: number, maxX: number, minY: number, maxY: number];

/**
 * How values become points of a tree, and conditions boxes. A coordinate is a double that is not
 * NaN. Distinct values may share one, as long as a greater value never has a lesser coordinate.
 */
export interface Space {
  readonly dimensions: 1 | 2;
  /** False if the value is not one of this space. */
  addPoints(value: Value, add: (x: number, y: number) => void): boolean;
  /** Undefined if the tree does not serve the condition. */
  boxesOf(condition: Condition): Box[] | undefined;
}

type Coordinate = (value: Value) => number | undefined;
type Ends = readonly [lower: Value | undefined, upper: Value | undefined];

function line(
  coordinateOf: Coordinate,
  rangeOf: (condition: Condition) => Ends | undefined,
): Space {
  const boxOf = ([lower, upper]: Ends): Box | undefined => {
    const min = lower === undefined ? -Infinity : coordinateOf(lower);
    const max = upper === undefined ? Infinity : coordinateOf(upper);
    return min === undefined || max === undefined ? undefined : [min, max, 0, 0];
  };
  return {
    dimensions: 1,
    addPoints(value, add) {
      let fits = true;
      forEachLeaf(value, (leaf) => {
        const x = coordinateOf(leaf);
        if (x === undefined) fits = false;
        else add(x, 0);
      });
      return fits;
    },
    boxesOf(condition) {
      const ranges =
        condition.kind === 'oneOf'
          ? condition.values.map((value): Ends => [value, value])
          : [rangeOf(condition)];
      const boxes = ranges.map((range) => range && boxOf(range));
      return boxes.every((box) => box !== undefined) ? boxes : undefined;
    },
  };
}

/** NaN, which is above all numbers, joins infinity, and -0 joins 0. */
export function numberCoordinate(value: number): number {
  return Number.isNaN(value) ? Infinity : value + 0;
}

export const NUMBERS = line(
  (value) => (isNumeric(value) ? numberCoordinate(Number(value)) : undefined),
  (condition) =>
    condition.kind === 'range' ? [condition.lower?.value, condition.upper?.value] : undefined,
);

const IPV4_IN_IPV6 = 0xffff * 2 ** 32;

/** The address as a 128-bit number, rounded. IPv4 lies at ::ffff:0:0/96, and is exact there. */
function addressCoordinate(value: Value): number | undefined {
  if (typeof value !== 'string') return undefined;
  if (isIPv4(value)) return IPV4_IN_IPV6 + ipv4Number(value);
  return isIPv6(value) && !value.includes('%') ? Number(ipToBigInt(value)) : undefined;
}

export const ADDRESSES = line(addressCoordinate, (condition) =>
  condition.kind === 'addressRange' ? [condition.lower, condition.upper] : undefined,
);

export const GEO_POINTS: Space = {
  dimensions: 2,
  addPoints(value, add) {
    if (!isValueArray(value)) return value === null;
    const [x, y] = value;
    if (typeof x !== 'number') return value.every((point) => this.addPoints(point, add));
    if (typeof y !== 'number' || value.length > 2) return false;
    add(numberCoordinate(x), numberCoordinate(y));
    return true;
  },
  boxesOf(condition) {
    if (condition.kind !== 'box') return undefined;
    const [west, south] = condition.southWest;
    const [east, north] = condition.northEast;
    if (west <= east) return [[west, east, south, north]];
    // The box crosses the date line.
    return [
      [west, Infinity, south, north],
      [-Infinity, east, south, north],
    ];
  },
};
