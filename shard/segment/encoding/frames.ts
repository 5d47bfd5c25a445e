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

/** Fills the target with the values from `from` on, of a sequence of `count`. */
export function readFrames(
  cursor: Cursor,
  count: number,
  from: number,
  target: Int32Array,
): Int32Array {
  const headerBytes = Math.ceil(count / FRAME_VALUES) * HEADER_BYTES;
  let header = cursor.reach(cursor.skip(headerBytes), headerBytes);
  const headers = cursor.view;
  for (let start = 0; start < count; start += FRAME_VALUES, header += HEADER_BYTES) {
    const flags = headers.getUint8(header);
    const width = flags & ~DELTAS;
    const size = packedBytes(Math.min(FRAME_VALUES, count - start), width);
    const position = cursor.skip(size);
    const first = Math.max(from - start, 0);
    const end = Math.min(from + target.length - start, FRAME_VALUES);
    if (first >= end) continue;
    const at = cursor.reach(position, size + PADDING_BYTES);
    const packed = { view: cursor.view, at, width, base: headers.getInt32(header + 1, true) };
    if (flags & DELTAS) {
      const before = headers.getInt32(header + 5, true) + sumDeltas(packed, first);
      unpackDeltas(packed, first, end, target, start - from, before | 0);
    } else {
      unpackOffsets(packed, first, end, target, start - from);
    }
  }
  cursor.skip(PADDING_BYTES);
  return target;
}

interface PackedFrame {
  readonly view: DataView;
  readonly at: number;
  readonly width: number;
  readonly base: number;
}

function maskOf(width: number): number {
  return width === 32 ? -1 : (1 << width) - 1;
}

/** The bits of a frame from `bit` on. The caller masks off those of later values. */
function bitsAt(view: DataView, at: number, bit: number): number {
  return view.getInt32((at + (bit >>> 3)) | 0, true) >> (bit & 7);
}

/** Value `index` of the frame goes to `target[shift + index]`. */
function unpackOffsets(
  { view, at, width, base }: PackedFrame,
  first: number,
  end: number,
  target: Int32Array,
  shift: number,
): void {
  const mask = maskOf(width);
  for (let to = shift + first, bit = first * width; to < shift + end; to++) {
    target[to] = base + (bitsAt(view, at, bit) & mask);
    bit = (bit + width) | 0;
  }
}

function unpackDeltas(
  { view, at, width, base }: PackedFrame,
  first: number,
  end: number,
  target: Int32Array,
  shift: number,
  before: number,
): void {
  const mask = maskOf(width);
  let value = before | 0;
  for (let to = shift + first, bit = first * width; to < shift + end; to++) {
    target[to] = value = (value + base + (bitsAt(view, at, bit) & mask)) | 0;
    bit = (bit + width) | 0;
  }
}

function sumDeltas({ view, at, width, base }: PackedFrame, count: number): number {
  const mask = maskOf(width);
  let sum = Math.imul(base, count);
  for (let bit = 0; bit < count * width; bit += width) {
    sum = (sum + (bitsAt(view, at, bit) & mask)) | 0;
  }
  return sum;
}
