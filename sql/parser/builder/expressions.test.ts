import { describe, expect, test } from 'vitest';
import { parseExpression } from '../index.js';
import { integer, name, string } from '../testing/parsing.js';

const same = (text: string, plain: string) => {
  expect(parseExpression(text)).toStrictEqual(parseExpression(plain));
};

describe('precedence', () => {
  test.each([
    ['a OR b AND NOT c = d', 'a OR (b AND (NOT (c = d)))'],
    ['a - b - c * d ^ e ^ f', '(a - b) - (c * ((d ^ e) ^ f))'],
    ['-a ^ b', '(-a) ^ b'],
    ['-1::text', '-(1::text)'],
    ['-a[1]::int[]', '-((a[1])::int[])'],
    ['a & b | c # d + e', '((a & b) | c) # (d + e)'],
    ['a ~ b || c & d', 'a ~ (b || (c & d))'],
    ['a = b IS NULL', '(a = b) IS NULL'],
    ['a = b LIKE c', 'a = (b LIKE c)'],
    ['a IS DISTINCT FROM b = c', 'a IS DISTINCT FROM (b = c)'],
    ['a BETWEEN b AND c AND d', '(a BETWEEN b AND c) AND d'],
    ['NOT a IN (1) OR b', '(NOT (a IN (1))) OR b'],
    ['a + b AT TIME ZONE c', 'a + (b AT TIME ZONE c)'],
    ['a = NOT b', 'a = (NOT b)'],
  ])('%s is %s', same);
});

describe('sugar', () => {
  test.each([
    ['a != b', 'a <> b'],
    ['a AND (b AND c)', 'a AND b AND c'],
    ['a NOT BETWEEN 1 AND 2', 'NOT a BETWEEN 1 AND 2'],
    ['a IS NOT UNKNOWN', 'NOT a IS NULL'],
    ['a IN (SELECT 1)', 'a = SOME (SELECT 1)'],
    ['a IN ((SELECT 1))', 'a = ANY (SELECT 1)'],
    ['a::double precision', 'CAST(a AS double precision)'],
    ["timestamp with time zone '1'", "'1'::TIMESTAMP WITH TIME ZONE"],
    ["INTERVAL '1 day'", "'1 day'::interval"],
    ['a::int[] ARRAY', 'a::ARRAY(ARRAY(int))'],
    ['IF(a, b, c)', 'CASE WHEN a THEN b ELSE c END'],
    ['EXTRACT(YEAR FROM a)', `"extract"('year', a)`],
    ['SUBSTRING(a FOR 3 FROM 2)', '"substring"(a, 2, 3)'],
    ['SUBSTRING(a FOR 3)', '"substring"(a, 1, 3)'],
    ["TRIM(BOTH 'x' FROM a)", "trim(a, 'x')"],
    ['TRIM(LEADING FROM a)', 'ltrim(a)'],
    ["TRIM(TRAILING a, 'x')", "rtrim(a, 'x')"],
    ['POSITION(a IN (1))', 'strpos(1, a)'],
    ['OVERLAY(a PLACING b FROM 1 FOR 2)', '"overlay"(a, b, 1, 2)'],
    ['a AT TIME ZONE b', 'timezone(b, a)'],
    ['CURRENT_TIMESTAMP(3)', '"current_timestamp"(3)'],
    ['CURRENT_ROLE', '"current_user"()'],
    [
      'a OPERATOR(pg_catalog.~) b COLLATE pg_catalog.default',
      'a ~ (b COLLATE pg_catalog."default")',
    ],
    ['f() OVER (ROWS 1 PRECEDING)', 'f() OVER (ROWS BETWEEN 1 PRECEDING AND CURRENT ROW)'],
  ])('%s is %s', same);
});

const [a, b] = [name('a'), name('b')];

test.each([
  ['a - b', { kind: 'binary', operator: '-', left: a, right: b }],
  ['a OR b OR a', { kind: 'or', operands: [a, b, a] }],
  ['a[:b]', { kind: 'slice', base: a, from: undefined, to: b }],
  ['(a).b', { kind: 'field', base: a, name: 'b' }],
  [
    "{Key = 1, 'B' = a}",
    {
      entries: [
        { key: 'key', value: integer(1) },
        { key: 'B', value: a },
      ],
    },
  ],
  ["INTERVAL '1 2' DAY TO HOUR", { kind: 'interval', value: '1 2', from: 'day', to: 'hour' }],
  [
    'a NOT ILIKE ALL (b)',
    { kind: 'quantified', operator: 'not ilike', quantifier: 'all', right: b },
  ],
  ["a LIKE b ESCAPE '!'", { kind: 'like', operand: a, pattern: b, escape: string('!') }],
  [
    'a::timestamp(3) without time zone',
    { type: { name: 'timestamp without time zone', parameters: [3] } },
  ],
  ['a::pg_catalog."char"', { type: { schema: 'pg_catalog', name: 'char', quoted: true } }],
  ['count(*) OVER w', { name: ['count'], star: true, args: [], over: { base: 'w' } }],
  [
    'f(DISTINCT a ORDER BY b DESC NULLS LAST) FILTER (WHERE b) IGNORE NULLS',
    {
      distinct: true,
      orderBy: [{ expression: b, descending: true, nulls: 'last' }],
      filter: b,
      nulls: 'ignore',
    },
  ],
  ['f((SELECT 1) ORDER BY b)', { args: [{ kind: 'subquery' }], orderBy: [{ expression: b }] }],
  ['((SELECT 1) + 1)', { kind: 'binary', left: { kind: 'subquery' } }],
  [
    '(((SELECT 1)) UNION SELECT 2)',
    { kind: 'subquery', query: { body: { kind: 'setOperation' } } },
  ],
  ['(values)', name('values')],
  [
    "MATCH((a 2, b), 'x') USING phrase WITH (slop = 1)",
    {
      columns: [
        { column: a, boost: integer(2) },
        { column: b, boost: undefined },
      ],
      term: string('x'),
      method: 'phrase',
      options: [{ name: 'slop', value: integer(1) }],
    },
  ],
])('the tree of %s', (text, tree) => {
  expect(parseExpression(text)).toMatchObject(tree);
});
