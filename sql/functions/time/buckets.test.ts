import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DAY_MS, HOUR_MS, timeZoneFor, toLocalTime } from '../../../values/index.js';
import { fixedBuckets, unitBuckets } from './buckets.js';

test('a fixed bucket is exact over the whole range of timestamps', () => {
  const narrow = (value: bigint) => (Number.isSafeInteger(Number(value)) ? Number(value) : value);
  const within = (bits: bigint) =>
    fc
      .tuple(fc.bigInt(-(2n ** bits), 2n ** bits), fc.bigInt(0n, bits))
      .map(([value, shift]) => value >> shift);
  fc.assert(
    fc.property(within(62n), within(56n), within(62n), (instant, signedLength, origin) => {
      const length = (signedLength < 0n ? -signedLength : signedLength) + 1n;
      const start = fixedBuckets(narrow(length), narrow(origin))(narrow(instant));
      expect(start).toBe(narrow(BigInt(start)));
      expect((BigInt(start) - origin) % length).toBe(0n);
      expect(start <= instant && instant < BigInt(start) + length).toBe(true);
    }),
    { numRuns: 2000 },
  );
});

const CHANGES = [
  ['Europe/Berlin', '2023-03-26'],
  ['Europe/Berlin', '1947-06-29'],
  ['America/Sao_Paulo', '2018-11-04'],
  ['America/Sao_Paulo', '2019-02-17'],
  ['America/Havana', '2020-11-01'],
  ['Australia/Lord_Howe', '2023-10-01'],
  ['Australia/Lord_Howe', '2023-04-02'],
  ['Pacific/Apia', '2011-12-30'],
] as const;

function quarterHoursAround(day: string): number[] {
  return Array.from({ length: 400 }, (_, at) => Date.parse(day) - 2 * DAY_MS + (at * HOUR_MS) / 4);
}

test.each(CHANGES)(
  'in %s around %s a bucket starts at the first instant with its date',
  (name, day) => {
    const zone = timeZoneFor(name);
    for (const [unit, length] of [
      ['day', 10],
      ['month', 7],
    ] as const) {
      const label = (instant: number) =>
        new Date(Number(toLocalTime(instant, zone))).toISOString().slice(0, length);
      const bucket = unitBuckets(unit, zone);
      for (const instant of quarterHoursAround(day)) {
        const start = Number(bucket(instant));
        expect(label(start)).toBe(label(instant));
        expect(label(start - 1)).not.toBe(label(instant));
      }
    }
  },
);

test.each([...CHANGES, ['America/St_Johns', '2006-10-29']])(
  'in %s around %s buckets do not overlap, whatever was asked before',
  (name, day) => {
    for (const unit of ['hour', 'day', 'week']) {
      const instants = quarterHoursAround(day);
      const bucket = unitBuckets(unit, timeZoneFor(name));
      const starts = instants.map((instant) => Number(bucket(instant)));
      expect(instants.toReversed().map(bucket).reverse()).toEqual(starts);
      expect(starts.map(bucket)).toEqual(starts);
      expect(starts.toSorted((a, b) => a - b)).toEqual(starts);
      expect(starts.every((start, at) => start <= instants[at]!)).toBe(true);
    }
  },
);
