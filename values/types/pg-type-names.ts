import { type DataType, innermostType } from './data-type.js';
import { pgTypeByOid, pgTypeOf } from './pg-types.js';

const NO_MODIFIER = -1;
/** PostgreSQL counts the length word of a value in the modifiers of text and NUMERIC. */
const HEADER_BYTES = 4;
const SCALE_BITS = 16;
const ANY_OID = 2276;
const ANY_ARRAY_OID = 2277;

/** Where SQL's name differs from that in `pg_type`. */
const SQL_NAMES: Readonly<Record<string, string>> = {
  any: '"any"',
  bool: 'boolean',
  bpchar: 'character',
  char: '"char"',
  float4: 'real',
  float8: 'double precision',
  int2: 'smallint',
  int4: 'integer',
  int8: 'bigint',
  timestamp: 'timestamp without time zone',
  timestamptz: 'timestamp with time zone',
  timetz: 'time with time zone',
  // TEXT is sent as a VARCHAR without a length.
  varchar: 'text',
};

/** A type's length, or its precision and scale, as `pg_attribute.atttypmod` holds them. */
export function typeModifierOf(declared: DataType): number {
  const type = innermostType(declared);
  if (type.kind === 'bit') return type.length;
  if ('length' in type && type.length !== undefined)
    return Math.min(type.length + HEADER_BYTES, 2 ** 31 - 1);
  if (type.kind !== 'numeric' || type.precision === undefined || type.precision >= 2 ** 15)
    return NO_MODIFIER;
  return (type.precision << SCALE_BITS) + (type.scale ?? 0) + HEADER_BYTES;
}

/** As `format_type` gives it. Undefined for an OID that we lack. */
export function formatPgType(oid: number, modifier: number): string | undefined {
  const type = pgTypeByOid(oid);
  if (!type) return undefined;
  if (type.elementOid !== 0) return `${formatPgType(type.elementOid, modifier)!}[]`;
  const name = SQL_NAMES[type.name] ?? type.name;
  const size = modifier - HEADER_BYTES;
  if (type.name === 'bit' && modifier > 0) return `bit(${modifier})`;
  if (size <= 0) return name;
  if (type.name === 'numeric') return `numeric(${size >> SCALE_BITS},${size % 2 ** SCALE_BITS})`;
  if (type.name === 'varchar') return `character varying(${size})`;
  return type.name === 'bpchar' ? `character(${size})` : name;
}

/** The OID of a type in a function's signature, where untyped stands for any type. */
export function signatureOid(type: DataType): number {
  if (innermostType(type).kind !== 'untyped') return pgTypeOf(type).oid;
  return type.kind === 'array' ? ANY_ARRAY_OID : ANY_OID;
}
