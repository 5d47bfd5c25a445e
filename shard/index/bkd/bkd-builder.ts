import {
  ByteWriter,
  type NullMask,
  valueAt,
  type Vector,
  vectorLength,
} from '../../../values/index.js';
import { writeFloat64s } from '../../segment/encoding/float64s.js';
import { writeInt32s } from '../../segment/encoding/int32s.js';
import type { PartBuilder } from '../column-index.js';
import { initialRoom, leafValues, withRoom } from '../leaf-values.js';
import { partitionPlane } from './partition-plane.js';
import { LEAF_POINTS, type Points } from './points.js';
import { sortLine } from './radix-sort.js';
import { numberCoordinate, NUMBERS, type Space } from './spaces.js';

/** A point, the copy that sorting needs or its second coordinate, and its encoded form. */
const BYTES_PER_POINT = 32;

export class BkdBuilder implements PartBuilder {
  readonly #space: Space;
  #xs = new Float64Array(0);
  #ys = new Float64Array(0);
  #rows = new Int32Array(0);
  #count = 0;

  constructor(space: Space, rowCount: number, bytes: number) {
    this.#space = space;
    this.#reserve(initialRoom(rowCount, bytes, BYTES_PER_POINT));
  }

  get bytes(): number {
    return this.#count * BYTES_PER_POINT;
  }

  add(vector: Vector, firstRow: number): boolean {
    const { vector: values, rows } = leafValues(vector, firstRow);
    if (this.#space === NUMBERS && (values.kind === 'float64' || values.kind === 'int32')) {
      const doubles = values.kind === 'int32' ? new Float64Array(values.values) : values.values;
      this.#addNumbers(doubles, values.nulls, rows);
      return true;
    }
    let row = firstRow;
    const addPoint = (x: number, y: number): void => {
      this.#reserve(1);
      this.#xs[this.#count] = x;
      if (this.#space.dimensions === 2) this.#ys[this.#count] = y;
      this.#rows[this.#count++] = row;
    };
    for (const end = firstRow + vectorLength(vector); row < end; row++) {
      if (!this.#space.addPoints(valueAt(vector, row - firstRow), addPoint)) return false;
    }
    return true;
  }

  finish(): { directory: Uint8Array; leaves: Uint8Array } {
    const { rows, coordinates } = this.#arrange();
    const leafCount = Math.ceil(rows.length / LEAF_POINTS);
    const leaves = new ByteWriter(rows.length * 4);
    const positions = new Int32Array(leafCount);
    for (let leaf = 0, from = 0; leaf < leafCount; leaf++, from += LEAF_POINTS) {
      positions[leaf] = leaves.length;
      writeInt32s(leaves, rows.subarray(from, from + LEAF_POINTS));
      for (const values of coordinates) {
        writeFloat64s(leaves, values.subarray(from, from + LEAF_POINTS));
      }
    }
    const directory = new ByteWriter();
    directory.uint32(rows.length);
    writeInt32s(directory, positions);
    for (const values of coordinates) {
      for (const bounds of leafBounds(values, leafCount)) writeFloat64s(directory, bounds);
    }
    return { directory: directory.finish(), leaves: leaves.finish() };
  }

  #arrange(): Points {
    const xs = this.#xs.subarray(0, this.#count);
    const rows = this.#rows.subarray(0, this.#count);
    if (this.#space.dimensions === 1) return sortLine(xs, rows);
    const points = { rows, coordinates: [xs, this.#ys.subarray(0, this.#count)] };
    partitionPlane(points);
    return points;
  }

  #addNumbers(values: Float64Array, nulls: NullMask, valueRows: Int32Array): void {
    this.#reserve(values.length);
    const xs = this.#xs;
    const rows = this.#rows;
    let count = this.#count;
    for (let index = 0; index < values.length; index++) {
      if (nulls !== undefined && nulls[index] === 1) continue;
      xs[count] = numberCoordinate(values[index]!);
      rows[count++] = valueRows[index]!;
    }
    this.#count = count;
  }

  #reserve(points: number): void {
    const length = this.#count + points;
    if (length <= this.#rows.length) return;
    this.#xs = withRoom(this.#xs, length);
    if (this.#space.dimensions === 2) this.#ys = withRoom(this.#ys, length);
    this.#rows = withRoom(this.#rows, length);
  }
}

function leafBounds(values: Float64Array, leafCount: number): [Float64Array, Float64Array] {
  const mins = new Float64Array(leafCount).fill(Infinity);
  const maxes = new Float64Array(leafCount).fill(-Infinity);
  for (let index = 0; index < values.length; index++) {
    const leaf = (index / LEAF_POINTS) | 0;
    const value = values[index]!;
    if (value < mins[leaf]!) mins[leaf] = value;
    if (value > maxes[leaf]!) maxes[leaf] = value;
  }
  return [mins, maxes];
}
