import { expect, test } from 'vitest';
import {
  addInterval,
  formatInterval,
  formatTimestamp,
  type IntervalField,
  parseInterval,
  parseTimestamp,
} from '../index.js';
import { failure } from '../testing/failure.js';

const FULL = '1 year 2 mons 3 days 04:05:06';

test.each([
  ['1-2 3 4:05:06', FULL],
  ['P1Y2M3DT4H5M6S', FULL],
  ['1 year 2 months 3 days 4 hours 5 minutes 6 seconds', FULL],
  ['1y 2mon, 3d 4h5m6s', FULL],
  ['1-2', '1 year 2 mons 00:00:00'],
  ['-1-2 +3', '-1 years -2 mons 3 days 00:00:00'],
  ['3 4:05', '3 days 04:05:00'],
  ['-1:30:00.25', '-01:30:00.250'],
  ['90', '00:01:30'],
  ['1.001 s', '00:00:01.001'],
  ['1500 us', '00:00:00.001'],
  ['P2W', '14 days 00:00:00'],
  ['PT-0.5S', '-00:00:00.500'],
  ['49 HOURS', '2 days 01:00:00'],
  ['1 day -1 hour', '23:00:00'],
  ['1.5 years', '1 year 6 mons 00:00:00'],
  ['1.5 months', '1 mon 15 days 00:00:00'],
  ['0.1 days', '02:24:00'],
  ['@ 1 decade 1 day ago', '-10 years -1 days 00:00:00'],
  ['0', '00:00:00'],
])('%s is %s', (text, written) => {
  expect(formatInterval(parseInterval(text))).toBe(written);
});

test.each<[string, IntervalField, IntervalField | undefined, string]>([
  ['1', 'day', undefined, '1 day 00:00:00'],
  ['1.5', 'second', undefined, '00:00:01.500'],
  ['1.5', 'hour', undefined, '01:00:00'],
  ['250', 'millisecond', undefined, '00:00:00.250'],
  ['14', 'year', 'month', '1 year 2 mons 00:00:00'],
  ['1-2 3 4:05:06', 'year', 'month', '1 year 2 mons 00:00:00'],
  ['1-2 3 4:05:06', 'year', undefined, '1 year 00:00:00'],
  ['3 4:05:06', 'day', 'hour', '3 days 04:00:00'],
  ['3 4', 'day', 'hour', '3 days 04:00:00'],
  ['-4:05:06', 'hour', 'minute', '-04:05:00'],
])('%s with the fields %s to %s is %s', (text, first, last, written) => {
  expect(formatInterval(parseInterval(text, first, last))).toBe(written);
});

test.each([
  '',
  'P',
  'PT',
  'day',
  '1 fortnight',
  '1 2',
  '1 day 2 days',
  '1:00 2 hours',
  '1-2-3',
  'ago',
])('%s is refused', (text) => {
  expect(failure(() => parseInterval(text))).toContain('invalidCast');
});

test('what is too long, or has its fields backwards, is refused', () => {
  for (const text of ['2147483648 days', '200000000 years', '1e400']) {
    expect(failure(() => parseInterval(text))).toContain('outOfRange');
  }
  expect(failure(() => parseInterval('1', 'hour', 'day'))).toContain('the fields HOUR TO DAY');
});

test('months are added before days', () => {
  const sum = addInterval(parseTimestamp('2024-01-31 12:00'), parseInterval('1 mon 1 day 1 hour'));
  expect(formatTimestamp(sum)).toBe('2024-03-01T13:00:00.000Z');
});
