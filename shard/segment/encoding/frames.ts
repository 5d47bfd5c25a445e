import type { ByteWriter } from '../../../values/index.js';
import type { Cursor } from './cursor.js';

// Bit-packed 32-bit integers, in frames of 512. A frame holds each value's offset from its base or,
// where that is narrower, each difference to the value before, less the base. All arithmetic wraps.
//
//   frames   header... | packed frame... | 4 bytes of padding
//   header   u8 width, plus DELTAS | i32 base | i32 the value before the first (for DELTAS)
//   packed   `width` bits for each value, low bits first, filled up to whole 32-bit words
const FRAME_VALUES = 512;
const HEADER_BYTES = 9;
const PADDING_BYTES = 4;
const DELTAS = 0x80;

interface Frame {
  readonly width: number;
  readonly isDeltas: boolean;
  readonly base: number;
}

/** The layout of a sequence, worked out first so that encodings can be compared by size. */
export interface FramePlan {
  readonly values: Int32Array;
  readonly frames: readonly Frame[];
  readonly sizeBytes: number;
}

/** Only widths at which every value lies within the 32 bits from its first byte on. */
function widthOf(range: number): number {
  const bits = 32 - Math.clz32(range);
  return bits <= 26 ? bits : bits <= 28 ? 28 : 32;
}

function packedBytes(count: number, width: number): number {
  return ((count * width + 31) >>> 5) * 4;
}

function planFrame(values: Int32Array, from: number, to: number): Frame {
  let previous = values[from]!;
  let min = previous;
  let max = previous;
  let minDelta = to > from + 1 ? (values[from + 1]! - previous) | 0 : 0;
  let maxDelta = minDelta;
  for (let index = from + 1; index < to; index++) {
    const value = values[index]!;
    const delta = (value - previous) | 0;
    if (value < min) min = value;
    if (value > max) max = value;
    if (delta < minDelta) minDelta = delta;
    if (delta > maxDelta) maxDelta = delta;
    previous = value;
  }
  const width = widthOf(max - min);
  const deltaWidth = widthOf(maxDelta - minDelta);
  return deltaWidth < width
    ? { width: deltaWidth, isDeltas: true, base: minDelta }
    : { width, isDeltas: false, base: min };
}

export function planFrames(values: Int32Array): FramePlan {
  const frames: Frame[] = [];
  let sizeBytes = PADDING_BYTES;
  for (let from = 0; from < values.length; from += FRAME_VALUES) {
    const to = Math.min(values.length, from + FRAME_VALUES);
    const frame = planFrame(values, from, to);
    frames.push(frame);
    sizeBytes += HEADER_BYTES + packedBytes(to - from, frame.width);
  }
  return { values, frames, sizeBytes };
}

const words = new Int32Array(FRAME_VALUES + 1);

function pack(values: Int32Array, from: number, to: number, frame: Frame): Int32Array {
  const { width, base } = frame;
  const deltaMask = frame.isDeltas ? -1 : 0;
  let previous = (values[from]! - base) & deltaMask;
  let word = 0;
  let usedBits = 0;
  let wordCount = 0;
  for (let index = from; index < to; index++) {
    const value = values[index]!;
    const bits = (value - previous - base) | 0;
    previous = value & deltaMask;
    word |= bits << usedBits;
    usedBits += width;
    if (usedBits >= 32) {
      words[wordCount++] = word;
      usedBits -= 32;
      word = usedBits === 0 ? 0 : bits >>> (width - usedBits);
    }
  }
  if (usedBits > 0) words[wordCount++] = word;
  return words.subarray(0, wordCount);
}

export function writeFrames(writer: ByteWriter, { values, frames }: FramePlan): void {
  frames.forEach(({ width, isDeltas, base }, index) => {
    writer.byte(isDeltas ? width | DELTAS : width);
    writer.uint32(base >>> 0);
    writer.uint32(isDeltas ? (values[index * FRAME_VALUES]! - base) >>> 0 : 0);
  });
  frames.forEach((frame, index) => {
    const from = index * FRAME_VALUES;
    const to = Math.min(values.length, from + FRAME_VALUES);
    if (frame.width > 0) writer.bytes(pack(values, from, to, frame));
  });
  writer.uint32(0);
}

export function readFrames(cursor: Cursor, count: number, from: number, to: number): Int32Array {
  const result = new Int32Array(to - from);
  const headerBytes = Math.ceil(count / FRAME_VALUES) * HEADER_BYTES;
  const headers = cursor.viewAt(cursor.skip(headerBytes), headerBytes);
  for (let start = 0, header = 0; start < count; start += FRAME_VALUES, header += HEADER_BYTES) {
    const flags = headers.getUint8(header);
    const width = flags & ~DELTAS;
    const size = packedBytes(Math.min(FRAME_VALUES, count - start), width);
    const position = cursor.skip(size);
    const first = Math.max(from - start, 0);
    const end = Math.min(to - start, FRAME_VALUES);
    if (first >= end) continue;
    const packed = cursor.viewAt(position, size + PADDING_BYTES);
    const base = headers.getInt32(header + 1, true);
    const at = start + first - from;
    if (flags & DELTAS) {
      const before = headers.getInt32(header + 5, true) + sumDeltas(packed, width, base, first);
      unpackDeltas(packed, width, base, before | 0, first, result, at, at + end - first);
    } else {
      unpackOffsets(packed, width, base, first, result, at, at + end - first);
    }
  }
  cursor.skip(PADDING_BYTES);
  return result;
}

function maskOf(width: number): number {
  return width === 32 ? -1 : (1 << width) - 1;
}

function unpackOffsets(
  packed: DataView,
  width: number,
  base: number,
  skipped: number,
  target: Int32Array,
  from: number,
  to: number,
): void {
  const mask = maskOf(width);
  for (let at = from, bit = skipped * width; at < to; at++, bit = (bit + width) | 0) {
    target[at] = base + ((packed.getInt32(bit >>> 3, true) >>> (bit & 7)) & mask);
  }
}

function unpackDeltas(
  packed: DataView,
  width: number,
  base: number,
  before: number,
  skipped: number,
  target: Int32Array,
  from: number,
  to: number,
): void {
  const mask = maskOf(width);
  let value = before | 0;
  for (let at = from, bit = skipped * width; at < to; at++, bit = (bit + width) | 0) {
    value = (value + base + ((packed.getInt32(bit >>> 3, true) >>> (bit & 7)) & mask)) | 0;
    target[at] = value;
  }
}

function sumDeltas(packed: DataView, width: number, base: number, count: number): number {
  const mask = maskOf(width);
  let sum = Math.imul(base, count);
  for (let bit = 0, end = count * width; bit < end; bit += width) {
    sum = (sum + ((packed.getInt32(bit >>> 3, true) >>> (bit & 7)) & mask)) | 0;
  }
  return sum;
}
