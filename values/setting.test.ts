import fc from 'fast-check';
import { expect, test } from 'vitest';
import { nearestName, setting, settingKinds } from './setting.js';

const { boolean, byteSize, choice, duration, integer, list } = settingKinds;

test.each([
  [boolean, ' TRUE ', true, 'true'],
  [integer(-1), '+12', 12, '12'],
  [choice('REQUEST', 'ASYNC'), 'async', 'ASYNC', 'ASYNC'],
  [list(integer(0)), '1, 2,', [1, 2], '1,2'],
  [duration(), '720m', 43_200_000, '12h'],
  [duration(), '1.5s', 1500, '1500ms'],
  [duration(), '2w', 1_209_600_000, '14d'],
  [duration(), '0', 0, '0ms'],
  [duration(-1), '-1', -1, '-1ms'],
  [byteSize(), '512MB', 2 ** 29, '512mb'],
  [byteSize(), '2g', 2 ** 31, '2gb'],
  [byteSize(), '1000', 1000, '1000b'],
])('case %# is read and written back', (kind, text, value, canonical) => {
  const example = setting<unknown>('example', kind, undefined, '');
  expect(example.parse(text)).toEqual(value);
  expect(example.format(value)).toBe(canonical);
});

test.each([
  [boolean, 'yes'],
  [integer(0, 9), '10'],
  [integer(0), '1.5'],
  [integer(0), ''],
  [choice('a'), 'b'],
  [list(integer(0)), '1,x'],
  [duration(), '-5s'],
  [duration(), '5 constructor'],
  [duration(), '99999999999999999999d'],
  [byteSize(), 'mb'],
])('case %# is refused with what was expected', (kind, text) => {
  expect(() => setting<unknown>('example', kind, undefined, '').parse(text)).toThrow(
    `Invalid value "${text}" for "example": it must be ${kind.expected}`,
  );
});

test('canonical quantities read back the same', () => {
  fc.assert(
    fc.property(fc.maxSafeNat(), fc.constantFrom(duration(), byteSize()), (value, kind) => {
      expect(kind.read(kind.format(value))).toBe(value);
    }),
  );
});

test('only a close name is suggested', () => {
  const known = ['http.port', 'path.data'];
  expect(nearestName('htp.prot', known)).toBe('http.port');
  expect(nearestName('data', known)).toBe('path.data');
  expect(nearestName('colour', known)).toBeUndefined();
});
