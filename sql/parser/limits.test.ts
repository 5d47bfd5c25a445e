import { describe, expect, test } from 'vitest';
import { formatQuery, PARSER_LIMITS, parseExpression, type Query } from './index.js';
import { errorOf, statementOf } from './testing/parsing.js';

const series = (count: number, item: (index: number) => string, separator: string) =>
  Array.from({ length: count }, (_, index) => item(index)).join(separator);

test('long lists are flat', () => {
  const list = parseExpression(`a IN (${series(50_000, String, ', ')})`);
  expect(list).toHaveProperty('list.length', 50_000);
  const terms = parseExpression(series(5000, (index) => `a = ${index}`, ' OR '));
  expect(terms).toHaveProperty('operands.length', 5000);
  const union = statementOf(series(3000, (index) => `SELECT ${index}`, ' UNION ALL '));
  expect(union).toHaveProperty('body.operands.length', 3000);
});

describe.each([
  ['SELECT ', '(', 'x', ')', 400],
  ['SELECT ', '(', '(SELECT x)', ' + 1)', 300],
  ['SELECT ', 'f(', 'x', ')', 300],
  ['SELECT ', '[{a = ', 'x', '}]', 150],
  ['SELECT ', '(SELECT ', 'x', ')', 100],
  ['SELECT ', 'EXISTS (SELECT 1 FROM t JOIN u ON a AND ', 'x', ')', 100],
  ['SELECT ', 'CASE WHEN a THEN 1 ELSE ', 'x', ' END', 400],
  ['SELECT ', 'NOT ', 'x', '', 900],
  ['SELECT ', 'a = NOT ', 'x', '', 300],
  ['SELECT ', '- ', 'x', '', 900],
  ['SELECT ', 'a + ', 'x', '', 900],
  ['SELECT ', 'a AT TIME ZONE ', 'x', '', 300],
  ['SELECT ', '', 'x', '[1]', 900],
  ['', '(', 'SELECT x', ')', 400],
  ['', '', 'SELECT x', ' UNION SELECT 1 EXCEPT SELECT 1', 400],
  ['SELECT * FROM ', '(', 'x', ')', 400],
  ['SELECT * FROM ', '', 'x', ' JOIN u ON a', 900],
  ['SELECT * FROM ', 'u JOIN ', 'x', ' ON a', 400],
])('%s%s%s%s', (start, open, middle, close, allowed) => {
  const nest = (depth: number, inner = middle) =>
    start + open.repeat(depth) + inner + close.repeat(depth);

  test(`nests ${allowed} deep, and survives formatting`, () => {
    const text = formatQuery(statementOf(nest(allowed)) as Query);
    expect(formatQuery(statementOf(text) as Query)).toBe(text);
  });

  test('has its syntax error found at that depth', () => {
    expect(errorOf(nest(allowed, middle.replace('x', 'x y z 1'))).kind).toBe('syntax');
  });

  test('is refused much deeper', () => {
    expect(errorOf(nest(3000)).kind).toBe('limitExceeded');
  });
});

test('chains inside chains count together', () => {
  const chain = ' + 1'.repeat(600);
  expect(errorOf(`SELECT (1${chain})${chain}`).message).toMatch('at most 1000 deep');
});

test.each([
  ['characters', () => ' '.repeat(PARSER_LIMITS.textLength + 1)],
  ['tokens', () => `SELECT ${'a,'.repeat(PARSER_LIMITS.tokens / 2)}a`],
  ['values', () => `SELECT [${'1,'.repeat(PARSER_LIMITS.listedConstants)}1]`],
  ['parameters', () => `SELECT $${PARSER_LIMITS.parameters + 1}`],
  ['two ways', () => `SELECT ${'a.'.repeat(PARSER_LIMITS.lookahead)}a`],
])('the limit on %s is named', (word, text) => {
  expect(errorOf(text())).toMatchObject({
    kind: 'limitExceeded',
    message: expect.stringContaining(word),
  });
});
