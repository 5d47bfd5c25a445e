import { arrayOf, type DataType, JSON_TYPE, TEXT, UNTYPED } from './data-type.js';
import { TYPE_DEFINITIONS } from './type-definitions.js';
import { typeFromName } from './type-names.js';

/** A row of `pg_type`. */
export interface PgType {
  readonly oid: number;
  readonly name: string;
  /** The array of this type, or 0. */
  readonly arrayOid: number;
  /** What this is an array of, or 0. */
  readonly elementOid: number;
  /** In bytes: -1 if it varies, -2 for a string that ends in a zero byte. */
  readonly length: number;
  /** `typcategory`: A array, B boolean, D date, G geometry, N number, P pseudo, S string... */
  readonly category: string;
  /** What a parameter of this type is read as. */
  readonly type: DataType;
}

type Row = readonly [
  name: string,
  oid: number,
  arrayOid: number,
  length: number,
  category: string,
  type?: DataType,
];

// A row without a type is one whose name `typeFromName` knows.
const ROWS: readonly Row[] = [
  ['bool', 16, 1000, 1, 'B'],
  ['char', 18, 1002, 1, 'Z', TEXT],
  ['name', 19, 1003, 64, 'S'],
  ['int8', 20, 1016, 8, 'N'],
  ['int2', 21, 1005, 2, 'N'],
  ['int4', 23, 1007, 4, 'N'],
  ['regproc', 24, 1008, 4, 'N'],
  ['text', 25, 1009, -1, 'S'],
  ['oid', 26, 1028, 4, 'N'],
  ['oidvector', 30, 1013, -1, 'A'],
  ['json', 114, 199, -1, 'U'],
  ['point', 600, 1017, 16, 'G'],
  ['float4', 700, 1021, 4, 'N'],
  ['float8', 701, 1022, 8, 'N'],
  ['unknown', 705, 0, -2, 'X'],
  ['bpchar', 1042, 1014, -1, 'S'],
  ['varchar', 1043, 1015, -1, 'S'],
  ['date', 1082, 1182, 4, 'D'],
  ['timestamp', 1114, 1115, 8, 'D'],
  ['timestamptz', 1184, 1185, 8, 'D'],
  ['interval', 1186, 1187, 16, 'T'],
  ['timetz', 1266, 1270, 12, 'D'],
  ['bit', 1560, 1561, -1, 'V'],
  ['numeric', 1700, 1231, -1, 'N'],
  ['regclass', 2205, 2210, 4, 'N'],
  ['regtype', 2206, 2211, 4, 'N'],
  ['record', 2249, 2287, -1, 'P'],
  ['any', 2276, 0, 4, 'P', UNTYPED],
  ['anyarray', 2277, 0, -1, 'P', arrayOf(UNTYPED)],
  ['uuid', 2950, 2951, 16, 'U'],
  ['regnamespace', 4089, 4090, 4, 'N'],
];

function withArrayType([
  name,
  oid,
  arrayOid,
  length,
  category,
  type = typeFromName(name),
]: Row): PgType[] {
  const scalar = { oid, name, arrayOid, elementOid: 0, length, category, type };
  if (arrayOid === 0) return [scalar];
  const array = { oid: arrayOid, name: `_${name}`, arrayOid: 0, elementOid: oid, length: -1 };
  return [scalar, { ...array, category: category === 'P' ? 'P' : 'A', type: arrayOf(type) }];
}

/** In order of OID. */
export const PG_TYPES: readonly PgType[] = ROWS.flatMap(withArrayType).sort(
  (a, b) => a.oid - b.oid,
);

const BY_OID = new Map(PG_TYPES.map((type) => [type.oid, type]));

export function pgTypeByOid(oid: number): PgType | undefined {
  return BY_OID.get(oid);
}

/** The type under which values are sent. PostgreSQL has no arrays of arrays, so those are JSON. */
export function pgTypeOf(type: DataType): PgType {
  if (type.kind !== 'array') return BY_OID.get(TYPE_DEFINITIONS[type.kind].oid)!;
  const { element } = type;
  if (element.kind === 'array' || element.kind === 'float_vector') return pgTypeOf(JSON_TYPE);
  return BY_OID.get(pgTypeOf(element.kind === 'untyped' ? TEXT : element).arrayOid)!;
}

/** The type of a parameter, or undefined for an OID that we lack. 0 leaves the type open. */
export function typeFromOid(oid: number): DataType | undefined {
  return oid === 0 ? UNTYPED : BY_OID.get(oid)?.type;
}
