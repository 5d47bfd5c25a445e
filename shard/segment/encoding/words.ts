import type { ByteWriter } from '../../../values/index.js';
import type { Cursor } from './cursor.js';
import { readInt32s, writeInt32s } from './int32s.js';

// 64-bit values as their bits. The high words of integers and of floats alike vary little.
//
//   words   int32s of the low words | int32s of the high words

export function writeWords(writer: ByteWriter, values: Float64Array | BigInt64Array): void {
  const words = new Int32Array(values.buffer, values.byteOffset, values.length * 2);
  const half = new Int32Array(values.length);
  for (const offset of [0, 1]) {
    for (let index = 0; index < half.length; index++) half[index] = words[index * 2 + offset]!;
    writeInt32s(writer, half);
  }
}

export function readWords(cursor: Cursor, count: number, from: number, to: number): ArrayBuffer {
  const low = readInt32s(cursor, count, from, to);
  const high = readInt32s(cursor, count, from, to);
  const words = new Int32Array(low.length * 2);
  for (let index = 0; index < low.length; index++) {
    words[index * 2] = low[index]!;
    words[index * 2 + 1] = high[index]!;
  }
  return words.buffer;
}
