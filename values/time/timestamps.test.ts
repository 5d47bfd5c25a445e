import fc from 'fast-check';
import { Temporal } from 'temporal-polyfill';
import { describe, expect, test } from 'vitest';
import {
  addMonths,
  civilFromDays,
  civilFromInstant,
  DAY_MS,
  dayOfWeek,
  dayOfYear,
  DAYS_PER_ERA,
  daysFromCivil,
  formatOffset,
  formatTimestamp,
  formatTimeTz,
  fromLocalTime,
  HOUR_MS,
  instantFromCivil,
  isoWeekOf,
  MINUTE_MS,
  parseTimestamp,
  parseTimestampTz,
  parseTimeTz,
  timeZoneFor,
  toLocalTime,
} from '../index.js';
import { int64s } from '../testing/arbitraries.js';
import { failure } from '../testing/failure.js';

const at = (text: string) => Date.parse(text);

describe('the calendar', () => {
  test('agrees with Date on every day of the 400 years around the year 0', () => {
    const wrong: number[] = [];
    const first = daysFromCivil(-200, 1, 1);
    for (let days = first; days < first + DAYS_PER_ERA; days++) {
      const date = new Date(days * DAY_MS);
      const { year, month, day } = civilFromDays(days);
      const agrees =
        year === date.getUTCFullYear() &&
        month === date.getUTCMonth() + 1 &&
        day === date.getUTCDate() &&
        dayOfWeek(days) % 7 === date.getUTCDay();
      if (!agrees || daysFromCivil(year, month, day) !== days) wrong.push(days);
    }
    expect(wrong).toEqual([]);
  });

  test('agrees with Temporal on weeks and months', () => {
    const property = fc.property(
      fc.nat(40_000),
      fc.integer({ min: -30, max: 30 }),
      (days, months) => {
        const date = Temporal.PlainDate.from('1970-01-01').add({ days });
        expect(isoWeekOf(days)).toEqual({ year: date.yearOfWeek, week: date.weekOfYear });
        expect(dayOfYear(days)).toBe(date.dayOfYear);
        expect(addMonths(days * DAY_MS + 5, months)).toBe(at(date.add({ months }).toString()) + 5);
      },
    );
    fc.assert(property, { numRuns: 500 });
  });

  test('is exact over all 64 bits', () => {
    const instants = fc.oneof(int64s, fc.constantFrom(2n ** 63n - 1n, -(2n ** 63n), 2n ** 53n));
    const property = fc.property(instants, (instant) => {
      expect(instantFromCivil(civilFromInstant(instant))).toBe(instant);
      expect(parseTimestampTz(formatTimestamp(instant))).toBe(instant);
    });
    fc.assert(property, { numRuns: 1000 });
    expect(failure(() => addMonths(2n ** 63n - 1n, 1))).toContain('outOfRange');
  });
});

describe('timestamps as text', () => {
  test('agree with Date, on the fast path and off it', () => {
    const instants = fc.integer({ min: at('0000-01-01'), max: at('9999-12-31') });
    const property = fc.property(
      instants,
      fc.integer({ min: -1080, max: 1080 }),
      (instant, minutes) => {
        const iso = new Date(instant).toISOString();
        expect(formatTimestamp(instant)).toBe(iso);
        const text = iso.replace('Z', formatOffset(minutes * MINUTE_MS));
        expect([text, ` ${text}`].map(parseTimestampTz)).toEqual([at(text), at(text)]);
        expect([parseTimestamp(text), parseTimestamp(` ${text}`)]).toEqual([instant, instant]);
      },
    );
    fc.assert(property, { numRuns: 1000 });
  });

  test('the fast path takes nothing that the other refuses', () => {
    const sample = '2020-02-29T23:59:50.123+01:30';
    const property = fc.property(
      fc.nat(sample.length),
      fc.constantFrom('', '0', '3', '9', '-', ':', 'Z', ' ', '.'),
      fc.nat(10),
      (index, character, cut) => {
        const text = (sample.slice(0, index) + character + sample.slice(index + 1)).slice(
          0,
          sample.length - cut,
        );
        const outcome = (input: string) =>
          failure(() => parseTimestampTz(input)) === 'no failure' && parseTimestampTz(input);
        return outcome(text) === outcome(` ${text}`);
      },
    );
    fc.assert(property, { numRuns: 2000 });
  });

  test.each([
    ['2020-01-02', '2020-01-02T00:00:00.000Z'],
    ['2020-1-2 3:04', '2020-01-02T03:04:00.000Z'],
    ['2020-01-02T03Z', '2020-01-02T03:00:00.000Z'],
    ['2020-01-02 03:04:05.678999+0000', '2020-01-02T03:04:05.678Z'],
    ['2020-01-02 03:04:05-05', '2020-01-02T08:04:05.000Z'],
    ['2020-01-02 +01', '2020-01-01T23:00:00.000Z'],
    ['2020-07-01 12:00:00 Europe/Berlin', '2020-07-01T10:00:00.000Z'],
    ['2020-01-02 24:00:00', '2020-01-03T00:00:00.000Z'],
    ['0044-03-15 12:00:00+00 BC', '-0043-03-15T12:00:00.000Z'],
    ['0001-01-01 BC', '0000-01-01T00:00:00.000Z'],
    ['-1000', '1969-12-31T23:59:59.000Z'],
    ['1.5', '1970-01-01T00:00:01.500Z'],
  ])('%s is %s', (text, iso) => {
    expect(formatTimestamp(parseTimestampTz(text))).toBe(iso);
  });

  test('the last year of CrateDB is exact', () => {
    expect(parseTimestamp('+292278993-12-31T23:59:59.999Z')).toBe(9223372017129599999n);
  });

  test.each([
    ['', 'invalidCast'],
    ['yesterday', 'invalidCast'],
    ['1900-02-29', 'there is no such date'],
    ['2020-13-01T00:00:00', 'there is no such date'],
    ['2020-01-01T24:00:01', 'there is no such time'],
    ['2020-01-01T00:00:00+19:00', 'time zone is not recognized'],
    ['2020-01-01 00:00 Mars/Olympus', 'time zone is not recognized'],
    ['+300000000-01-01', 'outOfRange: Value `+300000000-01-01`'],
  ])('%s is refused', (text, reason) => {
    expect(failure(() => parseTimestampTz(text))).toContain(reason);
  });
});

