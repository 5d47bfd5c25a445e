import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  arrayOf,
  BIGINT,
  BOOLEAN,
  canCast,
  commonType,
  type DataType,
  DOUBLE,
  GEO_POINT,
  httpTypeId,
  INTEGER,
  INTERVAL,
  NUMERIC,
  OBJECT,
  objectOf,
  parseJson,
  PG_TYPES,
  pgTypeOf,
  REAL,
  TEXT,
  TIMESTAMPTZ,
  TYPE_DEFINITIONS,
  typeDeclaration,
  typeFromName,
  typeFromOid,
  typeName,
  typeOfValue,
  UNTYPED,
} from '../index.js';
import { SCALAR_TYPES, types } from '../testing/arbitraries.js';
import { failure } from '../testing/failure.js';

const sized = (name: string, ...parameters: number[]) => typeFromName(name, parameters);
const object = (fields: Record<string, DataType>) =>
  objectOf(Object.entries(fields).map(([name, type]) => ({ name, type })));

describe('names', () => {
  test.each<[string, number[], string]>([
    ['string', [], 'TEXT'],
    ['character varying', [10], 'VARCHAR(10)'],
    ['char', [], 'CHARACTER(1)'],
    ['bpchar', [], 'TEXT'],
    ['"char"', [], 'BYTE'],
    ['oid', [], 'INTEGER'],
    ['long', [], 'BIGINT'],
    ['float', [], 'REAL'],
    ['float', [25], 'DOUBLE PRECISION'],
    ['decimal', [5], 'NUMERIC(5, 0)'],
    ['numeric', [5, 2], 'NUMERIC(5, 2)'],
    ['timestamp', [3], 'TIMESTAMP WITHOUT TIME ZONE'],
    ['bit', [], 'BIT(1)'],
    ['float_vector', [3], 'FLOAT_VECTOR(3)'],
    ['object', [], 'OBJECT(DYNAMIC)'],
  ])('%s %o is declared as %s', (name, parameters, declaration) => {
    expect(typeDeclaration(typeFromName(name, parameters))).toBe(declaration);
  });

  test.each<[string, number[], string]>([
    ['constructor', [], 'unknownType: Cannot find data type: constructor'],
    ['time', [], 'Use TIME WITH TIME ZONE'],
    ['int', [4], 'invalidArgument: The type int takes no parameters'],
    ['varchar', [0], 'The length of type varchar must be between 1 and 2147483647, not 0'],
    ['varchar', [1, 2], 'takes at most one parameter'],
    ['numeric', [2, 3], 'The scale of type numeric must be between 0 and 2, not 3'],
    ['float_vector', [2049], 'between 1 and 2048'],
  ])('%s %o is refused', (name, parameters, message) => {
    expect(failure(() => typeFromName(name, parameters))).toContain(message);
  });

  test('every type is found by its name', () => {
    for (const type of SCALAR_TYPES) expect(typeFromName(typeName(type)).kind).toBe(type.kind);
  });

  test('arrays are named after their elements', () => {
    const type = arrayOf(arrayOf(sized('varchar', 3)));
    expect(typeName(type)).toBe('text_array_array');
    expect(typeDeclaration(type)).toBe('ARRAY(ARRAY(VARCHAR(3)))');
    expect(httpTypeId(type)).toEqual([100, [100, 4]]);
  });

  test('the manual lists every type with its aliases and numbers, in order of precedence', () => {
    const manual = readFileSync(new URL('../../docs/data-types.md', import.meta.url), 'utf8');
    const rows = manual.split('\n').map((line) =>
      line
        .split('|')
        .slice(1, 5)
        .map((cell) => cell.trim()),
    );
    const expected = Object.values(TYPE_DEFINITIONS)
      .sort((a, b) => a.precedence - b.precedence)
      .map(({ name, aliases = [], httpId, oid }) => [
        `\`${name}\``,
        aliases.map((alias) => `\`${alias}\``).join(', '),
        `${httpId}`,
        `${oid}`,
      ]);
    expect(rows.filter((row) => /^\d+$/.test(row[3] ?? ''))).toEqual(expected);
  });
});

