import { expect, test } from 'vitest';
import type { Outcome } from './history.js';
import { checkRegisters } from './registers.js';
import { messagesOf, operation } from './testing/histories.js';

type Span = [number, number];

const read = (span: Span, value: number, seqNo = value) =>
  operation(span, { kind: 'read', key: 0 }, 'ok', [{ value, seqNo, primaryTerm: 1 }]);
const write = (span: Span, value: number, outcome: Outcome = 'ok') =>
  operation(span, { kind: 'write', key: 0, value }, outcome, outcome === 'ok' ? 1 : undefined);
const swap = (span: Span, expected: number, value: number, rowCount: number) =>
  operation(span, { kind: 'swap', key: 0, expected, value }, 'ok', rowCount);

test.each([
  ['either value during a write', [write([0, 9], 1), read([1, 2], 0), read([3, 4], 1)]],
  [
    'an unknown write that lands late',
    [write([0, 1], 1, 'unknown'), read([2, 3], 0), read([4, 5], 1)],
  ],
  ['one winner of two swaps', [swap([0, 3], 0, 1, 0), swap([1, 2], 0, 2, 1), read([4, 5], 2)]],
])('it accepts %s', (_, history) => expect(checkRegisters(history)).toEqual([]));

test.each([
  ['a stale read', [write([0, 1], 1), read([2, 3], 0)]],
  ['a read that goes back', [write([0, 9], 1), read([1, 2], 1), read([3, 4], 0)]],
  ['a read from the future', [read([0, 1], 1), write([2, 3], 1, 'unknown')]],
  ['a refused write that shows', [write([0, 1], 1, 'unavailable'), read([2, 3], 1)]],
  ['two winners of one version', [swap([0, 3], 0, 1, 1), swap([1, 2], 0, 2, 1)]],
  ['a swap that fails for no reason', [swap([0, 1], 0, 1, 0)]],
  [
    'a write that comes back',
    [write([0, 1], 1, 'unknown'), read([2, 3], 1), write([4, 5], 2), read([6, 7], 1)],
  ],
])('it rejects %s', (_, history) => {
  expect(messagesOf(checkRegisters(history))).toEqual([expect.stringMatching(/not linearizable/)]);
});

test('it rejects a value with two versions, and a lost row', () => {
  const twice = [write([0, 9], 1), read([1, 2], 1, 5), read([3, 4], 1, 6)];
  expect(messagesOf(checkRegisters(twice))).toEqual([expect.stringMatching(/not one to one/)]);
  const lost = [operation([0, 1], { kind: 'read', key: 0 }, 'ok', [])];
  expect(messagesOf(checkRegisters(lost))).toEqual(['A register is not one row']);
});
