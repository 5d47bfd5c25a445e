import { deepStrictEqual } from 'node:assert';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ByteWriter, type Value } from '../../../values/index.js';
import { Dice, randomValues, SHAPES } from '../testing/random-data.js';
import { Cursor } from './cursor.js';
import { readEntries, writeEntries } from './entries.js';
import { readFloat64s, writeFloat64s } from './float64s.js';
import { readInt32s, writeInt32s } from './int32s.js';

/** Holds the whole sequence and some ranges against the input, and gives the encoded size. */
function roundTrip<Values extends Int32Array | Float64Array | Value[]>(
  values: Values,
  write: (writer: ByteWriter, values: Values) => void,
  read: (cursor: Cursor, count: number, from: number, to: number) => Values,
): number {
  const writer = new ByteWriter();
  write(writer, values);
  const { length } = values;
  const dice = new Dice(length);
  const ends = [0, length, ...dice.times(5, () => dice.below(length))];
  for (const from of ends) {
    for (const to of ends.filter((end) => end >= from)) {
      const cursor = Cursor.over(writer.finish());
      deepStrictEqual([...read(cursor, length, from, to)], [...values.slice(from, to)]);
      expect(cursor.position).toBe(writer.length);
    }
  }
  return writer.length;
}

test.each(Array.from({ length: 33 }, (_, bits) => bits))('integers of %i bits', (bits) => {
  const dice = new Dice(bits);
  const offsets = Int32Array.from({ length: 1100 + bits }, () => dice.below(2 ** bits) - 2 ** 31);
  let sum = 2 ** 31 - 5000;
  const deltas = offsets.map((offset) => (sum = (sum + offset) | 0));
  for (const values of [offsets, deltas.map((value, at) => value + (at % 2) * 2 ** 31)]) {
    const size = roundTrip(values, writeInt32s, readInt32s);
    expect((size * 8) / values.length).toBeLessThan(bits + (bits > 26 ? 3.5 : 0.5));
  }
});

test('any integers', () => {
  const runs = fc.array(fc.tuple(fc.integer(), fc.nat(40)), { maxLength: 40 });
  fc.assert(
    fc.property(runs, (pairs) => {
      const values = pairs.flatMap(([value, length]) => Array<number>(length).fill(value));
      roundTrip(new Int32Array(values), writeInt32s, readInt32s);
    }),
  );
});

test('any doubles', () => {
  const decimal = fc
    .tuple(fc.maxSafeInteger(), fc.nat(11))
    .map(([digits, at]) => digits / 10 ** at);
  const multiple = fc.integer().map((count) => count * 999_983);
  const kinds = [fc.double(), fc.float(), fc.maxSafeInteger(), decimal, multiple];
  const mostly = (kind: fc.Arbitrary<number>) =>
    fc.array(fc.oneof({ arbitrary: kind, weight: 20 }, fc.double()), {
      maxLength: 60,
      size: 'max',
    });
  fc.assert(
    fc.property(fc.oneof(...kinds.map(mostly)), (values) => {
      roundTrip(new Float64Array(values), writeFloat64s, readFloat64s);
    }),
    { numRuns: 500 },
  );
});

test('any entries', () => {
  const text = fc.oneof(fc.string(), fc.string({ unit: 'binary' }));
  const scalar = fc.oneof(text, fc.double(), fc.bigInt(), fc.boolean(), fc.array(fc.integer()));
  fc.assert(
    fc.property(fc.oneof(fc.array(fc.option(text)), fc.array(fc.option(scalar))), (values) => {
      roundTrip<Value[]>(values, writeEntries, readEntries);
    }),
  );
});

test.each([
  ['constant', 0.02],
  ['runs', 1],
  ['statuses', 2.3],
  ['seconds', 3.3],
  ['smallIntegers', 11.3],
  ['decimalReals', 13.3],
  ['decimals', 15.3],
  ['patchedDecimals', 20],
  ['reals', 32.3],
  ['wideSteps', 44],
  ['doubles', 64.5],
] as const)('%s take under %f bits each', (name, bits) => {
  const values = new Float64Array(randomValues(new Dice(1), SHAPES[name], 8192) as number[]);
  expect((roundTrip(values, writeFloat64s, readFloat64s) * 8) / 8192).toBeLessThan(bits);
});
