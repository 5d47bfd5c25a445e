import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  arrayOf,
  BIGINT,
  canCast,
  type CastMode,
  comparatorFor,
  converter,
  type DataType,
  identity,
  jsonWriterFor,
  MAX_NESTING_DEPTH,
  OBJECT,
  objectOf,
  parseJson,
  SqlError,
  TEXT,
  typeFromName,
  typeOfValue,
  UNTYPED,
  type Value,
} from '../index.js';
import { SCALAR_TYPES, texts, types, untypedValues, valuesOfType } from '../testing/arbitraries.js';
import { failure } from '../testing/failure.js';

/** A type as SQL writes it: 'numeric(5,2)[]'. */
function type(written: string): DataType {
  if (written.endsWith('[]')) return arrayOf(type(written.slice(0, -2)));
  const [name = '', ...parameters] = written.split(/[(,)]/).filter(Boolean);
  return typeFromName(name, parameters.map(Number));
}

const cast = (value: Value, from: string, to: string, mode: CastMode = 'explicit') =>
  converter(type(from), type(to), mode)(value);

const UUID = '55d07626-4927-47c5-ba43-a015c23632ef';

describe('CAST', () => {
  test.each<[Value, string, string, Value]>([
    [' YES ', 'text', 'boolean', true],
    ['off', 'text', 'boolean', false],
    [-3, 'int', 'boolean', false],
    ['0.01', 'numeric', 'boolean', true],
    ['-1', 'numeric', 'boolean', false],
    [true, 'boolean', 'int', 1],
    [' +007 ', 'text', 'int', 7],
    ['-0', 'text', 'bigint', 0],
    [-0.9, 'double', 'int', 0],
    [-0.9, 'double', 'bigint', 0],
    [127.9, 'double', 'byte', 127],
    [-2147483648.5, 'double', 'int', -2147483648],
    ['-2.9', 'numeric', 'smallint', -2],
    ['9223372036854775807.9', 'numeric', 'bigint', 2n ** 63n - 1n],
    ['-9223372036854775808', 'text', 'bigint', -(2n ** 63n)],
    ['9007199254740991', 'text', 'bigint', 9007199254740991],
    [2 ** 60, 'double', 'bigint', 2n ** 60n],
    [2n ** 60n + 1n, 'bigint', 'double', 2 ** 60],
    ['-inf', 'text', 'double', -Infinity],
    ['NaN', 'text', 'real', NaN],
    ['3.4028235e+38', 'text', 'real', 3.4028234663852886e38],
    [16777217, 'int', 'real', 16777216],
    [Math.fround(0.1), 'real', 'numeric', '0.1'],
    [1e21, 'double', 'numeric', '1000000000000000000000'],
    ['1.005', 'text', 'numeric(5,2)', '1.01'],
    ['-0.004', 'numeric', 'numeric(2,2)', '0.00'],
    [7, 'int', 'numeric(3,2)', '7.00'],
    [true, 'boolean', 'text', 't'],
    [1, 'double', 'text', '1.0'],
    [1, 'unknown', 'text', '1'],
    [Math.fround(1.1e10), 'real', 'text', '1.1E10'],
    [86_400_000, 'timestamp', 'text', '86400000'],
    ['a\ud800b', 'unknown', 'text', 'a\ufffdb'],
    [{ a: [1, 'x'] }, 'object', 'text', '{"a":[1,"x"]}'],
    ['😀😀😀', 'text', 'varchar(2)', '😀😀'],
    ['😀', 'text', 'char(3)', '😀  '],
    [12345, 'int', 'char(2)', '12'],
    [1000, 'int', 'timestamp', 1000],
    [1.001, 'double', 'timestamp', 1001],
    [2, 'double', 'timestamp', 2000],
    [2, 'unknown', 'timestamp', 2],
    [2.5, 'unknown', 'timestamp', 2500],
    ['1970-01-02T00:00:00+01:00', 'text', 'timestamptz', 82_800_000],
    ['1970-01-02T00:00:00+01:00', 'text', 'timestamp', 86_400_000],
    [-1, 'timestamp', 'date', -86_400_000],
    ['+10000-03-09', 'text', 'date', 253408176000000],
    ['90 minutes', 'text', 'interval', [0, 0, 5_400_000]],
    ['13:00+01', 'text', 'timetz', [46_800_000_000, 3600]],
    ['0:0:0:0:0:FFFF:c0a8:64', 'text', 'ip', '192.168.0.100'],
    [2130706433, 'bigint', 'ip', '127.0.0.1'],
    [`{${UUID.toUpperCase().replaceAll('-', '')}}`, 'text', 'uuid', UUID],
    ['01', 'text', 'bit(4)', '0100'],
    ['0110', 'bit(4)', 'bit(2)', '01'],
    ['{"x": 10}', 'text', 'json', '{"x": 10}'],
    [[1, null], 'double[]', 'json', '[1.0,null]'],
    ['{"x": 10}', 'json', 'object', { x: 10 }],
    [[0, 1, null], 'int[]', 'boolean[]', [false, true, null]],
    [
      '{ab, CD , "C\\"D", null, "null", a\\,b\\ }',
      'text',
      'text[]',
      ['ab', 'CD', 'C"D', null, 'null', 'a,b '],
    ],
    ['{{1,2},{}}', 'text', 'int[][]', [[1, 2], []]],
    ['[{"a": 1}]', 'text', 'object[]', [{ a: 1 }]],
    ['[0.1234567890123456789]', 'text', 'numeric[]', ['0.1234567890123456789']],
    ['[0.1234567890123456789]', 'text', 'unknown[]', [0.12345678901234568]],
    [[1, 0.1], 'double[]', 'float_vector(2)', [1, Math.fround(0.1)]],
    [[1, 2], 'geo_point', 'int[]', [1, 2]],
    ['23 25', 'text', 'oidvector', [23, 25]],
    ['pg_catalog.INT4', 'text', 'regtype', [23, 'int4']],
    ['text[]', 'text', 'regtype', [1009, '_text']],
    ['double precision', 'text', 'regtype', [701, 'float8']],
    [16, 'int', 'regtype', [16, 'bool']],
    ['doc.t', 'text', 'regclass', [0, 'doc.t']],
    ['12', 'text', 'regproc', [12, '12']],
    [[12, 'f'], 'regproc', 'int', 12],
    [[12, 'f'], 'regproc', 'text', 'f'],
  ])('%o from %s to %s', (value, from, to, expected) => {
    expect(cast(value, from, to)).toEqual(expected);
  });

  test.each<[Value, string, string, string]>([
    ['maybe', 'text', 'boolean', 'invalidCast: Cannot cast value `maybe` to type `boolean`'],
    ['', 'text', 'int', 'invalidCast'],
    ['-', 'text', 'int', 'invalidCast'],
    ['1.5', 'text', 'int', 'invalidCast'],
    ['0x10', 'text', 'bigint', 'invalidCast'],
    [128, 'int', 'byte', 'outOfRange: Value `128` is out of range for type `byte`'],
    ['-32769', 'text', 'smallint', 'outOfRange'],
    [2 ** 31, 'bigint', 'int', 'outOfRange'],
    [NaN, 'double', 'int', 'outOfRange'],
    [2 ** 63, 'double', 'bigint', 'outOfRange'],
    ['9223372036854775808', 'text', 'bigint', 'outOfRange'],
    [2n ** 63n, 'unknown', 'bigint', 'outOfRange'],
    [{ a: 1 }, 'unknown', 'bigint', 'invalidCast: Cannot cast value `{"a": 1}` to type `bigint`'],
    ['.', 'text', 'double', 'invalidCast'],
    ['1.2.3', 'text', 'double', 'invalidCast'],
    ['1e999', 'text', 'double', 'outOfRange'],
    [1e39, 'double', 'real', 'outOfRange'],
    [NaN, 'double', 'numeric', 'invalidCast'],
    [
      '999.995',
      'text',
      'numeric(5,2)',
      'outOfRange: Value `999.995` is out of range for type `numeric(5, 2)`',
    ],
    [1e300, 'double', 'timestamp', 'outOfRange'],
    ['2021-02-29', 'text', 'date', 'to type `date`: there is no such date'],
    [-1, 'int', 'ip', 'outOfRange'],
    [UUID.slice(1), 'text', 'uuid', 'invalidCast'],
    ['012', 'text', 'bit(3)', 'a bit is 0 or 1'],
    ['{', 'text', 'json', 'invalidCast: Cannot cast value `{` to type `json`: '],
    ['[1]', 'text', 'object', 'invalidCast'],
    ['{a,,b}', 'text', 'text[]', 'expected an element at character 4'],
    ['{"a}', 'text', 'text[]', 'expected a closing quote'],
    ['{a}b', 'text', 'text[]', 'expected the end'],
    [1, 'unknown', 'int[]', 'to type `integer_array`'],
    [[1, null], 'int[]', 'float_vector(2)', 'finite number'],
    ['nothing', 'text', 'regtype', 'unknownType'],
    [UUID, 'uuid', 'int', 'invalidCast'],
  ])('%o from %s to %s is refused', (value, from, to, expected) => {
    expect(failure(() => cast(value, from, to))).toContain(expected);
  });

  test('a message shows only the start of a large value', () => {
    for (const value of ['x'.repeat(1e6), '9'.repeat(1e6), Array(1e5).fill('x')]) {
      expect(failure(() => cast(value, 'unknown', 'bigint'))).toMatch(/^.{30,100}\.\.\.`.{0,40}$/);
    }
  });
});

describe('what does not fit its type', () => {
  test.each<[Value, string, Value, string]>([
    [
      'abcd',
      'varchar(3)',
      'abcd',
      "valueTooLong: 'abcd' is too long for the text type of length: 3",
    ],
    ['abcd', 'char(3)', 'abcd', 'valueTooLong'],
    ['01', 'bit(3)', '01', 'does not match type bit(3)'],
    ['123.450', 'numeric(3,1)', '123.45', 'outOfRange'],
    [[1], 'float_vector(2)', [1], 'it has 1 dimensions and the type has 2'],
    [['abcd'], 'varchar(3)[]', ['abcd'], 'valueTooLong'],
  ])('%o is a whole operand of %s, but no column takes it', (value, to, operand, refusal) => {
    expect(cast(value, 'unknown', to, 'implicit')).toEqual(operand);
    expect(failure(() => cast(value, 'unknown', to, 'assignment'))).toContain(refusal);
    expect(failure(() => cast(operand, to, to, 'assignment'))).toContain(refusal);
  });

  test('spaces past the length are dropped', () => {
    expect(cast('Bob   ', 'text', 'varchar(3)', 'assignment')).toBe('Bob');
    expect(cast('x     ', 'text', 'char(2)', 'implicit')).toBe('x ');
  });

  test('a boolean becomes a number only when asked to', () => {
    expect(failure(() => cast(true, 'unknown', 'int', 'assignment'))).toContain('invalidCast');
  });
});

describe('objects', () => {
  const person = objectOf([
    { name: 'age', type: BIGINT },
    { name: '__proto__', type: TEXT },
  ]);
  const assign = converter(UNTYPED, person, 'assignment');

  test('known fields are converted, others are kept, and nothing has a prototype', () => {
    const input = parseJson('{"age":"7","__proto__":1,"x\\ud800":[{"__proto__":{"y":"\\udc00"}}]}');
    const object = assign(input) as Record<string, Value[]>;
    expect(JSON.stringify(object)).toBe(
      '{"age":7,"__proto__":"1","x\ufffd":[{"__proto__":{"y":"\ufffd"}}]}',
    );
    expect([object, object['x\ufffd']![0]].map(Object.getPrototypeOf)).toEqual([null, null]);
  });

  test('a failure names the key', () => {
    expect(failure(() => assign({ age: 'old' }))).toBe(
      "invalidCast: Cannot cast value `old` to type `bigint`, in key 'age'",
    );
  });

  test('a field is converted from the type that it has', () => {
    const from = objectOf([{ name: 'age', type: type('numeric') }]);
    expect(converter(from, person, 'assignment')({ age: '7.5' })).toEqual({ age: 7 });
  });
});

describe('nesting', () => {
  const nested = (depth: number) => `${'{"a":'.repeat(depth)}1${'}'.repeat(depth)}`;
  const toObject = converter(UNTYPED, OBJECT, 'assignment');

  test('is taken up to the limit', () => {
    const deepest = parseJson(nested(MAX_NESTING_DEPTH));
    expect(toObject(deepest)).toEqual(deepest);
    expect(converter(UNTYPED, typeOfValue(deepest), 'assignment')(deepest)).toEqual(deepest);
    expect(failure(() => toObject(nested(MAX_NESTING_DEPTH + 1)))).toContain('limitExceeded');
  });

  test('never overflows the stack', () => {
    const depth = 50_000;
    const inputs = [
      parseJson(nested(depth)),
      parseJson('['.repeat(depth) + ']'.repeat(depth)),
      parseJson(
        `${'{"type":"GeometryCollection","geometries":['.repeat(depth)}${']}'.repeat(depth)}`,
      ),
      '{'.repeat(depth),
      `POLYGON${'('.repeat(depth)}`,
      'GEOMETRYCOLLECTION('.repeat(depth),
    ];
    for (const to of [OBJECT, arrayOf(UNTYPED), type('geo_shape'), type('json'), type('int')]) {
      for (const input of inputs) {
        expect(failure(() => converter(UNTYPED, to, 'explicit')(input))).toMatch(
          /^(limitExceeded|invalidCast)/,
        );
      }
    }
    expect(failure(() => typeOfValue(inputs[1]!))).toContain('limitExceeded');
  });
});

describe('any conversion', () => {
  test.each([
    ['int', 'bigint'],
    ['smallint', 'real'],
    ['int', 'double'],
    ['timestamp', 'timestamptz'],
    ['date', 'bigint'],
    ['varchar(3)', 'text'],
    ['text', 'text'],
    ['numeric(5,2)', 'numeric'],
    ['int[][]', 'bigint[][]'],
    ['object', 'object'],
    ['text', 'unknown'],
  ])('from %s to %s does nothing', (from, to) => {
    expect(converter(type(from), type(to), 'assignment')).toBe(identity);
  });

  const modes = fc.constantFrom<CastMode>('explicit', 'assignment', 'implicit');
  const typedValues = types.chain((from) => fc.tuple(fc.constant(from), valuesOfType(from)));

  test('gives NULL for NULL, and otherwise a value of the type or a SqlError', () => {
    const inputs = fc.oneof(
      typedValues,
      fc.tuple(fc.constant(UNTYPED), fc.oneof(untypedValues, texts)),
    );
    const property = fc.property(inputs, types, modes, ([from, value], to, mode) => {
      fc.pre(canCast(from, to, mode));
      const convert = converter(from, to, mode);
      expect(convert(null)).toBe(null);
      let result: Value;
      try {
        result = convert(value);
      } catch (error) {
        expect(error).toBeInstanceOf(SqlError);
        return;
      }
      expect(result === null).toBe(value === null);
      if (mode === 'assignment') expect(converter(to, to, mode)(result)).toEqual(result);
      expect(() => JSON.parse(jsonWriterFor(to)(result))).not.toThrow();
    });
    fc.assert(property, { numRuns: 3000 });
  });

  const equalAfter = (of: DataType, there: (value: Value) => Value, from: DataType) =>
    fc.assert(
      fc.property(valuesOfType(of), (value) => {
        fc.pre(value !== null);
        expect(
          comparatorFor(of)(converter(from, of, 'assignment')(there(value)), value) === 0,
        ).toBe(true);
      }),
    );
  const written = SCALAR_TYPES.filter(({ kind }) => kind !== 'untyped');

  test.each(written.filter(({ kind }) => kind !== 'float_vector'))(
    '$kind survives being text',
    (of) => {
      equalAfter(of, converter(of, TEXT, 'explicit'), TEXT);
    },
  );

  test.each(written)('$kind survives being JSON', (of) => {
    equalAfter(of, (value) => parseJson(jsonWriterFor(of)(value)), UNTYPED);
  });
});
