import { deepStrictEqual } from 'node:assert';
import { describe, expect, test } from 'vitest';
import { MemoryDisk } from '../../log/index.js';
import { buildVector, constantVector, type Value, type Vector } from '../../values/index.js';
import { BlockCache } from './block-cache.js';
import { openSegment } from './segment-reader.js';
import { writeSegment } from './segment-writer.js';
import { arraysOf, Dice, randomValues, type Shape, SHAPES } from './testing/random-data.js';
import { columnValues, FIRST_ID, segmentOf } from './testing/segments.js';

const ALL_SHAPES: Shape[] = [
  ...Object.values(SHAPES),
  ...[SHAPES.decimals, SHAPES.text, SHAPES.bigints, arraysOf(SHAPES.flags)].map(arraysOf),
];
const TEXT = { kind: 'text' } as const;
const BIGINT = { kind: 'bigint' } as const;
const count = <Item>(length: number, make: (row: number) => Item) =>
  Array.from({ length }, (_, row) => make(row));

describe('a segment', () => {
  test.each(count(12, (seed) => seed))('gives back what was written (seed %i)', async (seed) => {
    const dice = new Dice(seed);
    const rowCount = 1 + dice.below(seed % 2 ? 3000 : 200);
    const columns = ALL_SHAPES.map((shape) => ({
      type: shape.type,
      values: randomValues(dice, shape, rowCount, dice.pick([0, 0, 0.1, 0.99, 1])),
    }));
    const { segment, summary, disk } = await segmentOf(columns, {
      codec: dice.pick(['default', 'best_compression']),
      limits: { blockRows: dice.pick([64, 700, 8192]) },
      batchRows: () => dice.below(dice.pick([4, 2000])),
      cacheBytes: dice.pick([0, 20_000, 2 ** 26]),
    });
    expect(summary).toEqual({ rowCount, sizeBytes: disk.usedBytes });
    segment.verify();
    columns.forEach(({ values }, index) => {
      const id = FIRST_ID + index;
      const rows = count(30, () => dice.below(rowCount));
      const expected = rows.map((row) => values[row]);
      const fetch = () => rows.map((row) => segment.value(row, id));
      deepStrictEqual(fetch(), expected);
      deepStrictEqual(columnValues(segment, id), values);
      deepStrictEqual(fetch(), expected);
      expect(segment.statistics(id).nullCount).toBe(values.filter((each) => each === null).length);
    });
  });

  test('keeps layouts, and has no NULL mask where no row is NULL', async () => {
    const values = count(200, (row) => (row === 150 ? null : row + 5));
    const { segment } = await segmentOf([{ type: { kind: 'integer' }, values }], {
      limits: { blockRows: 100 },
    });
    for (const block of [0, 1]) {
      const part = values.slice(block * 100, block * 100 + 100);
      deepStrictEqual(segment.column(block, FIRST_ID), buildVector({ kind: 'integer' }, part));
    }
  });

  test('joins batches whose layouts differ', async () => {
    const disk = new MemoryDisk();
    const batch = (seqNo: number, vector: Vector) => ({
      rowCount: 2,
      columns: new Map([
        [0, buildVector(BIGINT, [seqNo, seqNo + 1])],
        [9, vector],
      ]),
    });
    const rows = [
      batch(0, constantVector(5, 2)),
      batch(2, buildVector({ kind: 'integer' }, [1, null])),
      batch(4, { kind: 'plain', values: [2n ** 60n, 7] }),
      batch(6, buildVector(BIGINT, [8, 9])),
    ];
    const options = { codec: 'default', keyColumns: [], indexes: new Map() } as const;
    await writeSegment(disk, '/a', rows, { ...options, limits: { blockRows: 4 } });
    const segment = openSegment(disk.openForReading('/a'), 'a', new BlockCache(1e6));
    expect(columnValues(segment, 9)).toEqual([5, 5, 1, null, 2n ** 60n, 7, 8, 9]);
    expect(segment.statistics(9)).toMatchObject({ min: 1, max: 2n ** 60n, nullCount: 1 });
  });

  test('may be empty', async () => {
    const { segment } = await segmentOf([{ type: TEXT, values: [] }], { keyColumns: [FIRST_ID] });
    expect([segment.rowCount, segment.blockCount]).toEqual([0, 0]);
    expect([segment.findKey(['a']), segment.findSeqNo(0)]).toEqual([[], undefined]);
  });

  test('refuses rows that are out of order', async () => {
    const written = segmentOf([{ type: TEXT, values: ['a', 'b'] }], {}, [4, 4]);
    await expect(written).rejects.toThrow('ascend by sequence number');
  });

  test('shares one dictionary among blocks until a column has too many values', async () => {
    const few = count(70_000, (row) => `device-${(row * 7) % 4000}`);
    const many = count(70_000, (row) => (row % 50 === 0 ? null : `https://example.com/${row}`));
    const { segment } = await segmentOf([few, many].map((values) => ({ type: TEXT, values })));
    for (let row = 0; row < many.length; row += 975) {
      expect(segment.value(row, FIRST_ID + 1)).toBe(many[row]);
    }
    const dictionaries = (id: number) =>
      count(segment.blockCount, (block) => {
        const vector = segment.column(block, id);
        return (
          vector.kind === 'dictionary' && vector.codes instanceof Uint16Array && vector.entries
        );
      });
    expect([...new Set(dictionaries(FIRST_ID))]).toEqual([few.slice(0, 4000)]);
    expect(new Set(dictionaries(FIRST_ID + 1)).size).toBeGreaterThan(3);
    deepStrictEqual(columnValues(segment, FIRST_ID + 1), many);
    expect(segment.statistics(FIRST_ID).distinctCount / 4000).toBeCloseTo(1, 0.7);
    expect(segment.statistics(FIRST_ID + 1).distinctCount / 68_600).toBeCloseTo(1, 0.7);
  });

  test('cuts short blocks of very large rows', async () => {
    const values = count(300, (row) => `${row} `.padEnd(100_000, 'x'));
    const { segment } = await segmentOf([{ type: TEXT, values }]);
    expect(segment.blockCount).toBe(4);
    for (const row of [0, 83, 84, 85, 299]) expect(segment.value(row, FIRST_ID)).toBe(values[row]);
  });

  test('leaves nothing in the cache once it is closed', async () => {
    const { segment, cache } = await segmentOf([{ type: TEXT, values: ['a', 'b'] }]);
    segment.value(0, FIRST_ID);
    segment.column(0, FIRST_ID);
    expect(cache.usedBytes).toBeGreaterThan(0);
    segment.close();
    expect(cache.usedBytes).toBe(0);
  });

  test('finds each sequence number, and none in the gaps', async () => {
    const dice = new Dice(1);
    const seqNos = count(3000, (row) => row + 5).filter((seqNo) => seqNo < 999 || dice.below(3));
    const options = { limits: { blockRows: 256 } };
    const { segment } = await segmentOf([{ type: BIGINT, values: seqNos }], options, seqNos);
    const rows = new Map(seqNos.map((seqNo, row) => [seqNo, row]));
    expect(count(3010, (seqNo) => segment.findSeqNo(seqNo))).toEqual(
      count(3010, (seqNo) => rows.get(seqNo)),
    );
  });
});