describe('PostgreSQL types', () => {
  test.each<[DataType, number]>([
    [TEXT, 1043],
    [sized('byte'), 21],
    [OBJECT, 114],
    [arrayOf(TEXT), 1015],
    [arrayOf(OBJECT), 199],
    [arrayOf(arrayOf(INTEGER)), 114],
    [sized('float_vector', 2), 1021],
    [arrayOf(GEO_POINT), 1017],
  ])('%o is sent as %i', (type, oid) => {
    expect(pgTypeOf(type).oid).toBe(oid);
  });

  test('every type is sent as one of the list, whose OIDs are distinct', () => {
    fc.assert(
      fc.property(types, (type) => PG_TYPES.includes(pgTypeOf(type))),
      { numRuns: 2000 },
    );
    expect(new Set(PG_TYPES.map(({ oid }) => oid)).size).toBe(PG_TYPES.length);
  });

  test('parameters are read by OID', () => {
    expect([0, 25, 1042, 1016, 1184, 99].map(typeFromOid)).toEqual([
      UNTYPED,
      TEXT,
      TEXT,
      arrayOf(BIGINT),
      TIMESTAMPTZ,
      undefined,
    ]);
  });
});

describe('the common type', () => {
  test.each<[DataType, DataType, DataType | undefined]>([
    [INTEGER, BIGINT, BIGINT],
    [BIGINT, REAL, REAL],
    [TEXT, TIMESTAMPTZ, TIMESTAMPTZ],
    [UNTYPED, INTERVAL, INTERVAL],
    [sized('numeric', 3, 1), INTEGER, NUMERIC],
    [sized('numeric', 3, 1), sized('numeric', 5, 0), NUMERIC],
    [sized('varchar', 3), sized('varchar', 5), sized('varchar', 5)],
    [sized('varchar', 3), TEXT, TEXT],
    [sized('char', 3), sized('varchar', 5), sized('char', 5)],
    [sized('bit', 3), sized('bit', 2), sized('bit', 3)],
    [arrayOf(UNTYPED), arrayOf(TEXT), arrayOf(TEXT)],
    [arrayOf(INTEGER), GEO_POINT, GEO_POINT],
    [object({ a: INTEGER }), object({ a: DOUBLE, b: TEXT }), object({ a: DOUBLE, b: TEXT })],
    [object({ a: INTEGER }), object({ a: OBJECT }), undefined],
    [BOOLEAN, INTEGER, undefined],
    [arrayOf(TEXT), TEXT, undefined],
    [INTERVAL, TIMESTAMPTZ, undefined],
    [sized('float_vector', 2), sized('float_vector', 3), undefined],
  ])('of %o and %o', (left, right, expected) => {
    expect(commonType(left, right)).toEqual(expected);
    expect(commonType(right, left)).toEqual(expected);
  });

  test('is one to which both convert', () => {
    const property = fc.property(types, types, (left, right) => {
      const common = commonType(left, right);
      return !common || (canCast(left, common, 'implicit') && canCast(right, common, 'implicit'));
    });
    fc.assert(property, { numRuns: 3000 });
  });
});

test.each<[DataType, DataType, boolean[]]>([
  [DOUBLE, INTEGER, [true, true, true]],
  [TEXT, arrayOf(INTEGER), [false, true, true]],
  [OBJECT, TEXT, [false, false, true]],
  [arrayOf(BOOLEAN), arrayOf(INTEGER), [false, false, true]],
  [arrayOf(TEXT), GEO_POINT, [false, false, false]],
  [INTEGER, arrayOf(INTEGER), [false, false, false]],
])('%o converts to %o implicitly, on assignment, explicitly: %o', (from, to, expected) => {
  const modes = ['implicit', 'assignment', 'explicit'] as const;
  expect(modes.map((mode) => canCast(from, to, mode))).toEqual(expected);
});

test.each<[string, DataType]>([
  ['null', UNTYPED],
  ['1', BIGINT],
  ['9223372036854775807', BIGINT],
  ['9223372036854775808', NUMERIC],
  ['1e300', DOUBLE],
  ['[]', arrayOf(UNTYPED)],
  ['[1, null, 1.5]', arrayOf(DOUBLE)],
  ['[1, {}]', arrayOf(UNTYPED)],
  ['[{"a": null}, {"b": "x"}, {"a": true}]', arrayOf(object({ a: BOOLEAN, b: TEXT }))],
])('the type of %s is guessed', (json, type) => {
  expect(typeOfValue(parseJson(json))).toEqual(type);
});
