import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  arrayOf,
  BIGINT,
  BOOLEAN,
  BYTE,
  type DataType,
  DATE,
  DAY_MS,
  DOUBLE,
  GEO_POINT,
  GEO_SHAPE,
  INTEGER,
  INTERVAL,
  IP,
  JSON_TYPE,
  makeInterval,
  narrowInteger,
  NUMERIC,
  OBJECT,
  OIDVECTOR,
  parseNumeric,
  PG_TYPES,
  pgTypeOf,
  REAL,
  REGTYPE,
  SMALLINT,
  SqlError,
  TEXT,
  TIMESTAMP,
  TIMESTAMPTZ,
  TIMETZ,
  UUID,
  type Value,
} from '../../../values/index.js';
import { RequestBudget } from '../../flow/request-budget.js';
import type { Format } from '../wire/frontend-messages.js';
import { WireWriter } from '../wire/wire-writer.js';
import { ParameterReader } from './parameter-reader.js';
import { valueWriterFor } from './value-writers.js';

const FORMATS = ['text', 'binary'] as const;

function write(type: DataType, value: Value, format: Format) {
  const out = new WireWriter();
  valueWriterFor(type, format)(out, value);
  return out.view();
}

const readerFor = (type: DataType, oid = pgTypeOf(type).oid) => new ParameterReader(oid, type);
const hex = (digits: string) => Buffer.from(digits.replaceAll(' ', ''), 'hex');
const record = (...types: DataType[]): DataType => ({
  kind: 'record',
  fields: types.map((type, index) => ({ name: `f${index}`, type })),
});

// The text and the bytes are what PostgreSQL 15 gives for each value.
const SAMPLES: [DataType, Value, string, string][] = [
  [BOOLEAN, true, 't', '01'],
  [BYTE, -2, '-2', 'fffe'],
  [INTEGER, -(2 ** 31), '-2147483648', '80000000'],
  [BIGINT, 2n ** 63n - 1n, '9223372036854775807', '7fffffffffffffff'],
  [BIGINT, -(2 ** 32) - 1, '-4294967297', 'fffffffeffffffff'],
  [REAL, Math.fround(0.1), '0.1', '3dcccccd'],
  [DOUBLE, -Infinity, '-Infinity', 'fff0000000000000'],
  [NUMERIC, '0.00', '0.00', '0000 0000 0000 0002'],
  [NUMERIC, '-12345.678900', '-12345.678900', '0003 0001 4000 0006 0001 0929 1a85'],
  [NUMERIC, '0.00001', '0.00001', '0001 fffe 0000 0005 03e8'],
  [NUMERIC, '100000000', '100000000', '0001 0002 0000 0000 0001'],
  [TIMESTAMPTZ, 1577934245678, '2020-01-02 03:04:05.678+00', '00023e1e36f96bb0'],
  [TIMESTAMP, -1, '1969-12-31 23:59:59.999', 'fffca2fec4c81c18'],
  [TIMESTAMP, Date.UTC(-43, 2, 15, 12) + 1, '0044-03-15 12:00:00.001 BC', 'ff1af9e8fb46d3e8'],
  [DATE, Date.UTC(12345, 0, 1), '12345-01-01', '0039a782'],
  [DATE, Date.UTC(1999, 11, 31), '1999-12-31', 'ffffffff'],
  [TIMETZ, [46_800_500_000, 5400], '13:00:00.5+01:30', '0000000ae586f520 ffffeae8'],
  [
    INTERVAL,
    [14, 3, 14_706_000],
    '1 year 2 mons 3 days 04:05:06',
    '000000036c8bc080 00000003 0000000e',
  ],
  [INTERVAL, [0, -3, -1000], '-3 days -00:00:01', 'fffffffffff0bdc0 fffffffd 00000000'],
  [GEO_POINT, [1.5, -2], '(1.5,-2)', '3ff8000000000000 c000000000000000'],
  [
    UUID,
    'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11',
    'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11',
    'a0eebc999c0b4ef8bb6d6bb9bd380a11',
  ],
  [{ kind: 'bit', length: 10 }, '1010000011', '1010000011', '0000000a a0c0'],
  [
    OIDVECTOR,
    [1, 2],
    '1 2',
    '00000001000000000000001a0000000200000000 0000000400000001 0000000400000002',
  ],
  [arrayOf(INTEGER), [], '{}', '000000000000000000000017'],
  [
    arrayOf(INTEGER),
    [1, null],
    '{1,NULL}',
    '0000000100000001000000170000000200000001 0000000400000001 ffffffff',
  ],
  [
    arrayOf(TEXT),
    ['a b', '', 'null', '"\\', null, 'é'],
    String.raw`{"a b","","null","\"\\",NULL,é}`,
    '0000000100000001000004130000000600000001 00000003612062 00000000 000000046e756c6c' +
      '00000002225c ffffffff 00000002c3a9',
  ],
  [
    arrayOf(GEO_POINT),
    [[1, 2]],
    '{"(1,2)"}',
    '0000000100000000000002580000000100000001 000000103ff00000000000004000000000000000',
  ],
  [
    { kind: 'float_vector', dimensions: 2 },
    [0.5, 2.5],
    '{0.5,2.5}',
    '0000000100000000000002bc0000000200000001 000000043f000000 0000000440200000',
  ],
  [
    record(INTEGER, TEXT, BOOLEAN, TEXT),
    [1, 'a "b', null, ''],
    '(1,"a ""b",,"")',
    '00000004 000000170000000400000001 000004130000000461202262 00000010ffffffff 0000041300000000',
  ],
  [
    arrayOf(record(INTEGER, TEXT)),
    [[1, 'x,']],
    String.raw`{"(1,\"x,\")"}`,
    '0000000100000000000008c90000000100000001 0000001a 00000002 000000170000000400000001' +
      '0000041300000002782c',
  ],
  [
    arrayOf(OBJECT),
    [{ a: 1 }],
    String.raw`{"{\"a\":1}"}`,
    '0000000100000000000000720000000100000001 000000077b2261223a317d',
  ],
];