describe('time zones', () => {
  test.each([
    'Europe/Berlin',
    'America/St_Johns',
    'Australia/Lord_Howe',
    'Pacific/Apia',
    'Africa/Monrovia',
  ])('%s agrees with Temporal around its transitions', (name) => {
    const zone = timeZoneFor(name.toLowerCase());
    const shifts = fc.constantFrom(-HOUR_MS, -1, 0, 1, HOUR_MS / 4, HOUR_MS);
    const property = fc.property(
      fc.integer({ min: at('1960-01-01'), max: at('2040-01-01') }),
      shifts,
      (start, shift) => {
        const zoned = (time: number) =>
          Temporal.Instant.fromEpochMilliseconds(time).toZonedDateTimeISO(name);
        const transition = zoned(start).getTimeZoneTransition('next')?.epochMilliseconds ?? start;
        const instant = transition + shift;
        const offset = zone.offsetAt(instant);
        expect(offset).toBe(zoned(instant).offsetNanoseconds / 1e6);
        expect(fromLocalTime(toLocalTime(instant, zone), zone, offset)).toBe(instant);
        const local = instant + zone.offsetAt(transition - 1);
        const plain = Temporal.PlainDateTime.from(formatTimestamp(local).slice(0, -1));
        expect(fromLocalTime(local, zone)).toBe(plain.toZonedDateTime(name).epochMilliseconds);
      },
    );
    fc.assert(property, { numRuns: 40 });
  });

  test('rules go on for ever, and local mean time goes back as far', () => {
    const offsets = ['+292000000-07-01', '+292000000-01-01', '-292000000-07-01'].map((text) =>
      formatOffset(timeZoneFor('Europe/Berlin').offsetAt(parseTimestamp(text))),
    );
    expect(offsets).toEqual(['+02:00', '+01:00', '+00:53:28']);
  });

  test('offsets are positive to the east', () => {
    const names = ['+01:00', '-0530', 'UTC+2', 'gmt', 'Z'];
    expect(names.map((name) => timeZoneFor(name).offsetAt(0) / HOUR_MS)).toEqual([
      1, -5.5, 2, 0, 0,
    ]);
    expect(failure(() => timeZoneFor('Nowhere'))).toBe(
      "invalidArgument: Time zone 'Nowhere' is not recognized",
    );
  });
});

describe('times of day', () => {
  test.each([
    ['13', '13:00:00+00:00'],
    ['1305', '13:05:00+00:00'],
    ['130559.5-0130', '13:05:59.5-01:30'],
    ['13:59:59.999999Z', '13:59:59.999999+00:00'],
    ['04:00 Asia/Tokyo', '04:00:00+09:00'],
  ])('%s is %s', (text, written) => {
    expect(formatTimeTz(parseTimeTz(text))).toBe(written);
  });

  test.each(['', '25:00', '12:60', '12:00:00.1234567', '12:00+19'])('%s is refused', (text) => {
    expect(failure(() => parseTimeTz(text))).toContain('invalidCast');
  });
});
