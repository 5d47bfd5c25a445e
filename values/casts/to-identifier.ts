import { SqlError } from '../errors.js';
import { parseInteger } from '../scalars/integer.js';
import { ipFromNumber, parseIp } from '../scalars/ip.js';
import { wellFormed } from '../scalars/text.js';
import { describeValue, valueOutOfRange } from '../scalars/value-errors.js';
import { arrayOf, type DataType, IP, UUID } from '../types/data-type.js';
import { PG_TYPES, pgTypeByOid, pgTypeOf } from '../types/pg-types.js';
import type { CastMode } from '../types/resolution.js';
import { typeFromName } from '../types/type-names.js';
import { isValueArray, type ObjectReference, type Value } from '../types/value.js';
import { cannotCast, chain, type Converter, nullOrRefuse } from './conversion.js';
import { dropNumericFraction } from './to-number.js';

export function toIp(from: DataType): Converter {
  if (from.kind !== 'numeric') return anyToIp;
  return chain(dropNumericFraction, (value) => value && anyToIp(Number(value)));
}

function anyToIp(value: Value): Value {
  if (typeof value === 'string') return parseIp(value.trim());
  if (typeof value !== 'number' && typeof value !== 'bigint') return nullOrRefuse(value, IP);
  if (value >= 0 && value < 2 ** 32) return ipFromNumber(Number(value));
  throw valueOutOfRange(value, 'ip');
}

const CANONICAL_UUID = /^[\da-f]{8}-[\da-f]{4}-[\da-f]{4}-[\da-f]{4}-[\da-f]{12}$/;

/** Takes PostgreSQL's spellings too: upper case, braces, and a hyphen after any four digits. */
export function anyToUuid(value: Value): Value {
  if (typeof value !== 'string') return nullOrRefuse(value, UUID);
  if (CANONICAL_UUID.test(value)) return value;
  const bare = value.trim().replace(/^\{(.*)\}$/, '$1');
  if (!/^[\da-f]{4}(?:-?[\da-f]{4}){7}$/i.test(bare)) throw cannotCast(value, UUID);
  return bare
    .toLowerCase()
    .replaceAll('-', '')
    .replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

/** Takes 0101 and B'0101'. CAST cuts or fills with zeros on the right. */
export function toBit(length: number, mode: CastMode): Converter {
  const to: DataType = { kind: 'bit', length };
  return (value) => {
    if (typeof value !== 'string') return nullOrRefuse(value, to);
    const bits = /^b'.*'$/i.test(value) ? value.slice(2, -1) : value;
    if (/[^01]/.test(bits)) throw cannotCast(value, to, 'a bit is 0 or 1');
    if (bits.length === length || mode === 'implicit') return bits;
    if (mode === 'explicit') return bits.slice(0, length).padEnd(length, '0');
    throw new SqlError(
      'valueTooLong',
      `The length ${bits.length} of bit string B'${describeValue(bits)}' does not match type bit(${length})`,
    );
  };
}

/** Only types are known here. A function or relation gets the OID 0, or its OID for a name. */
export function toReference(to: DataType): Converter {
  const fromOid = (oid: number | bigint): ObjectReference => {
    if (oid !== (Number(oid) | 0)) throw valueOutOfRange(oid, to.kind);
    return [oid, (to.kind === 'regtype' ? pgTypeByOid(oid)?.name : undefined) ?? `${oid}`];
  };
  return (value) => {
    if (typeof value === 'number' || typeof value === 'bigint') return fromOid(value);
    if (isValueArray(value) && typeof value[0] === 'number' && typeof value[1] === 'string') {
      return [fromOid(value[0])[0], wellFormed(value[1])];
    }
    if (typeof value !== 'string') return nullOrRefuse(value, to);
    const name = wellFormed(value.trim());
    if (name === '') throw cannotCast(value, to);
    if (/^-?\d+$/.test(name)) return fromOid(parseInteger(name, to.kind));
    return to.kind === 'regtype' ? fromOid(oidOfTypeNamed(name)) : [0, name];
  };
}

function oidOfTypeNamed(written: string): number {
  const name = written.toLowerCase().replace(/^pg_catalog\./, '');
  const isArray = name.endsWith('[]');
  const element = isArray ? name.slice(0, -2) : name;
  const known = PG_TYPES.find((type) => type.name === element || `"${type.name}"` === element);
  if (known && !isArray) return known.oid;
  if (known?.arrayOid) return known.arrayOid;
  const type = typeFromName(describeValue(element));
  return pgTypeOf(isArray ? arrayOf(type) : type).oid;
}