describe('a primary key', () => {
  const KEYS: Record<string, Shape[]> = {
    integer: [SHAPES.smallIntegers],
    bigint: [SHAPES.bigints],
    text: [SHAPES.text],
    composite: [SHAPES.devices, SHAPES.flags, SHAPES.specials],
    array: [arraysOf(SHAPES.smallIntegers)],
    object: [SHAPES.objects],
    ascending: [SHAPES.flags, SHAPES.seconds],
    ascendingBigint: [
      { type: BIGINT, value: (dice, row) => 2n ** 62n + BigInt(row * 2 + dice.below(2)) },
    ],
  };
  const nameOf = (key: readonly Value[]) =>
    JSON.stringify(key, (_, value) => {
      if (typeof value === 'number' || typeof value === 'bigint') return `#${value}`;
      const isObject = typeof value === 'object' && value !== null && !Array.isArray(value);
      return isObject
        ? Object.keys(value)
            .sort()
            .map((name) => [name, value[name]])
        : value;
    });

  test.each(Object.keys(KEYS))('of %s finds every version and nothing else', async (name) => {
    const dice = new Dice(name.length);
    const shapes = KEYS[name]!;
    const columns = shapes.map((shape) => ({ ...shape, values: randomValues(dice, shape, 3000) }));
    const { segment } = await segmentOf(columns, {
      keyColumns: shapes.map((_, index) => FIRST_ID + index),
      limits: { blockRows: 500 },
      cacheBytes: dice.pick([10_000, 2 ** 24]),
    });
    const keyAt = (row: number) => columns.map(({ values }) => values[row] as Value);
    const names = count(3000, (row) => nameOf(keyAt(row)));
    for (let attempt = 0; attempt < 100; attempt++) {
      const row = dice.below(3000);
      const key = attempt % 2 ? keyAt(row) : shapes.map(({ value }) => value(dice, row));
      const wanted = nameOf(key);
      const rows = names.flatMap((each, at) => (each === wanted ? [at] : []));
      expect(segment.findKey(key)).toEqual(rows);
      expect(segment.findKey(key, undefined, (at) => at > 2500)).toEqual(
        rows.filter((at) => at > 2500),
      );
    }
  });

  test('that ascends takes no space', async () => {
    const columns = [{ type: BIGINT, values: count(20_000, (row) => row * 2) }];
    const { summary } = await segmentOf(columns, { keyColumns: [FIRST_ID] });
    expect(summary.sizeBytes).toBeLessThan(1000);
  });
});
