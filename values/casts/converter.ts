import { type DataType, sameType, type TypeKind } from '../types/data-type.js';
import { descend } from '../types/nesting.js';
import { canCast, type CastMode } from '../types/resolution.js';
import { chain, type Converter, identity, nullOrRefuse } from './conversion.js';
import { checkVector, type InnerConverter, toArray, toObject, toRecord } from './to-container.js';
import { anyToGeoPoint, anyToGeoShape } from './to-geo.js';
import { anyToUuid, toBit, toIp, toReference } from './to-identifier.js';
import { toBoolean, toDouble, toInteger, toNumeric, toReal } from './to-number.js';
import { toCharacter, toJson, toText } from './to-text.js';
import { anyToInterval, anyToTimeTz, toDate, toTimestamp } from './to-time.js';

/**
 * An implicit conversion leaves a value whole, so `coalesce(column, ?)` may not fit its own type if
 * that has a length, or holds one that has.
 */
const MAY_NOT_FIT = new Set<TypeKind>([
  'text',
  'character',
  'bit',
  'numeric',
  'float_vector',
  'array',
  'object',
  'record',
]);

/**
 * Chooses the function that converts values of one type to another: once per column or expression.
 * It is `identity` if nothing needs doing. From untyped it goes by what each value is. For types
 * that `canCast` refuses, it fails on every value but NULL.
 */
export function converter(from: DataType, to: DataType, mode: CastMode): Converter {
  return choose(from, to, mode, 0);
}

function choose(from: DataType, to: DataType, mode: CastMode, depth: number): Converter {
  if (to.kind === 'untyped') return identity;
  if (sameType(from, to) && (mode === 'implicit' || !MAY_NOT_FIT.has(to.kind))) return identity;
  if (!canCast(from, to, mode)) return (value) => nullOrRefuse(value, to);
  const inner: InnerConverter = (source, target) => choose(source, target, mode, descend(depth));
  switch (to.kind) {
    case 'boolean':
      return toBoolean(from);
    case 'byte':
    case 'smallint':
    case 'integer':
    case 'bigint':
      return toInteger(from, to, mode);
    case 'real':
      return toReal(from);
    case 'double':
      return toDouble(from);
    case 'numeric':
      return toNumeric(from, to, mode);
    case 'text':
      return toText(from, to.length, mode);
    case 'character':
      return toCharacter(from, to.length, mode);
    case 'json':
      return toJson(from);
    case 'timestamp':
    case 'timestamptz':
      return toTimestamp(from, to);
    case 'date':
      return toDate(from, to);
    case 'timetz':
      return anyToTimeTz;
    case 'interval':
      return anyToInterval;
    case 'ip':
      return toIp(from);
    case 'uuid':
      return anyToUuid;
    case 'bit':
      return toBit(to.length, mode);
    case 'regproc':
    case 'regclass':
    case 'regtype':
    case 'regnamespace':
      return toReference(to);
    case 'geo_point':
      return anyToGeoPoint;
    case 'geo_shape':
      return anyToGeoShape;
    case 'array':
      return toArray(from, to, inner, depth);
    case 'float_vector':
    case 'oidvector':
      return chain(toArray(from, to, inner, depth), checkVector(to, mode));
    case 'record':
      return toRecord(from, to.fields, inner, depth);
    case 'object':
      return toObject(from, to, inner, depth);
  }
}