const anyText = fc.oneof(
  fc.string({ unit: 'binary' }),
  fc.string({ unit: fc.constantFrom(...Array.from('{}(),"\\ \t'), 'NULL') }),
);
const instants = fc.integer({ min: -9e15, max: 9e15 });
const integer = (bits: number) => fc.integer({ min: -(2 ** (bits - 1)), max: 2 ** (bits - 1) - 1 });
const degrees = fc.double({ min: 0, max: 90, noNaN: true });

const VALUES: [DataType, fc.Arbitrary<Value>][] = [
  [BOOLEAN, fc.boolean()],
  [BYTE, integer(8)],
  [SMALLINT, integer(16)],
  [INTEGER, integer(32)],
  [BIGINT, fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n).map(narrowInteger)],
  [REAL, fc.float()],
  [DOUBLE, fc.double()],
  [NUMERIC, fc.tuple(fc.bigInt(), integer(8)).map(([n, power]) => parseNumeric(`${n}e${power}`))],
  [TEXT, anyText],
  [{ kind: 'character', length: 2 }, fc.constantFrom('a ', '  ', 'é😀')],
  [IP, fc.ipV4()],
  [UUID, fc.uuid()],
  [JSON_TYPE, fc.json()],
  [TIMESTAMP, instants],
  [TIMESTAMPTZ, instants],
  [DATE, integer(24).map((days) => days * DAY_MS)],
  [TIMETZ, fc.tuple(fc.integer({ min: 0, max: DAY_MS * 1000 }), integer(16))],
  [INTERVAL, fc.tuple(integer(16), integer(16), integer(32)).map((all) => makeInterval(...all))],
  [GEO_POINT, fc.tuple(degrees, degrees)],
  [GEO_SHAPE, fc.record({ coordinates: fc.tuple(degrees, degrees), type: fc.constant('Point') })],
  [{ kind: 'bit', length: 9 }, fc.nat(511).map((bits) => bits.toString(2).padStart(9, '0'))],
  [REGTYPE, fc.constant([23, 'int4'])],
  [OIDVECTOR, fc.array(fc.nat())],
  [OBJECT, fc.record({ text: anyText, list: fc.array(integer(32)), big: fc.constant(2n ** 60n) })],
  [arrayOf(TEXT), fc.array(anyText)],
  [record(TEXT, arrayOf(TEXT)), fc.tuple(fc.option(anyText), fc.array(anyText))],
];

