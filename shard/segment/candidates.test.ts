import { describe, expect, test } from 'vitest';
import { compareIp, isValueArray, type Value } from '../../values/index.js';
import type { Bound, Condition, Scalar } from '../scan-request.js';
import type { IndexKind } from '../shard-options.js';
import type { SegmentReader } from './segment.js';
import { arraysOf, Dice, randomValues, type Shape, SHAPES } from './testing/random-data.js';
import { FIRST_ID, newCounters, segmentOf } from './testing/segments.js';

const ROWS = 24_000;
const LIMITS = { blockRows: 1000, minIndexedRows: 0 };

/** Written apart from the product's comparison: text by its code points, and NaN last. */
function compare(left: Scalar, right: Scalar): number {
  if (typeof left === 'string' && typeof right === 'string') {
    return Buffer.compare(Buffer.from(left), Buffer.from(right));
  }
  if (Number.isNaN(left) || Number.isNaN(right)) return +Number.isNaN(left) - +Number.isNaN(right);
  return left < right ? -1 : +(left > right);
}

function leavesOf(value: Value): Scalar[] {
  if (isValueArray(value)) return value.flatMap(leavesOf);
  return value === null ? [] : [value as Scalar];
}

function matches(condition: Condition, value: Value, leaves: Scalar[]): boolean {
  const within = (leaf: Scalar, bound: Bound | undefined, side: number) =>
    !bound || compare(leaf, bound.value) * side >= (bound.inclusive ? 0 : 1);
  switch (condition.kind) {
    case 'null':
      return value === null;
    case 'notNull':
      return value !== null;
    case 'oneOf':
      return leaves.some((leaf) => condition.values.some((each) => compare(leaf, each) === 0));
    case 'range':
      return leaves.some(
        (leaf) => within(leaf, condition.lower, 1) && within(leaf, condition.upper, -1),
      );
    case 'prefix':
      return leaves.some((leaf) => String(leaf).startsWith(condition.prefix));
    case 'addressRange': {
      const { lower = '::', upper = 'ffff::' } = condition;
      return (leaves as string[]).some(
        (ip) => compareIp(ip, lower) >= 0 && compareIp(ip, upper) <= 0,
      );
    }
    case 'box': {
      const [[west, south], [east, north]] = [condition.southWest, condition.northEast];
      return (leaves as number[]).some((x, at, all) => {
        const isInLongitude = west <= east ? x >= west && x <= east : x >= west || x <= east;
        return at % 2 === 0 && isInLongitude && all[at + 1]! >= south && all[at + 1]! <= north;
      });
    }
  }
}

/** Conditions whose bounds are near each other in the column's order, so that many are selective. */
function conditionsFor(dice: Dice, values: Value[], kind: IndexKind): Condition[] {
  const column = FIRST_ID;
  const sorted = [...new Set(values.slice(0, 4000).flatMap(leavesOf))];
  sorted.sort(kind === 'addresses' ? (a, b) => compareIp(a as string, b as string) : compare);
  return Array.from({ length: 14 }, (_, turn): Condition => {
    const at = dice.pick([
      0,
      sorted.length - 1,
      dice.below(sorted.length),
      dice.below(sorted.length),
    ]);
    const low = sorted[at]!;
    const high = sorted[Math.min(sorted.length - 1, at + dice.below(sorted.length / 40 + 2))]!;
    if (turn < 2) return { column, kind: turn === 0 ? 'null' : 'notNull' };
    if (kind === 'geoPoints') {
      const [west, south] = [dice.pick([175, dice.below(340) - 180]), dice.below(170) - 90];
      const east = west === 175 ? -176 : west + dice.below(20);
      return { column, kind: 'box', southWest: [west, south], northEast: [east, south + 9] };
    }
    if (turn % 3 === 0) return { column, kind: 'oneOf', values: [high, low, dice.pick(sorted)] };
    if (kind === 'addresses') {
      const lower = at === 0 ? undefined : String(low);
      return { column, kind: 'addressRange', lower, upper: String(high) };
    }
    if (kind === 'terms' && turn % 3 === 1) {
      return { column, kind: 'prefix', prefix: String(low).slice(0, dice.pick([3, 9, 200])) };
    }
    const bound = (value: Scalar) => ({ value, inclusive: dice.below(2) === 0 });
    const upper = high === sorted.at(-1) ? undefined : bound(high);
    return { column, kind: 'range', lower: at === 0 ? undefined : bound(low), upper };
  });
}

function candidateRows(segment: SegmentReader, conditions: Condition[], counters = newCounters()) {
  return segment.candidates(conditions, counters).flatMap((rows, block) => {
    const start = segment.blockStart(block);
    if (rows === 'none') return [];
    if (rows !== 'all') return Array.from(rows, (row) => start + row);
    return Array.from({ length: segment.blockStart(block + 1) - start }, (_, row) => start + row);
  });
}

const withSpecials: Shape = {
  type: { kind: 'double' },
  value: (dice) => (dice.below(100) ? SHAPES.doubles : SHAPES.specials).value(dice, 0),
};
const nearUnsafe: Shape = {
  type: { kind: 'bigint' },
  value: (dice) => (dice.below(2) ? -1n : 1n) * (2n ** 53n + BigInt(dice.below(3000))),
};
const CASES: Record<string, [Shape, IndexKind]> = {
  integers: [SHAPES.smallIntegers, 'numbers'],
  decimals: [SHAPES.patchedDecimals, 'numbers'],
  doubles: [withSpecials, 'numbers'],
  bigints: [nearUnsafe, 'numbers'],
  'arrays of numbers': [arraysOf(arraysOf(SHAPES.safeIntegers)), 'numbers'],
  devices: [SHAPES.devices, 'terms'],
  text: [SHAPES.text, 'terms'],
  'arrays of text': [arraysOf(SHAPES.devices), 'terms'],
  addresses: [SHAPES.addresses, 'addresses'],
  'geo points': [SHAPES.points, 'geoPoints'],
  'arrays of geo points': [arraysOf(SHAPES.points), 'geoPoints'],
};

