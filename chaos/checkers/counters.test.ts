import { expect, test } from 'vitest';
import { checkCounters } from './counters.js';
import type { Outcome } from './history.js';
import { messagesOf, operation } from './testing/histories.js';

type Span = [number, number];

const read = (span: Span, value: number) => operation(span, { kind: 'read', key: 0 }, 'ok', value);
const add = (span: Span, value: number) => operation(span, { kind: 'update', key: 0 }, 'ok', value);
const failed = (span: Span, outcome: Outcome) =>
  operation(span, { kind: 'upsert', key: 0 }, outcome);

test('it accepts overlapping increments, and an unknown one that lands late', () => {
  const history = [add([0, 3], 1), add([1, 2], 2), failed([4, 5], 'unknown')];
  expect(checkCounters([...history, read([6, 7], 2), read([8, 9], 3)])).toEqual([]);
});

test.each([
  ['a stale read', [add([0, 1], 1), read([2, 3], 0)], /had to give 1 or more/],
  ['a lost update', [add([0, 2], 1), add([1, 3], 1)], /raised to 1 twice/],
  ['a doubled increment', [add([0, 1], 1), read([2, 3], 2)], /after at most 1/],
  ['a refused increment', [failed([0, 1], 'unavailable'), read([2, 3], 1)], /after at most 0/],
  [
    'a read that goes back',
    [failed([0, 1], 'unknown'), read([2, 3], 1), read([4, 5], 0)],
    /had to give 1 or more/,
  ],
])('it rejects %s', (_, history, complaint) => {
  expect(messagesOf(checkCounters(history))).toEqual([expect.stringMatching(complaint)]);
});
