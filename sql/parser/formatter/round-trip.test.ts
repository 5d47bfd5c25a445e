import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  formatExpression,
  formatQuery,
  KEYWORDS,
  parseExpression,
  type Query,
  quoteIdentifier,
  quoteString,
} from '../index.js';
import { statementOf } from '../testing/parsing.js';
import { expression, query } from '../testing/sql-text.js';

test('a formatted expression parses back to an equal tree', () => {
  fc.assert(
    fc.property(expression, (text) => {
      const tree = parseExpression(text);
      expect(parseExpression(formatExpression(tree))).toStrictEqual(tree);
    }),
    { numRuns: 800 },
  );
});

test('a formatted query parses back to an equal tree', () => {
  fc.assert(
    fc.property(query, (text) => {
      const tree = statementOf(text) as Query;
      expect(statementOf(formatQuery(tree))).toStrictEqual(tree);
    }),
    { numRuns: 700 },
  );
});

test('any name and any string survive quoting', () => {
  const text = fc.oneof(
    fc.string({ unit: 'grapheme', minLength: 1 }),
    fc.string({ minLength: 1 }),
    fc.constantFrom(...KEYWORDS.map(({ word }) => word)),
  );
  fc.assert(
    fc.property(text, (value) => {
      expect(parseExpression(quoteIdentifier(value))).toEqual({ kind: 'name', parts: [value] });
      expect(parseExpression(quoteString(value))).toEqual({ kind: 'string', value });
    }),
    { numRuns: 1000 },
  );
});

test.each([
  'a + b * c',
  '(a + b) * c',
  'a - (b - c)',
  '- -1',
  '(-1)[1]',
  'a IS NOT NULL AND (b OR NOT c)',
  "o['k'][1:] NOT IN (1, 2)",
  'CAST(a AS timestamp(3) with time zone)',
  'EXTRACT(YEAR FROM CURRENT_TIMESTAMP)',
  'left("Name", "order")',
  'sum(a) FILTER (WHERE b) OVER (w ORDER BY c DESC)',
  '(SELECT a FROM t AS u LEFT JOIN v USING (id) UNION ALL VALUES (1) LIMIT $1)',
])('%s is its own canonical form', (text) => {
  expect(formatExpression(parseExpression(text))).toBe(text);
});
