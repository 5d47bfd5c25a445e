import { expect, test } from 'vitest';
import type { Outcome } from './history.js';
import { checkSet } from './set.js';
import { messagesOf, operation } from './testing/histories.js';

type Span = [number, number];

const read = (span: Span, found: number[]) =>
  operation(span, { kind: 'read', from: 0, to: 9 }, 'ok', { found });
const insert = (span: Span, ids: number[], outcome: Outcome = 'ok') =>
  operation(span, { kind: 'insert', ids }, outcome);
const bulk = (span: Span, outcomes: Outcome[]) =>
  operation(span, { kind: 'bulk', ids: [...outcomes.keys()] }, 'ok', { outcomes });

test.each([
  ['a read that overlaps an insert', [insert([0, 2], [1, 2]), read([1, 3], [2])]],
  ['a late unknown insert', [insert([0, 1], [1], 'unknown'), read([2, 3], []), read([4, 5], [1])]],
  [
    'a bulk that partly failed',
    [bulk([0, 1], ['ok', 'unavailable', 'unknown']), read([2, 3], [0])],
  ],
])('it accepts %s', (_, history) => expect(checkSet(history)).toEqual([]));

test.each([
  ['a lost row', [insert([0, 1], [1, 2]), read([2, 3], [1])], /Row 2 is missing.*acknowledged/],
  ['a doubled row', [insert([0, 1], [1], 'unknown'), read([2, 3], [1, 1])], /twice/],
  ['a refused row', [insert([0, 1], [1], 'unavailable'), read([2, 3], [1])], /refused/],
  ['a refused item', [bulk([0, 1], ['ok', 'unavailable']), read([2, 3], [0, 1])], /1 .* refused/],
  ['a row from the future', [read([0, 1], [1]), insert([2, 3], [1])], /not inserted/],
  [
    'a dirty read',
    [insert([0, 1], [1], 'unknown'), read([2, 3], [1]), read([4, 5], [])],
    /missing.*after it was read/,
  ],
])('it rejects %s', (_, history, complaint) => {
  expect(messagesOf(checkSet(history))).toEqual([expect.stringMatching(complaint)]);
});
