import { SqlError } from '../errors.js';
import { jsonWriterFor } from '../json/json-writer.js';
import { parseJson } from '../json/parse-json.js';
import { formatDouble, formatReal } from '../scalars/float.js';
import { countCodePoints, takeCodePoints, trimPadding, wellFormed } from '../scalars/text.js';
import { describeValue } from '../scalars/value-errors.js';
import { formatInterval } from '../time/interval.js';
import { formatTimeTz } from '../time/time-of-day.js';
import { type DataType, JSON_TYPE, TEXT, UNTYPED } from '../types/data-type.js';
import type { CastMode } from '../types/resolution.js';
import { type GeoPoint, isValueObject, type ObjectReference, type Value } from '../types/value.js';
import {
  cannotCast,
  chain,
  type Converter,
  identity,
  nullOrRefuse,
  unlessNull,
} from './conversion.js';

const writeUntyped = jsonWriterFor(UNTYPED);

export function toText(from: DataType, length: number | undefined, mode: CastMode): Converter {
  if (length === undefined || mode === 'implicit') return textOf(from);
  return chain(textOf(from), limitLength('text', length, mode));
}

export function toCharacter(from: DataType, length: number, mode: CastMode): Converter {
  const pad = unlessNull(
    (text: string) => text + ' '.repeat(Math.max(0, length - countCodePoints(text))),
  );
  return chain(chain(textOf(from), limitLength('character', length, mode)), pad);
}

/** Spaces past the length are dropped in every mode. */
function limitLength(type: string, length: number, mode: CastMode): Converter {
  return unlessNull((text: string) => {
    const kept = takeCodePoints(text, length);
    if (mode === 'explicit' || kept === text || trimPadding(text).length <= kept.length)
      return kept;
    if (mode === 'implicit') return text;
    throw new SqlError(
      'valueTooLong',
      `'${describeValue(text)}' is too long for the ${type} type of length: ${length}`,
    );
  });
}

function textOf(from: DataType): Converter {
  switch (from.kind) {
    case 'text':
    case 'character':
    case 'numeric':
    case 'json':
    case 'ip':
    case 'uuid':
      return identity;
    case 'real':
      return unlessNull(formatReal);
    case 'double':
      return unlessNull(formatDouble);
    case 'interval':
      return unlessNull(formatInterval);
    case 'timetz':
      return unlessNull(formatTimeTz);
    case 'bit':
      return unlessNull((bits: string) => `B'${bits}'`);
    case 'regproc':
    case 'regclass':
    case 'regtype':
    case 'regnamespace':
      return unlessNull(([, name]: ObjectReference) => name);
    case 'oidvector':
      return unlessNull((oids: number[]) => oids.join(' '));
    case 'geo_point':
      return unlessNull((point: GeoPoint) => `POINT (${point.join(' ')})`);
    case 'object':
    case 'geo_shape':
      return unlessNull(jsonWriterFor(from));
    default:
      return anyToText;
  }
}

function anyToText(value: Value): Value {
  if (typeof value === 'string') return wellFormed(value);
  if (typeof value === 'number')
    return Number.isSafeInteger(value) ? `${value}` : formatDouble(value);
  if (typeof value === 'bigint') return `${value}`;
  if (typeof value === 'boolean') return value ? 't' : 'f';
  return isValueObject(value) ? writeUntyped(value) : nullOrRefuse(value, TEXT);
}

/** Text is checked and kept as it is written. */
export function toJson(from: DataType): Converter {
  const write = jsonWriterFor(from);
  return unlessNull((value: Value) => {
    if (typeof value !== 'string') return write(value);
    readJson(value, JSON_TYPE);
    return wellFormed(value);
  });
}

/** Parses text on its way to the type `to`. By default long decimals are rounded to doubles. */
export function readJson(text: string, to: DataType, exactLevels = -1): Value {
  try {
    return parseJson(text, exactLevels);
  } catch (error) {
    const cause = error instanceof SqlError ? error.cause : undefined;
    throw cause instanceof SyntaxError ? cannotCast(text, to, cause.message) : error;
  }
}