describe('candidates', () => {
  describe.each(Object.keys(CASES).map((name, seed) => [name, seed] as const))(
    'of %s (seed %i)',
    (name, seed) => {
      const [shape, kind] = CASES[name]!;

      async function check(values: Value[], indexes: Map<number, IndexKind>, limits: object) {
        const dice = new Dice(seed + 100);
        const { segment } = await segmentOf([{ ...shape, values }], { indexes, limits });
        const counters = newCounters();
        const leaves = values.map(leavesOf);
        const sizes = conditionsFor(dice, values, kind).map((condition) => {
          const rows = candidateRows(segment, [condition], counters);
          const found = new Set(rows);
          expect(rows.every((row, at) => at === 0 || row > rows[at - 1]!)).toBe(true);
          const missed = values.filter(
            (value, row) => !found.has(row) && matches(condition, value, leaves[row]!),
          );
          expect({ condition, missed }).toEqual({ condition, missed: [] });
          return rows.length;
        });
        return { ...counters, narrowed: sizes.filter((size) => size < values.length / 5).length };
      }

      test('from an index hold every match', async () => {
        const values = randomValues(new Dice(seed), shape, ROWS, 0.05);
        const limits = { ...LIMITS, indexPartBytes: seed % 2 ? 300_000 : 2 ** 26 };
        const { indexLookups, narrowed } = await check(values, new Map([[FIRST_ID, kind]]), limits);
        expect(indexLookups).toBeGreaterThan(3);
        expect(narrowed).toBeGreaterThan(3);
      });

      test('from statistics hold every match', async () => {
        const values = randomValues(new Dice(seed), shape, 600, 0.2);
        await check(values, new Map(), { blockRows: 3 });
      });
    },
  );

  async function lookUp(
    shapes: Shape[],
    conditions: Condition[],
    limits = LIMITS,
    rowCount = ROWS,
  ) {
    const dice = new Dice(7);
    const columns = shapes.map((shape) => ({
      ...shape,
      values: randomValues(dice, shape, rowCount),
    }));
    const indexes = new Map(shapes.map((_, index) => [FIRST_ID + index, 'numbers'] as const));
    const indexed = await segmentOf(columns, { indexes, limits });
    const plain = await segmentOf(columns, { limits });
    const counters = newCounters();
    return {
      rows: candidateRows(indexed.segment, conditions, counters),
      ...counters,
      hasIndex: indexed.summary.sizeBytes > plain.summary.sizeBytes,
      columns,
    };
  }
  const below = (value: number, column = FIRST_ID): Condition => ({
    column,
    kind: 'range',
    upper: { value, inclusive: true },
  });

  test('of a sorted column come from its statistics', async () => {
    const result = await lookUp([SHAPES.seconds], [below(1.7e12 + 5000)]);
    expect(result).toMatchObject({ hasIndex: false, rows: { length: 1000 } });
  });

  test('have no index for few values, few rows or the wrong type', async () => {
    const small = { ...LIMITS, minIndexedRows: ROWS + 1 };
    expect(await lookUp([SHAPES.statuses], [])).toMatchObject({ hasIndex: false });
    expect(await lookUp([SHAPES.integers], [], small)).toMatchObject({ hasIndex: false });
    const ofText = await lookUp([SHAPES.devices], [below(5)]);
    expect(ofText).toMatchObject({ hasIndex: false, rows: { length: ROWS } });
  });

  test('come from a scan where many rows match', async () => {
    const result = await lookUp([SHAPES.smallIntegers], [below(0)]);
    expect(result).toMatchObject({ hasIndex: true, indexLookups: 0, rows: { length: ROWS } });
  });

  test('come from the most selective index', async () => {
    const conditions = [below(-920), below(-995, FIRST_ID + 1)];
    const { rows, columns } = await lookUp(
      [SHAPES.smallIntegers, SHAPES.smallIntegers],
      conditions,
    );
    const { values } = columns[1]!;
    expect(rows).toEqual(values.flatMap((value, row) => (Number(value) <= -995 ? [row] : [])));
  });

  test('come from two indexes where that leaves still fewer blocks to read', async () => {
    const shapes = [SHAPES.smallIntegers, SHAPES.smallIntegers];
    const conditions = [below(-996), below(-996, FIRST_ID + 1)];
    const { rows, columns, indexLookups } = await lookUp(shapes, conditions, LIMITS, 150_000);
    const isMatch = (row: number) => columns.every(({ values }) => Number(values[row]) <= -996);
    expect(indexLookups).toBe(2);
    expect(rows).toEqual([...Array(150_000).keys()].filter(isMatch));
    expect(rows).not.toEqual([]);
  });

  test('of a column that was never written are all NULL', async () => {
    const { segment } = await segmentOf([{ ...SHAPES.flags, values: [true] }]);
    expect(candidateRows(segment, [{ column: 99, kind: 'null' }])).toEqual([0]);
    expect(candidateRows(segment, [below(1, 99)])).toEqual([]);
  });
});