describe("PostgreSQL's formats", () => {
  test.each(SAMPLES)('agree on %o', (type, value, text, bytes) => {
    expect(write(type, value, 'text').toString()).toBe(text);
    expect(write(type, value, 'binary')).toEqual(hex(bytes));
    expect(readerFor(type).read(Buffer.from(text), 'text')).toEqual(value);
    expect(readerFor(type).read(hex(bytes), 'binary')).toEqual(value);
  });

  test.each(VALUES)('carry %o and its arrays there and back', (type, values) => {
    const roundTrip = (as: DataType, value: Value, format: Format) =>
      expect(readerFor(as).read(write(as, value, format), format)).toEqual(value);
    fc.assert(
      fc.property(values, fc.array(fc.option(values)), (value, array) => {
        for (const format of FORMATS) {
          roundTrip(type, value, format);
          roundTrip(arrayOf(type), array, format);
        }
      }),
      { numRuns: 40 },
    );
  });

  test('take an array of two dimensions for an array of arrays', () => {
    const reader = readerFor(arrayOf(arrayOf(SMALLINT)), 1005);
    const header = '00000002 00000000 00000015 0000000200000001 0000000200000001';
    const bytes = hex(`${header} 000000020001 000000020002 000000020003 000000020004`);
    expect(reader.read(bytes, 'binary')).toEqual([
      [1, 2],
      [3, 4],
    ]);
    expect(reader.read(Buffer.from('{{1,2},{3,4}}'), 'text')).toEqual([
      [1, 2],
      [3, 4],
    ]);
  });

  test.each([
    [INTEGER, '000001', 'too short'],
    [INTEGER, '0000000001', 'too long'],
    [BYTE, '0100', 'out of range'],
    [TEXT, 'ff', 'not valid UTF-8'],
    [NUMERIC, '0000 0000 c000 0000', 'cannot be NaN'],
    [TIMESTAMP, '7fffffffffffffff', 'cannot be infinite'],
    [arrayOf(INTEGER), '00000001 00000000 00000017 7fffffff 00000001', 'too short'],
  ])('refuse as %o the bytes %s', (type, bytes, reason) => {
    expect(() => readerFor(type).read(hex(bytes), 'binary')).toThrow(reason);
  });

  test('refuse to send a timestamp that microseconds cannot hold', () => {
    expect(() => write(TIMESTAMP, 2n ** 62n, 'binary')).toThrow('ask for text');
  });

  test('answer damaged values with an error for the client', () => {
    const samples = fc.constantFrom(...SAMPLES);
    const others = fc.option(fc.constantFrom(...PG_TYPES), { freq: 2 });
    const damage = fc.tuple(fc.nat(), fc.nat(255));
    fc.assert(
      fc.property(
        samples,
        others,
        damage,
        fc.constantFrom(...FORMATS),
        (sample, other, [at, byte], format) => {
          const bytes = write(sample[0], sample[1], format);
          bytes[at % bytes.length] = byte;
          try {
            readerFor(other?.type ?? sample[0], other?.oid).read(bytes, format);
          } catch (error) {
            expect(SqlError.from(error).kind).not.toBe('internal');
          }
        },
      ),
      { numRuns: 3000 },
    );
  });

  const manyTexts = Array.from({ length: 10_000 }, (_, n) => (n % 7 ? `{"${n}", \\é}` : null));
  test.each([
    [arrayOf(TEXT), manyTexts],
    [arrayOf(arrayOf(TEXT)), manyTexts.map((text) => [text])],
    [OBJECT, { manyTexts }],
    [JSON_TYPE, JSON.stringify(manyTexts)],
  ])('read a large %o in slices', async (type, value) => {
    for (const format of FORMATS) {
      const claim = new RequestBudget().claim();
      const bytes = write(type, value, format);
      expect(await readerFor(type).readInSlices(bytes, format, claim)).toEqual(value);
    }
  });
});
