import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  arrayOf,
  batchBytes,
  batchFromRows,
  BIGINT,
  buildVector,
  concatenateBatches,
  concatenateVectors,
  constantVector,
  dictionaryVector,
  INTEGER,
  pruneDictionary,
  rowRange,
  rowsOf,
  sliceBatch,
  takeRows,
  TEXT,
  type Value,
  valuesOf,
  type Vector,
  vectorLength,
} from '../index.js';
import { columns, columnsOfType, types } from '../testing/arbitraries.js';

/** Checks the values, and the promises that generated loops rely on. */
function expectHolds(vector: Vector, values: Value[]) {
  expect(vectorLength(vector)).toBe(values.length);
  expect(valuesOf(vector)).toEqual(values);
  if (!('nulls' in vector)) return;
  expect(vector.nulls !== undefined).toBe(values.includes(null));
  if (vector.kind === 'list') return;
  values.forEach((value, row) => value === null && expect(Number(vector.values[row])).toBe(0));
}

const runs = { numRuns: 500 };
const manyTexts = (count: number) => Array.from({ length: count }, (_, index) => `text ${index}`);

describe('building', () => {
  test('a vector gives back its values', () => {
    fc.assert(
      fc.property(columns, ({ vector, values }) => expectHolds(vector, values)),
      runs,
    );
  });

  test('BIGINT takes 64-bit storage only when a value needs it', () => {
    expect(buildVector(BIGINT, [Number.MAX_SAFE_INTEGER, null]).kind).toBe('float64');
    expect(buildVector(BIGINT, [1, 2n ** 53n]).kind).toBe('int64');
  });

  test('a dictionary shares equal text but keeps the two zeros apart', () => {
    expect(dictionaryVector(['a', 0, 'a', -0, null, null]).entries).toEqual(['a', 0, -0, null]);
  });

  test('a dictionary may have more entries than 16 bits count', () => {
    expectHolds(dictionaryVector(manyTexts(65_537)), manyTexts(65_537));
  });
});

describe('reshaping', () => {
  test('takeRows gives the rows listed', () => {
    const property = fc.property(columns, fc.array(fc.nat()), ({ vector, values }, picks) => {
      const rows = values.length === 0 ? [] : picks.map((pick) => pick % values.length);
      expectHolds(
        takeRows(vector, Uint32Array.from(rows)),
        rows.map((row) => values[row]!),
      );
    });
    fc.assert(property, runs);
  });

  test('pruneDictionary keeps the rows and no unused entry', () => {
    const entries = manyTexts(40);
    const property = fc.property(fc.array(fc.nat(39), { maxLength: 12 }), (codes) => {
      const values = codes.map((code) => entries[code]!);
      const pruned = pruneDictionary({
        kind: 'dictionary',
        codes: Uint16Array.from(codes),
        entries,
      });
      expectHolds(pruned, values);
      expect(new Set(pruned.entries)).toEqual(new Set(values));
    });
    fc.assert(property);
  });

  test('slices of a batch add up to it', () => {
    const rows = manyTexts(9).map((text, index) => [text, index % 3 ? [index] : null]);
    const batch = batchFromRows([TEXT, arrayOf(INTEGER)], rows);
    expect(sliceBatch(batch, 0, 9)).toBe(batch);
    const slices = [sliceBatch(batch, 0, 4), sliceBatch(batch, 4, 4), sliceBatch(batch, 4, 9)];
    expect(rowsOf(concatenateBatches(slices, 2))).toEqual(rows);
  });

  test('the estimate of memory counts the text that rows use, not the whole dictionary', () => {
    const vector = dictionaryVector(manyTexts(1000).map((text) => text.padEnd(1000)));
    expect(batchBytes({ rowCount: 1000, vectors: [vector] }) / 1e6).toBeCloseTo(1, 1);
    const few = takeRows(vector, rowRange(0, 10));
    expect(batchBytes({ rowCount: 10, vectors: [few] }) / 1e4).toBeCloseTo(1, 1);
  });
});

describe('concatenating', () => {
  test('parts in any layouts give all their rows', () => {
    const parts = types.chain((type) => fc.array(columnsOfType(type), { maxLength: 3 }));
    const property = fc.property(parts, (list) => {
      expectHolds(
        concatenateVectors(list.map(({ vector }) => vector)),
        list.flatMap(({ values }) => values),
      );
    });
    fc.assert(property, { numRuns: 1500 });
  });

  test('integers widen, and rows that predate a column keep its layout', () => {
    const whole = concatenateVectors([
      buildVector(INTEGER, [1]),
      constantVector(null, 2),
      buildVector(BIGINT, [2 ** 40]),
      buildVector(BIGINT, [2n ** 60n]),
    ]);
    expect(whole.kind).toBe('int64');
    expectHolds(whole, [1, null, null, 2 ** 40, 2n ** 60n]);
  });

  test('dictionaries together may pass 16 bits', () => {
    const values = manyTexts(70_000);
    const halves = [values.slice(0, 35_000), values.slice(35_000)];
    expectHolds(concatenateVectors(halves.map(dictionaryVector)), values);
  });
});
