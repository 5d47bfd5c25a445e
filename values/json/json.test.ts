import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  arrayOf,
  BIGINT,
  type DataType,
  DOUBLE,
  GEO_POINT,
  GEO_SHAPE,
  INTERVAL,
  JSON_TYPE,
  jsonWriterFor,
  NUMERIC,
  objectOf,
  parseJson,
  REAL,
  REGCLASS,
  REGTYPE,
  TEXT,
  TIMETZ,
  UNTYPED,
  type Value,
} from '../index.js';
import { int64s } from '../testing/arbitraries.js';
import { failure } from '../testing/failure.js';

describe('parsing', () => {
  test('integers are exact wherever they stand, and text is left alone', () => {
    const property = fc.property(
      fc.string({ maxLength: 20 }),
      int64s,
      fc.double({ min: -1e8, max: 1e8, noNaN: true }),
      (text, integer, float) => {
        const label = `${text}${integer}\\`;
        const json = `[${JSON.stringify(label)},{"a":{"b":${integer}}},${float}]`;
        expect(parseJson(json)).toEqual([label, { a: { b: integer } }, float + 0]);
      },
    );
    fc.assert(property, { numRuns: 1000 });
  });

  test.each<[string, Value]>([
    ['9007199254740991', 9007199254740991],
    ['-9007199254740993', -9007199254740993n],
    ['123456789012345678901234567890', 123456789012345678901234567890n],
    ['1700000000.123456', 1700000000.123456],
    ['1.50000000000000000000', 1.5],
    ['99999999999999.999', '99999999999999.999'],
    ['{"args": [-0.1234567890123456789e5]}', { args: ['-0.1234567890123456789e5'] }],
    ['{"args": [{"pi": 3.14159265358979323846}]}', { args: [{ pi: Math.PI }] }],
    ['{"a": 9007199254740993, "a": "9007199254740993"}', { a: '9007199254740993' }],
  ])('%s', (json, value) => {
    expect(parseJson(json)).toEqual(value);
  });

  test('__proto__ is a key like any other', () => {
    const object = parseJson('{"__proto__": 9007199254740993}')!;
    expect(Object.entries(object)).toEqual([['__proto__', 9007199254740993n]]);
  });

  test('what is malformed or past a limit is refused', () => {
    expect(failure(() => parseJson('{9007199254740993: 1}'))).toContain(
      'invalidCast: Invalid JSON: ',
    );
    expect(failure(() => parseJson('9'.repeat(1001)))).toContain('limitExceeded');
    const deep = `${'['.repeat(50_000)}9007199254740993${']'.repeat(50_000)}`;
    expect(failure(() => parseJson(deep))).toContain('limitExceeded');
  });
});

const fields = [
  { name: 'a', type: DOUBLE },
  { name: 'b', type: NUMERIC },
];

test.each<[DataType, Value, string]>([
  [BIGINT, 2n ** 63n - 1n, '9223372036854775807'],
  [arrayOf(DOUBLE), [1, 1e10, NaN, -Infinity, null], '[1.0,1.0E10,"NaN","-Infinity",null]'],
  [arrayOf(REAL), [Math.fround(3.14), Infinity], '[3.14,"Infinity"]'],
  [NUMERIC, '1.50', '1.50'],
  [TEXT, 'a"\n', '"a\\"\\n"'],
  [JSON_TYPE, '{}', '"{}"'],
  [{ kind: 'bit', length: 2 }, '01', `"B'01'"`],
  [TIMETZ, [5, -3600], '[5,-3600]'],
  [INTERVAL, [14, 3, 14_706_000], '"1 year 2 mons 3 days 04:05:06"'],
  [GEO_POINT, [1, 2.5], '[1.0,2.5]'],
  [GEO_SHAPE, { coordinates: [1, 2], type: 'Point' }, '{"coordinates":[1.0,2.0],"type":"Point"}'],
  [REGCLASS, [7, 't'], '7'],
  [REGTYPE, [16, 'bool'], '"bool"'],
  [{ kind: 'record', fields }, [1, '2.0'], '[1.0,2.0]'],
  [objectOf(fields), { a: 1, 'c"': 1, b: null }, '{"a":1.0,"c\\"":1,"b":null}'],
  [UNTYPED, [1, 1.5, 2n ** 60n, { a: [] }], '[1,1.5,1152921504606846976,{"a":[]}]'],
])('$kind is written as CrateDB writes it', (type, value, json) => {
  expect(jsonWriterFor(type)(value)).toBe(json);
  expect(jsonWriterFor(type)(null)).toBe('null');
});
