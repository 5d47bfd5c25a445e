import { expect, test } from 'vitest';
import { SqlParser } from '../generated/SqlParser.js';
import { KEYWORDS, parseExpression, parseStatements } from '../index.js';
import { errorOf, name, string } from '../testing/parsing.js';

test.each([
  ["'it''s'", "it's"],
  ["'a\\n'", 'a\\n'],
  ["'a' -- more\n  'b'", 'ab'],
  ["E'\\u0061\\x61\\141\\U0001F600'", 'aaa😀'],
  ["e'\\b\\f\\n\\r\\t\\q\\\\\\'''x'", "\b\f\n\r\tq\\''x"],
  ["E'\\uD83D\\uDE00'", '😀'],
  ["$$it's; -- $1$$", "it's; -- $1"],
  ['$a$ $b$ $A$ $$a$', ' $b$ $A$ $'],
  ['$$$$', ''],
])('the string %s', (text, value) => {
  expect(parseExpression(text)).toEqual(string(value));
});

test.each([
  ['1_000', '1000', true],
  ['-9223372036854775808', '-9223372036854775808', true],
  ['1.', '1.', false],
  ['.5', '.5', false],
  ['1E+3', '1E+3', false],
])('the number %s', (text, kept, integer) => {
  expect(parseExpression(text)).toEqual({ kind: 'number', text: kept, integer });
});

test('only unquoted names are folded to lower case', () => {
  expect(parseExpression('Größe."A ""b""".Select')).toEqual(name('größe', 'A "b"', 'select'));
});

test('comments, a byte-order mark and no-break spaces are blanks', () => {
  expect(parseExpression('\uFEFF/* ; */\u00A0a--b')).toEqual(name('a'));
});

test('each statement has its own text and parameters', () => {
  const parsed = parseStatements(";SELECT ?, ';', ? ; -- c\n;SELECT $3 /* d */; SELECT [?]");
  expect(parsed.map(({ text, parameterCount }) => [text, parameterCount])).toEqual([
    ["SELECT ?, ';', ?", 2],
    ['SELECT $3', 3],
    ['SELECT [?]', 1],
  ]);
  expect(parseStatements(' ; -- nothing')).toEqual([]);
});

test('question marks are numbered in the order of the text', () => {
  expect(parseExpression('[?, ? + 1, ?]')).toEqual(parseExpression('[$1, $2 + 1, $3]'));
  expect(parseExpression('position(? IN ?)')).toEqual(parseExpression('strpos($2, $1)'));
});

test.each([
  ["SELECT 'a", "line 1:8: unterminated string: the closing ' is missing"],
  ["SELECT E'a\\'", "line 1:9: unterminated string: the closing ' is missing"],
  ['SELECT "a', 'line 1:8: unterminated quoted name: the closing " is missing'],
  ['SELECT\r\n /* a', 'line 2:2: unterminated comment: the closing */ is missing'],
  ['SELECT $t$a$$', "line 1:8: unterminated dollar-quoted string: the closing '$t$' is missing"],
  ['SELECT ""', 'line 1:8: a quoted name cannot be empty'],
  ["SELECT B'12'", 'line 1:8: a bit string may hold only 0 and 1'],
  ["SELECT E'\\uD83D'", 'line 1:8: invalid Unicode escape in a string'],
  ["SELECT E'\\U00110000'", 'line 1:8: invalid Unicode escape in a string'],
  ['SELECT $0', 'line 1:8: parameters are numbered from $1'],
  ["SELECT '😀', \0", 'line 1:13: unexpected character U+0000'],
  ['SELECT `a`', "line 1:8: unexpected character '`'; names are quoted with double quotes"],
  [
    'SELECT 1st',
    "line 1:8: '1st' is not a number, and a name that starts with a digit needs double quotes",
  ],
])('%j is refused', (text, message) => {
  expect(errorOf(text)).toMatchObject({ kind: 'syntax', message });
});

test('every keyword of the grammar is in one class of words', () => {
  const declared = SqlParser.symbolicNames.filter((token) => token && /^[A-Z_]+$/.test(token));
  expect(KEYWORDS.map(({ word }) => word.toUpperCase()).sort()).toEqual(declared.sort());
});

test('a keyword that is not reserved can name a table and a column', () => {
  for (const { word } of KEYWORDS.filter(({ reserved }) => !reserved)) {
    const text = 'CREATE TABLE @ (@ int); INSERT INTO @ (@) SELECT @.@ FROM @; UPDATE @ SET @ = 1';
    const trees = (spelling: string) =>
      parseStatements(text.replaceAll('@', spelling)).map(({ statement }) => statement);
    expect(trees(word)).toEqual(trees(`"${word}"`));
  }
});
