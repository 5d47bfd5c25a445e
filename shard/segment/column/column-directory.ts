import { ByteWriter, type Value, valueBytes } from '../../../values/index.js';
import type { Scalar } from '../../scan-request.js';
import { Cursor } from '../encoding/cursor.js';
import { readEntries, writeEntries } from '../encoding/entries.js';
import { readInt32s, writeInt32s } from '../encoding/int32s.js';
import type { Extent } from '../file/generated/footer.js';
import type { BlockStatistics } from '../segment.js';

// What a segment knows of each block of one column. A block of nothing but NULL has no bytes.
//
//   int32s of first pages | int32s of lengths | int32s of NULL counts | entries of minimums
//   | entries of maximums

export type BlockEntry = Extent & BlockStatistics;

export function encodeDirectory(blocks: readonly BlockEntry[]): Uint8Array {
  const writer = new ByteWriter();
  for (const field of ['firstPage', 'length', 'nullCount'] as const) {
    writeInt32s(writer, new Int32Array(blocks.map((block) => block[field])));
  }
  for (const field of ['min', 'max'] as const) {
    const bounds = blocks.map((block) => block[field] ?? null);
    writeEntries(writer, bounds);
  }
  return writer.finish();
}

export function decodeDirectory(bytes: Uint8Array, blockCount: number): BlockEntry[] {
  const cursor = Cursor.over(bytes);
  const firstPages = readInt32s(cursor, blockCount);
  const lengths = readInt32s(cursor, blockCount);
  const nullCounts = readInt32s(cursor, blockCount);
  const mins = readEntries(cursor, blockCount);
  const maxes = readEntries(cursor, blockCount);
  return Array.from({ length: blockCount }, (_, block) => ({
    firstPage: firstPages[block]!,
    length: lengths[block]!,
    nullCount: nullCounts[block]!,
    min: (mins[block] ?? undefined) as Scalar | undefined,
    max: (maxes[block] ?? undefined) as Scalar | undefined,
  }));
}

export function directoryBytes(blocks: readonly BlockEntry[]): number {
  const boundBytes = (bound: Value | undefined): number => valueBytes(bound ?? null);
  return blocks.reduce((sum, { min, max }) => sum + 64 + boundBytes(min) + boundBytes(max), 0);
}
