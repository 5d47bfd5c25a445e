import { isSqlError, SqlError } from '../errors.js';
import { wellFormed } from '../scalars/text.js';
import { describeValue } from '../scalars/value-errors.js';
import {
  type DataType,
  type Field,
  innermostType,
  type ObjectType,
  UNTYPED,
} from '../types/data-type.js';
import { descend } from '../types/nesting.js';
import { type CastMode, elementTypeOf } from '../types/resolution.js';
import { typeName } from '../types/type-names.js';
import {
  emptyObject,
  isValueArray,
  isValueObject,
  type Value,
  type ValueArray,
} from '../types/value.js';
import { parseArrayLiteral } from './array-literal.js';
import { cannotCast, type Converter, identity, nullOrRefuse } from './conversion.js';
import { readJson } from './to-text.js';

/** Makes the converter for what lies inside a container. */
export type InnerConverter = (from: DataType, to: DataType) => Converter;

/**
 * Makes input, such as parsed JSON, a value that keeps the rules without being given a type: no
 * prototypes, well-formed text, and nesting within the limit, of which `depth` levels are used.
 */
export function normalizeValue(value: Value, depth = 0): Value {
  if (typeof value === 'string') return wellFormed(value);
  if (typeof value !== 'object' || value === null) return value;
  const inside = descend(depth);
  if (isValueArray(value)) return value.map((element) => normalizeValue(element, inside));
  const object = emptyObject();
  for (const key of Object.keys(value))
    object[wellFormed(key)] = normalizeValue(value[key] ?? null, inside);
  return object;
}

/** The converter for contents that have no type on either side. Only input needs checking. */
function keep(isInput: boolean, depth: number): Converter {
  return isInput ? (value) => normalizeValue(value, depth) : identity;
}

export function toArray(
  from: DataType,
  to: DataType,
  inner: InnerConverter,
  depth: number,
): Converter {
  const [source, target] = [elementTypeOf(from), elementTypeOf(to)!];
  const convert =
    target.kind === 'untyped' ? keep(!source, depth + 1) : inner(source ?? UNTYPED, target);
  if (source && convert === identity) return identity;
  return (value) => {
    const list = typeof value === 'string' ? readList(value, to) : value;
    if (isValueArray(list)) return list.map((element) => convert(element));
    // CrateDB reads {} as the empty array that it is in PostgreSQL.
    if (isValueObject(list) && Object.keys(list).length === 0) return [];
    return nullOrRefuse(value, to);
  };
}

function readList(text: string, to: DataType): Value {
  const start = text.trimStart();

  if (start.startsWith('['))
    return readJson(text, to, innermostType(to).kind === 'numeric' ? 0 : -1);
  if (to.kind === 'oidvector' && !start.startsWith('{')) return text.match(/\S+/g) ?? [];
  return parseArrayLiteral(text, typeName(to));
}

/** Checks what `toArray` made for a float_vector or an oidvector. Only a column has one length. */
export function checkVector(to: DataType, mode: CastMode): Converter {
  const length = to.kind === 'float_vector' && mode === 'assignment' ? to.dimensions : undefined;
  return (value) => {
    if (value === null) return null;
    const vector = value as ValueArray;
    if (!vector.every(Number.isFinite))
      throw cannotCast(value, to, 'every element must be a finite number');
    if (length === undefined || vector.length === length) return vector;
    throw cannotCast(value, to, `it has ${vector.length} dimensions and the type has ${length}`);
  };
}

export function toRecord(
  from: DataType,
  fields: readonly Field[],
  inner: InnerConverter,
  depth: number,
): Converter {
  const to: DataType = { kind: 'record', fields };
  const isInput = from.kind !== 'record';
  const rest = keep(isInput, depth + 1);
  const converters = fields.map(({ type }, index) =>
    type.kind === 'untyped'
      ? rest
      : inner((isInput ? undefined : from.fields[index]?.type) ?? UNTYPED, type),
  );
  if (!isInput && converters.every((convert) => convert === identity)) return identity;
  return (value) => {
    if (!isValueArray(value) || (fields.length > 0 && value.length !== fields.length)) {
      return nullOrRefuse(value, to);
    }
    return value.map((field, index) => (converters[index] ?? rest)(field));
  };
}

/** Keys that `to` does not know are kept, whatever its policy: that is the table's to enforce. */
export function toObject(
  from: DataType,
  to: ObjectType,
  inner: InnerConverter,
  depth: number,
): Converter {
  const isInput = from.kind !== 'object' && from.kind !== 'geo_shape';
  const rest = keep(isInput, depth + 1);
  const sources = new Map(
    from.kind === 'object' ? from.fields.map(({ name, type }) => [name, type]) : [],
  );
  const converters = new Map<string, Converter>();
  for (const { name, type } of to.fields) {
    const convert = type.kind === 'untyped' ? rest : inner(sources.get(name) ?? UNTYPED, type);
    if (convert !== rest) converters.set(name, convert);
  }
  if (!isInput && converters.size === 0) return identity;
  return (value) => {
    const source = typeof value === 'string' ? readJson(value, to) : value;
    if (!isValueObject(source)) return nullOrRefuse(value, to);
    const object = emptyObject();
    let key = '';
    try {
      for (key of Object.keys(source)) {
        object[wellFormed(key)] = (converters.get(key) ?? rest)(source[key] ?? null);
      }
    } catch (error) {
      if (!isSqlError(error, 'invalidCast', 'outOfRange', 'valueTooLong')) throw error;
      throw new SqlError(error.kind, `${error.message}, in key '${describeValue(key)}'`);
    }
    return object;
  };
}
