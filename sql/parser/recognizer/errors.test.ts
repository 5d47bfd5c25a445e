import { expect, test } from 'vitest';
import { parseExpression } from '../index.js';
import { errorOf } from '../testing/parsing.js';

const needsQuotes = (word: string) =>
  `as a name, this reserved word needs double quotes: "${word}"`;

test.each([
  ['SELEC 1', "line 1:1: unexpected 'SELEC', expected a statement"],
  ['SELECT 1;\nSELECT 1 +;', 'line 2:11: unexpected end of statement, expected an expression'],
  ['SELECT * FORM t', "line 1:10: unexpected 'FORM'"],
  ['SELECT * FROM t GROUP a', "line 1:23: unexpected 'a', expected BY"],
  ['SELECT a NOT b', "line 1:14: unexpected 'b'"],
  ["SELECT 1 'a'", "line 1:10: unexpected 'a'"],
  ['SELECT f(a b)', "line 1:12: unexpected 'b', expected ')' or ','"],
  ['SELECT * FROM a JOIN b', 'line 1:23: unexpected end of statement, expected ON or USING'],
  ['SELECT CAST(a AS)', "line 1:17: unexpected ')', expected a type"],
  ['CREATE TABEL t', "line 1:8: unexpected 'TABEL', expected ANALYZER, OR, SCHEMA, TABLE or VIEW"],
  [
    'CREATE TABLE t (order int)',
    `line 1:17: unexpected 'order', expected a name; ${needsQuotes('order')}`,
  ],
  [
    'SELECT DEFAULT',
    `line 1:8: unexpected 'DEFAULT', expected an expression; ${needsQuotes('default')}`,
  ],
  [
    `DROP '${'a'.repeat(100)}'`,
    `line 1:6: unexpected '${'a'.repeat(39)}..., expected ANALYZER, SCHEMA, TABLE or VIEW`,
  ],
  ['SELECT a OPERATOR(s.+) b', 'line 1:19: all operators are in the schema pg_catalog'],
  ['SELECT * FROM (t a) b', 'line 1:21: this relation already has an alias'],
  ['CREATE ANALYZER a (TOKENIZER b, TOKENIZER c)', 'line 1:33: an analyzer has only one tokenizer'],
])('%j', (text, message) => {
  expect(errorOf(text)).toMatchObject({ kind: 'syntax', message });
});

test('a position is in the whole text', () => {
  expect(errorOf('SELECT 1;\n SELECT )').position).toEqual({ line: 2, column: 9, offset: 18 });
});

test('an expression is the whole text', () => {
  expect(() => parseExpression('1; 2')).toThrow("line 1:2: unexpected ';' in an expression");
  expect(() => parseExpression('1 2')).toThrow("line 1:3: unexpected '2'");
});
