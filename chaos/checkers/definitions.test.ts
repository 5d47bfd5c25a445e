import { expect, test } from 'vitest';
import { checkDefinitions, type TableRow } from './definitions.js';
import type { Outcome } from './history.js';
import { messagesOf, operation } from './testing/histories.js';

type Span = [number, number];

const table = 't';
const ROW = { id: 1, part: 0, key: 'k', value: 1 };
const TEXT_ROW = { id: 2, part: 1, key: 'k', value: 'two' };

const ddl = (span: Span, kind: 'create' | 'drop' | 'truncate' | 'read', outcome?: Outcome) =>
  operation(span, { table, kind }, outcome);
const dropPartition = (span: Span, part: number) =>
  operation(span, { table, kind: 'dropPartition', part });
const column = (span: Span, kind: 'addColumn' | 'readColumn', outcome?: Outcome) =>
  operation(span, { table, kind, column: 'c' }, outcome);
const insert = (span: Span, row: TableRow, outcome?: Outcome) =>
  operation(span, { table, kind: 'insert', row }, outcome);
const read = (span: Span, rows: TableRow[]) => operation(span, { table, kind: 'read' }, 'ok', rows);

/** A table that holds `ROW`. */
const START = [ddl([-4, -3], 'create'), insert([-2, -1], ROW)];

test.each([
  [
    'either answer during a truncate',
    [ddl([0, 9], 'truncate'), read([1, 2], [ROW]), read([3, 4], [])],
  ],
  [
    'a late unknown drop',
    [ddl([0, 1], 'drop', 'unknown'), read([2, 3], [ROW]), ddl([4, 5], 'read', 'noTable')],
  ],
  ['a new table of the name', [ddl([0, 1], 'drop'), ddl([2, 3], 'create'), read([4, 5], [])]],
  ['a clash of types', [insert([0, 1], TEXT_ROW, 'invalidValue'), read([2, 3], [ROW])]],
  [
    'a number stored as text',
    [insert([-2.5, 1], TEXT_ROW), read([2, 3], [{ ...ROW, value: '1' }, TEXT_ROW])],
  ],
])('it accepts %s', (_, history) => expect(checkDefinitions([...START, ...history])).toEqual([]));

test.each([
  ['a stale catalog', [ddl([0, 1], 'read', 'noTable')], /Table t was not found/],
  ['a table made twice', [ddl([0, 1], 'create')], /Table t was not found/],
  [
    'a write to a dropped table',
    [ddl([0, 1], 'drop'), insert([2, 3], TEXT_ROW)],
    /Table t was found/,
  ],
  ['a lost row', [dropPartition([0, 1], 1), read([2, 3], [])], /Row 1 of t was not found/],
  ['a refused truncate', [ddl([0, 1], 'truncate', 'unavailable'), read([2, 3], [])], /not found/],
  ['a truncated row', [ddl([0, 1], 'truncate'), read([2, 3], [ROW])], /Row 1 of t was found/],
  ['a dropped partition', [dropPartition([0, 1], 0), read([2, 3], [ROW])], /Row 1 of t was found/],
  ['a doubled row', [read([0, 1], [ROW, ROW])], /twice/],
  ['a changed row', [read([0, 1], [{ ...ROW, value: 5 }])], /not as it was written/],
  [
    'a refused row',
    [insert([0, 1], { ...ROW, id: 2 }, 'unavailable'), read([2, 3], [ROW, { ...ROW, id: 2 }])],
    /no insert/,
  ],
  ['a column of two types', [insert([0, 1], TEXT_ROW), read([2, 3], [ROW, TEXT_ROW])], /two types/],
  [
    'a refusal without a clash',
    [insert([0, 1], { ...TEXT_ROW, key: 'new' }, 'invalidValue')],
    /without a clash/,
  ],
  [
    'a lost column',
    [column([0, 1], 'addColumn'), column([2, 3], 'readColumn', 'noColumn')],
    /Column c of t was not/,
  ],
])('it rejects %s', (_, history, complaint) => {
  const violations = checkDefinitions([...START, ...history]);
  expect(messagesOf(violations)).toEqual([expect.stringMatching(complaint)]);
});
