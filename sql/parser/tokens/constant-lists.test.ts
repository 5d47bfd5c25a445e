import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isSqlError } from '../../../values/index.js';
import { parseStatements } from '../parse.js';
import { errorOf } from '../testing/parsing.js';
import { statementWithLists } from '../testing/sql-text.js';
import { Tokenizer } from './tokenizer.js';

function outcome(text: string, grammarOnly: boolean) {
  try {
    return parseStatements(text, { grammarOnly });
  } catch (error) {
    if (!isSqlError(error, 'syntax')) throw error;
    return error.position;
  }
}

test('the list reader and the grammar build the same tree', () => {
  fc.assert(
    fc.property(statementWithLists, (text) => {
      expect(parseStatements(text)).toStrictEqual(parseStatements(text, { grammarOnly: true }));
    }),
    { numRuns: 1000 },
  );
});

test('they also agree on damaged text, and on where its error is', () => {
  const damage = fc.constantFrom(
    '',
    ',',
    '(',
    ')',
    '[',
    ']',
    '}',
    "'",
    ' x ',
    '-',
    '::',
    ' 1 ',
    ';',
  );
  fc.assert(
    fc.property(statementWithLists, fc.nat(), fc.nat(2), damage, (text, place, length, piece) => {
      const at = place % text.length;
      const damaged = text.slice(0, at) + piece + text.slice(at + length);
      expect(outcome(damaged, false)).toStrictEqual(outcome(damaged, true));
    }),
    { numRuns: 1000 },
  );
});

test.each([
  ['INSERT INTO t VALUES @', "(1, -2.5, 'a', NULL, ?, [1], {k = 'v'}, '1'::int)"],
  ['INSERT INTO t VALUES (now()), @', '(1)'],
  ['INSERT INTO t VALUES (now(), @)', '1'],
  ['SELECT a IN (@)', "'a'"],
  ['SELECT a = ANY ([b, @])', '0.5'],
  ['SELECT ARRAY[@]', '?'],
])('the grammar sees few tokens of %s', (template, element) => {
  const text = template.replace('@', Array(1000).fill(element).join(', '));
  expect(new Tokenizer(text, true).next().tokens.length).toBeLessThan(20);
});

test('an error after many rows has its own line and column', () => {
  const text = `INSERT INTO t VALUES\n${"(1, 'a'),\n".repeat(10_000)}(2 'b')`;
  expect(errorOf(text).position).toEqual({ line: 10_002, column: 4, offset: text.length - 4 });
});
