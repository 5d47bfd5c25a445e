import type { ByteWriter } from '../../../values/index.js';
import type { Cursor } from './cursor.js';
import { readInt32s, writeInt32s } from './int32s.js';
import { scratch } from './scratch.js';

// 64-bit values as their bits. The high words of integers and of floats alike vary little.
//
//   words   int32s of the low words | int32s of the high words

const scratchHalf = scratch(Int32Array);

export function writeWords(writer: ByteWriter, values: Float64Array | BigInt64Array): void {
  const words = new Int32Array(values.buffer, values.byteOffset, values.length * 2);
  const half = scratchHalf(values.length);
  for (const offset of [0, 1]) {
    for (let index = 0; index < half.length; index++) half[index] = words[index * 2 + offset]!;
    writeInt32s(writer, half);
  }
}

export function readWords(cursor: Cursor, count: number, from: number, to: number): ArrayBuffer {
  const words = new Int32Array((to - from) * 2);
  for (const offset of [0, 1]) {
    const half = readInt32s(cursor, count, from, to, scratchHalf);
    for (let index = 0; index < half.length; index++) words[index * 2 + offset] = half[index]!;
  }
  return words.buffer;
}
