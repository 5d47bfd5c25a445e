import fc from 'fast-check';
import { expect, test } from 'vitest';
import { systemClock } from '../../../raft/index.js';
import {
  arrayOf,
  BIGINT,
  BOOLEAN,
  buildVector,
  DOUBLE,
  INTEGER,
  narrowInteger,
  rowRange,
  TEXT,
} from '../../../values/index.js';
import { constant } from '../../planner/expression.js';
import { Pacer } from '../resources/pacer.js';
import { rowComparator } from './compare-rows.js';
import { sortOrder } from './sort-order.js';

const ROWS = 300;
const KINDS = [
  { type: BOOLEAN, values: fc.boolean() },
  { type: INTEGER, values: fc.integer() },
  { type: BIGINT, values: fc.maxSafeInteger() },
  { type: BIGINT, values: fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n).map(narrowInteger) },
  { type: DOUBLE, values: fc.oneof(fc.double(), fc.constantFrom(0, -0, NaN, Infinity, -Infinity)) },
  { type: TEXT, values: fc.string({ unit: 'binary', maxLength: 2 }) },
  { type: arrayOf(INTEGER), values: fc.array(fc.option(fc.nat(2)), { maxLength: 2 }) },
];

const sortColumn = fc.constantFrom(...KINDS).chain(({ type, values }) =>
  fc.record({
    key: fc.record({
      expression: fc.constant(constant(null, type)),
      descending: fc.boolean(),
      nullsFirst: fc.boolean(),
    }),
    vector: fc
      .array(fc.option<unknown>(values), { minLength: ROWS, maxLength: ROWS })
      .map((rows) => buildVector(type, rows as never)),
  }),
);

test('the radix sort gives the order of a stable sort by comparison', async () => {
  const pacer = new Pacer(systemClock, new AbortController().signal);
  await fc.assert(
    fc.asyncProperty(fc.array(sortColumn, { minLength: 1, maxLength: 3 }), async (columns) => {
      const [keys, vectors] = [columns.map(({ key }) => key), columns.map(({ vector }) => vector)];
      const compare = rowComparator(keys);
      const expected = [...rowRange(0, ROWS)].sort((left, right) =>
        compare(vectors, left, vectors, right),
      );
      expect([...(await sortOrder(keys, vectors, pacer))]).toEqual(expected);
    }),
    { numRuns: 60 },
  );
});
