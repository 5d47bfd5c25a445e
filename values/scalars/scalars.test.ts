import { isIP } from 'node:net';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  addNumeric,
  approximateNumeric,
  compareNumeric,
  divideNumeric,
  formatDouble,
  formatReal,
  ipToBigInt,
  multiplyNumeric,
  narrowInteger,
  negateNumeric,
  parseDouble,
  parseInteger,
  parseIp,
  parseNumeric,
  remainderNumeric,
  roundNumeric,
  shortestReal,
  subtractNumeric,
} from '../index.js';
import { numerics } from '../testing/arbitraries.js';
import { failure } from '../testing/failure.js';

const runs = { numRuns: 3000 };

describe('integers and floats', () => {
  test('are read as the runtime reads them', () => {
    const integers = fc.stringMatching(/^[+-]?\d{1,18}$/);
    fc.assert(
      fc.property(integers, (text) => Object.is(parseInteger(text), narrowInteger(BigInt(text)))),
      runs,
    );
    const decimals = fc.stringMatching(/^[+-]?\d{0,10}\.?\d{1,10}(e-?\d\d?)?$/);
    fc.assert(
      fc.property(decimals, (text) => Object.is(parseDouble(text), Number(text))),
      runs,
    );
  });

  test.each([
    [1, '1.0'],
    [-0, '-0.0'],
    [0.001, '0.001'],
    [0.00099, '9.9E-4'],
    [9999999.5, '9999999.5'],
    [1e7, '1.0E7'],
    [-1.25e300, '-1.25E300'],
    [-Infinity, '-Infinity'],
  ])('the double %d is written as %s', (value, text) => {
    expect(formatDouble(value)).toBe(text);
  });

  test.each(['0.1', '27.34', '3.4028235E38', '1.4E-45', '1.6777216E7', '-0.0', 'NaN'])(
    'the real %s is written so',
    (text) => {
      expect(formatReal(Math.fround(Number(text)))).toBe(text);
    },
  );

  test('a real is written with no digit that it does not need', () => {
    const reals = fc.oneof(
      fc.float({ min: 2 ** -126, max: 2 ** 127, noNaN: true }),
      fc.float({ min: 2 ** -10, max: 1e7, noNaN: true }),
    );
    const property = fc.property(reals, (real) => {
      const digits = shortestReal(real)
        .toExponential()
        .replace(/\.|e.*/g, '').length;
      const isShortest = digits === 1 || Math.fround(Number(real.toPrecision(digits - 1))) !== real;
      return isShortest && Math.fround(Number(formatReal(-real))) === -real;
    });
    fc.assert(property, runs);
  });
});

describe('NUMERIC', () => {
  test.each([
    ['+01.50e1', '15.0'],
    ['-0.00', '0.00'],
    ['-.5', '-0.5'],
    ['5.', '5'],
    [' 1E3 ', '1000'],
    ['12e-4', '0.0012'],
  ])('%s is %s', (text, value) => {
    expect(parseNumeric(text)).toBe(value);
  });

  test('what is too large or too fine is refused', () => {
    for (const text of ['1e131072', '1e-16384', '1e99999999999999999999', '9'.repeat(1e6)]) {
      expect(failure(() => parseNumeric(text))).toContain('outOfRange');
    }
    expect(failure(() => multiplyNumeric(parseNumeric('1e131071'), '10'))).toContain('outOfRange');
    expect(failure(() => roundNumeric('1', 2 ** 31))).toContain('outOfRange');
  });

  test('arithmetic agrees with that of big integers', () => {
    const scaled = (value: string, scale = 6) => {
      const [whole, fraction = ''] = value.split('.');
      return BigInt(whole! + fraction.padEnd(scale, '0'));
    };
    const property = fc.property(numerics, numerics, (left, right) => {
      const [a, b] = [scaled(left), scaled(right)];
      const results = [addNumeric(left, right), subtractNumeric(left, right), negateNumeric(left)];
      expect(results.map((result) => scaled(result))).toEqual([a + b, a - b, -a]);
      expect(results.map(parseNumeric)).toEqual(results);
      expect(scaled(multiplyNumeric(left, right), 12)).toBe(a * b);
      expect(Math.sign(compareNumeric(left, right))).toBe(Math.sign(Number(a - b)));
      if (b !== 0n) expect(scaled(remainderNumeric(left, right))).toBe(a % b);
    });
    fc.assert(property, { numRuns: 500 });
  });

  test.each([
    ['1', '3', '0.3333333333333333'],
    ['-2', '3', '-0.6666666666666667'],
    ['10.00', '4', '2.50'],
    ['0', '5', '0'],
    ['18446744073709551614', '2', '9223372036854775807'],
  ])('%s / %s is %s', (left, right, quotient) => {
    expect(divideNumeric(left, right)).toBe(quotient);
  });

  test('rounding one result leaves the next exact', () => {
    expect(approximateNumeric(5, (decimal) => decimal.sqrt(2))).toBe('1.4142');
    expect(addNumeric('100000000', '0.10')).toBe('100000000.10');
    expect(failure(() => divideNumeric('1', '0.0'))).toContain('divisionByZero');
  });

  test('rounds in every direction', () => {
    const ways = ['nearest', 'truncate', 'floor', 'ceiling'] as const;
    expect(ways.map((way) => roundNumeric('-0.25', 1, way))).toEqual([
      '-0.3',
      '-0.2',
      '-0.3',
      '-0.2',
    ]);
    expect(ways.map((way) => roundNumeric('149.9', -2, way))).toEqual(['100', '100', '100', '200']);
  });
});

describe('IP addresses', () => {
  test('IPv6 is written as in URLs', () => {
    const addresses = fc.array(fc.constantFrom('0', '0', '00', '1', '0AB', 'fe80'), {
      minLength: 8,
      maxLength: 8,
    });
    const property = fc.property(addresses, (groups) => {
      expect(`[${parseIp(groups.join(':'))}]`).toBe(
        new URL(`http://[${groups.join(':')}]`).hostname,
      );
    });
    fc.assert(property, { numRuns: 500 });
  });

  test('text is taken exactly if Node.js takes it', () => {
    const pieces = fc.constantFrom(
      ':',
      '::',
      '1',
      '1:',
      '1:2:3:',
      'ffff',
      '.',
      '1.2.3.4',
      '256',
      '0',
      'g',
    );
    const property = fc.property(fc.string({ unit: pieces, maxLength: 6 }), (text) => {
      return (failure(() => parseIp(text)) === 'no failure') === (isIP(text) !== 0);
    });
    fc.assert(property, runs);
  });

  test('IPv4 lies inside IPv6', () => {
    expect(ipToBigInt('1.2.3.4')).toBe(0xffff_0102_0304n);
    expect(parseIp('::FFFF:1.2.3.4')).toBe('1.2.3.4');
  });
});
