import { describe, expect, test } from 'vitest';
import { type DataType, DOUBLE, seededRandom, TEXT, type Value } from '../../../values/index.js';
import { chooseOverload } from '../choose-overload.js';
import type { Accumulator, CallSite } from '../definition.js';
import { entryOfKind, overloadsNamed } from '../registry.js';

/** Deals the values out to so many accumulators, and merges those into one. */
function accumulate(name: string, values: readonly Value[], shards: number, ...settings: number[]) {
  const given: DataType[] = [values[0], ...settings].map((value) =>
    typeof value === 'string' ? TEXT : DOUBLE,
  );
  const args = given.map((type) => ({ type, flexible: false }));
  const { entry, types } = chooseOverload(overloadsNamed(name), args)!;
  const { overload } = entryOfKind(entry.key, 'aggregate');
  const create = (): Accumulator => {
    const accumulator = overload.create({ types, resultType: types[0] } as CallSite);
    accumulator.reserve(1);
    return accumulator;
  };
  const parts = Array.from({ length: shards }, create);
  values.forEach((value, at) => parts[at % shards]!.add(0, ...([value, ...settings] as never[])));
  const merged = create();
  for (const part of parts) {
    const partial = overload.partialTypes(types).map((_, column) => part.partial(0, column));
    merged.merge(0, ...(partial as never[]));
  }
  return { result: merged.result(0), bytes: Math.max(...parts.map(({ bytes }) => bytes)) };
}

function draw(count: number, shape: (uniform: number) => number): number[] {
  const random = seededRandom(count);
  return Array.from({ length: count }, () => shape(random()));
}

describe.each([1, 7])('on %i shards', (shards) => {
  test('variance keeps its digits far from zero, and after an outlier', () => {
    const noise = draw(50_000, (uniform) => uniform);
    for (const values of [noise.map((x) => 1e9 + x), [1e7, ...noise]]) {
      const distances = values.map((value) => value - values[1]!);
      const mean = distances.reduce((sum, x) => sum + x) / values.length;
      const squares = distances.map((x) => (x - mean) ** 2).sort((a, b) => a - b);
      const expected = squares.reduce((sum, x) => sum + x) / values.length;
      const { result } = accumulate('variance', values, shards);
      expect((result as number) / expected).toBeCloseTo(1, 10);
    }
  });

  test('percentile is exact for few values, and close in rank for many in little memory', () => {
    for (const [count, tolerance] of [
      [2000, 0],
      [60_000, 0.002],
    ] as const) {
      const values = draw(count, (uniform) => Math.exp(10 * uniform));
      const sorted = values.toSorted((a, b) => a - b);
      const at = (fraction: number) =>
        sorted[Math.max(0, Math.min(count - 1, Math.floor(fraction * count)))]!;
      for (const fraction of [0, 0.001, 0.25, 0.5, 0.99, 1]) {
        const margin = tolerance * 2 * Math.sqrt(fraction * (1 - fraction));
        const { result, bytes } = accumulate('percentile', values, shards, fraction);
        expect(result).toBeGreaterThanOrEqual(at(fraction - margin));
        expect(result).toBeLessThanOrEqual(at(fraction + margin));
        expect(bytes).toBeLessThan(100_000);
      }
    }
  });

  test.each([1000, 1100, 40_000, 200_000])('hyperloglog_distinct is near %i', (count) => {
    const numbers = Array.from({ length: count + 500 }, (_, at) => 1.7e12 + (at % count) * 1000);
    for (const values of [numbers, numbers.map((number) => `user-${number}`)]) {
      const { result, bytes } = accumulate('hyperloglog_distinct', values, shards);
      expect(Math.abs((result as number) / count - 1)).toBeLessThan(count <= 1024 ? 1e-9 : 0.03);
      expect(bytes).toBeLessThan(40_000);
    }
  });

  test('topk finds the frequent values, and its bounds hold', () => {
    const values = draw(50_000, (uniform) => Math.floor(uniform ** -1.5));
    const { result, bytes } = accumulate('topk', values, shards, 3, 128);
    const { frequencies, maximum_error: error } = result as {
      frequencies: { item: number; lower_bound: number; upper_bound: number }[];
      maximum_error: number;
    };
    expect(frequencies.map(({ item }) => item)).toEqual([1, 2, 3]);
    expect(error).toBeGreaterThan(0);
    expect(error).toBeLessThan((3.5 / 128) * values.length);
    for (const { item, lower_bound: lower, upper_bound: upper } of frequencies) {
      const count = values.filter((value) => value === item).length;
      expect(lower <= count && count <= upper).toBe(true);
    }
    expect(bytes).toBeLessThan(12_000);
  });
});

test.each(['array_agg', 'max', 'topk'])(
  '%s counts the memory of the values that it holds',
  (name) => {
    expect(accumulate(name, ['a', 'b'.repeat(10_000)], 1).bytes).toBeGreaterThan(10_000);
  },
);
