import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compareText } from '../../values/index.js';
import { windowOf } from '../segment/encoding/cursor.js';
import { sortLine } from './bkd/radix-sort.js';
import { buildBloomFilter, mayContain } from './bloom-filter.js';
import { hashKey } from './hash.js';
import { sortTerms } from './terms/sort-terms.js';

test('the radix sort orders numbers, and keeps the rows of equal ones in order', () => {
  const numbers = [
    fc.double({ noNaN: true }),
    fc.integer({ min: -9, max: 9 }),
    fc.maxSafeInteger(),
  ];
  fc.assert(
    fc.property(
      fc.oneof(...numbers.map((each) => fc.array(each, { size: 'medium' }))),
      (values) => {
        const xs = values.map((value) => value + 0);
        const rows = xs.map((_, row) => row);
        const sorted = sortLine(new Float64Array(xs), new Int32Array(rows));
        rows.sort((a, b) => +(xs[a]! > xs[b]!) - +(xs[a]! < xs[b]!));
        expect([...sorted.rows]).toEqual(rows);
        expect([...sorted.coordinates[0]!]).toEqual(rows.map((row) => xs[row]));
      },
    ),
  );
});

test('terms are sorted by code point', () => {
  const unit = fc.constantFrom('\0', 'a', 'b', '\ud7ff', '\ud800', '\udfff', '\ue000', '\uffff');
  fc.assert(
    fc.property(fc.uniqueArray(fc.string({ unit }), { size: 'medium' }), (terms) => {
      expect(Array.from(sortTerms(terms), (at) => terms[at])).toEqual(terms.toSorted(compareText));
    }),
  );
});

test('the Bloom filter passes every key, and few others', () => {
  const hashes = Int32Array.from({ length: 100_000 }, (_, serial) => hashKey(['node', serial]));
  const bytes = new Uint8Array(buildBloomFilter(hashes.subarray(0, 50_000)).buffer);
  const filter = { length: bytes.length, load: () => windowOf(bytes, 0) };
  const passing = (part: Int32Array) => part.filter((hash) => mayContain(filter, hash)).length;
  expect(passing(hashes.subarray(0, 50_000))).toBe(50_000);
  expect(passing(hashes.subarray(50_000))).toBeLessThan(500);
});
