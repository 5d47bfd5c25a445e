import { crc32 } from 'node:zlib';
import { expect, test } from 'vitest';
import { isSqlError } from '../../../values/index.js';
import type { SegmentReader } from '../segment.js';
import { Dice, randomValues, SHAPES } from '../testing/random-data.js';
import { columnValues, FIRST_ID, newCounters, PATH, segmentOf } from '../testing/segments.js';
import { SEGMENT_VERSION } from './trailer.js';

const CORRUPT = { kind: 'corruptData', message: expect.stringMatching(/1\.segment .* offset \d+/) };

function smallSegment(codec: 'default' | 'best_compression' = 'default') {
  const dice = new Dice(3);
  const columns = [SHAPES.smallIntegers, SHAPES.devices].map((shape) => ({
    ...shape,
    values: randomValues(dice, shape, 60),
  }));
  return segmentOf(columns, {
    codec,
    keyColumns: [FIRST_ID + 1],
    indexes: new Map([
      [FIRST_ID, 'numbers'],
      [FIRST_ID + 1, 'terms'],
    ]),
    limits: { blockRows: 10, minIndexedRows: 0 },
  });
}

function outcome(read: () => unknown): unknown {
  try {
    return read();
  } catch (error) {
    if (isSqlError(error, 'corruptData')) return error.toData();
    throw error;
  }
}

test.each(['default', 'best_compression'] as const)(
  'damage to any byte is found by verify, and changes no answer (%s)',
  async (codec) => {
    const { disk, summary, open, segment: intact } = await smallSegment(codec);
    const key = intact.value(33, FIRST_ID + 1);
    const reads: ((segment: SegmentReader) => unknown)[] = [
      (segment) => segment.findKey([key]),
      (segment) => segment.findSeqNo(41),
      (segment) => segment.value(12, FIRST_ID),
      (segment) =>
        segment.candidates([{ column: FIRST_ID, kind: 'oneOf', values: [9] }], newCounters()),
      (segment) => columnValues(segment, FIRST_ID),
      (segment) => columnValues(segment, FIRST_ID + 1),
    ];
    const expected = reads.map((read) => read(intact));
    for (let position = 0; position < summary.sizeBytes; position += codec === 'default' ? 1 : 7) {
      disk.flipByte(PATH, position, 1 << (position % 8));
      const segment = open();
      expect(outcome(() => intact.verify())).toEqual(CORRUPT);
      reads.forEach((read, index) => {
        const result = outcome(() => read(segment));
        const isRefused = typeof result === 'object' && result !== null && 'kind' in result;
        if (!isRefused) expect(result).toEqual(expected[index]);
      });
      segment.close();
      disk.flipByte(PATH, position, 1 << (position % 8));
    }
    intact.verify();
  },
);

test('a file that was cut short is damaged', async () => {
  const { disk, summary, open } = await smallSegment();
  const file = await disk.open(PATH);
  for (let size = summary.sizeBytes - 1; size >= 0; size -= size > 20 ? 13 : 1) {
    await file.truncate(size);
    expect(outcome(() => open().rowCount)).toEqual(CORRUPT);
  }
});

test('a file of a newer version is refused', async () => {
  const { disk, summary, open } = await smallSegment();
  const bytes = Buffer.from(disk.openForReading(PATH).read(0, summary.sizeBytes));
  const trailer = bytes.length - 16;
  bytes.writeUInt32LE(SEGMENT_VERSION + 1, trailer + 4);
  bytes.writeUInt32LE(
    crc32(bytes.subarray(trailer - bytes.readUInt32LE(trailer), -4)),
    trailer + 12,
  );
  await (await disk.open(PATH)).write(0, [bytes]);
  expect(() => open().rowCount).toThrow(/format version 2.*Upgrade/);
});

test('a written file survives a power cut once its directory is synced', async () => {
  const { disk, summary } = await smallSegment();
  const before = disk.openForReading(PATH).read(0, summary.sizeBytes);
  await disk.syncDirectory('/shard');
  expect(disk.crash().openForReading(PATH).read(0, summary.sizeBytes)).toEqual(before);
});
