import { scramble } from '../hash.js';
import { LEAF_POINTS, type Points } from './points.js';

const SPREAD_SAMPLES = 64;

/** Reorders points in place, so that each node of the tree is split across its longer side. */
export function partitionPlane(points: Points, from = 0, to = points.rows.length): void {
  const leafCount = Math.ceil((to - from) / LEAF_POINTS);
  if (leafCount <= 1) return;
  const middle = from + LEAF_POINTS * 2 ** (31 - Math.clz32(leafCount - 1));
  const [xs, ys] = points.coordinates as [Float64Array, Float64Array];
  if (spread(xs, from, to) >= spread(ys, from, to)) select(xs, ys, points.rows, from, to, middle);
  else select(ys, xs, points.rows, from, to, middle);
  partitionPlane(points, from, middle);
  partitionPlane(points, middle, to);
}

function spread(values: Float64Array, from: number, to: number): number {
  let min = Infinity;
  let max = -Infinity;
  for (let at = from; at < to; at += Math.ceil((to - from) / SPREAD_SAMPLES)) {
    min = Math.min(min, values[at]!);
    max = Math.max(max, values[at]!);
  }
  return max - min;
}

/** Quickselect: afterwards no key before `middle` is greater than any from there on. */
function select(
  keys: Float64Array,
  others: Float64Array,
  rows: Int32Array,
  from: number,
  to: number,
  middle: number,
): void {
  for (let low = from, high = to - 1, round = to; low < high; round++) {
    const pivot = keys[low + ((scramble(round) >>> 1) % (high - low + 1))]!;
    let left = low;
    let right = high;
    while (left <= right) {
      while (keys[left]! < pivot) left++;
      while (keys[right]! > pivot) right--;
      if (left > right) break;
      swap(keys, left, right);
      swap(others, left, right);
      const row = rows[left]!;
      rows[left++] = rows[right]!;
      rows[right--] = row;
    }
    if (middle <= right) high = right;
    else if (middle >= left) low = left;
    else return;
  }
}

function swap(values: Float64Array, left: number, right: number): void {
  const value = values[left]!;
  values[left] = values[right]!;
  values[right] = value;
}
