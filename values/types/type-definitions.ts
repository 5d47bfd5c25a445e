import type { TypeKind } from './data-type.js';

export interface TypeDefinition {
  /** As `pg_typeof` and `information_schema` show it. */
  readonly name: string;
  readonly aliases?: readonly string[];
  /** The number in `col_types` of an HTTP response. */
  readonly httpId: number;
  /** The PostgreSQL type under which its values are sent. */
  readonly oid: number;
  /** Of two types in one expression, the lower is converted to the higher. */
  readonly precedence: number;
  /** The kinds that it converts to without being asked. */
  readonly implicit?: readonly TypeKind[];
  /** The further kinds that CAST converts it to. */
  readonly explicit?: readonly TypeKind[];
}

const TEXTS = ['text', 'character'] as const;
const INTEGERS = ['byte', 'smallint', 'integer', 'bigint'] as const;
const NUMBERS = [...INTEGERS, 'real', 'double', 'numeric'] as const;
const INSTANTS = ['timestamp', 'timestamptz', 'date'] as const;
const REFERENCES = ['regproc', 'regclass', 'regtype', 'regnamespace'] as const;

const FROM_NUMBER = [...NUMBERS, ...TEXTS, ...INSTANTS, 'boolean', 'ip'] as const;
const FROM_OID = [...FROM_NUMBER, ...REFERENCES] as const;
const FROM_REFERENCE = [...TEXTS, 'integer', 'bigint'] as const;
const FROM_INSTANT = [...TEXTS, ...INSTANTS, 'bigint', 'double'] as const;
const FROM_TEXT = [
  ...FROM_OID,
  ...(['timetz', 'interval', 'uuid', 'bit', 'json', 'object', 'geo_point', 'geo_shape'] as const),
] as const;
const WRITTEN_AS_LISTS = ['array', 'float_vector', 'oidvector'] as const;

export const TYPE_DEFINITIONS: Readonly<Record<TypeKind, TypeDefinition>> = {
  untyped: { name: 'undefined', aliases: ['unknown'], httpId: 0, oid: 705, precedence: 0 },
  text: {
    name: 'text',
    aliases: ['string', 'varchar', 'character varying', 'char varying', 'name'],
    httpId: 4,
    oid: 1043,
    precedence: 1,
    implicit: FROM_TEXT,
    explicit: WRITTEN_AS_LISTS,
  },
  character: {
    name: 'character',
    aliases: ['char', 'bpchar'],
    httpId: 27,
    oid: 1042,
    precedence: 2,
    implicit: FROM_TEXT,
    explicit: WRITTEN_AS_LISTS,
  },
  byte: {
    name: 'byte',
    aliases: ['"char"'],
    httpId: 2,
    oid: 21,
    precedence: 3,
    implicit: FROM_NUMBER,
  },
  boolean: {
    name: 'boolean',
    aliases: ['bool'],
    httpId: 3,
    oid: 16,
    precedence: 4,
    implicit: TEXTS,
    explicit: INTEGERS,
  },
  smallint: {
    name: 'smallint',
    aliases: ['short', 'int2'],
    httpId: 8,
    oid: 21,
    precedence: 5,
    implicit: FROM_NUMBER,
  },
  timetz: {
    name: 'time with time zone',
    aliases: ['timetz'],
    httpId: 20,
    oid: 1266,
    precedence: 6,
    explicit: TEXTS,
  },
  integer: {
    name: 'integer',
    aliases: ['int', 'int4', 'oid'],
    httpId: 9,
    oid: 23,
    precedence: 7,
    implicit: FROM_OID,
  },
  regtype: { name: 'regtype', httpId: 30, oid: 2206, precedence: 8, implicit: FROM_REFERENCE },
  regproc: { name: 'regproc', httpId: 19, oid: 24, precedence: 9, implicit: FROM_REFERENCE },
  regclass: { name: 'regclass', httpId: 23, oid: 2205, precedence: 10, implicit: FROM_REFERENCE },
  // CrateDB lacks it, so over HTTP it goes as a regproc does: by name.
  regnamespace: {
    name: 'regnamespace',
    httpId: 19,
    oid: 4089,
    precedence: 11,
    implicit: FROM_REFERENCE,
  },
  interval: { name: 'interval', httpId: 17, oid: 1186, precedence: 12, explicit: TEXTS },
  date: {
    name: 'date',
    httpId: 24,
    oid: 1082,
    precedence: 13,
    implicit: FROM_INSTANT,
    explicit: NUMBERS,
  },
  timestamptz: {
    name: 'timestamp with time zone',
    aliases: ['timestamptz'],
    httpId: 11,
    oid: 1184,
    precedence: 14,
    implicit: FROM_INSTANT,
    explicit: NUMBERS,
  },
  timestamp: {
    name: 'timestamp without time zone',
    aliases: ['timestamp'],
    httpId: 15,
    oid: 1114,
    precedence: 15,
    implicit: FROM_INSTANT,
    explicit: NUMBERS,
  },
  uuid: { name: 'uuid', httpId: 29, oid: 2950, precedence: 16, implicit: TEXTS },
  bigint: {
    name: 'bigint',
    aliases: ['long', 'int8'],
    httpId: 10,
    oid: 20,
    precedence: 17,
    implicit: FROM_OID,
  },
  ip: { name: 'ip', aliases: ['inet'], httpId: 5, oid: 1043, precedence: 18, implicit: TEXTS },
  real: {
    name: 'real',
    aliases: ['float', 'float4'],
    httpId: 7,
    oid: 700,
    precedence: 19,
    implicit: FROM_NUMBER,
  },
  double: {
    name: 'double precision',
    aliases: ['double', 'float8'],
    httpId: 6,
    oid: 701,
    precedence: 20,
    implicit: FROM_NUMBER,
  },
  numeric: {
    name: 'numeric',
    aliases: ['decimal', 'dec'],
    httpId: 22,
    oid: 1700,
    precedence: 21,
    implicit: FROM_NUMBER,
  },
  array: { name: 'array', httpId: 100, oid: 2277, precedence: 22, explicit: ['json'] },
  record: { name: 'record', httpId: 18, oid: 2249, precedence: 23, explicit: ['json'] },
  geo_point: {
    name: 'geo_point',
    aliases: ['point'],
    httpId: 13,
    oid: 600,
    precedence: 24,
    implicit: ['geo_shape'],
    explicit: TEXTS,
  },
  object: {
    name: 'object',
    httpId: 12,
    oid: 114,
    precedence: 25,
    implicit: ['geo_shape', 'json'],
    explicit: TEXTS,
  },
  json: {
    name: 'json',
    aliases: ['jsonb'],
    httpId: 26,
    oid: 114,
    precedence: 26,
    implicit: ['object'],
    explicit: [...TEXTS, 'array'],
  },
  geo_shape: {
    name: 'geo_shape',
    httpId: 14,
    oid: 114,
    precedence: 27,
    implicit: ['object'],
    explicit: [...TEXTS, 'json'],
  },
  oidvector: { name: 'oidvector', httpId: 21, oid: 30, precedence: 28, explicit: TEXTS },
  bit: { name: 'bit', httpId: 25, oid: 1560, precedence: 29, explicit: TEXTS },
  float_vector: { name: 'float_vector', httpId: 28, oid: 1021, precedence: 30 },
};
