import { isInt64 } from '../scalars/integer.js';
import {
  arrayOf,
  BIGINT,
  BOOLEAN,
  type DataType,
  DOUBLE,
  type Field,
  INTEGER,
  isNumberType,
  NUMERIC,
  objectOf,
  type ObjectType,
  REAL,
  sameType,
  TEXT,
  UNTYPED,
} from './data-type.js';
import { descend } from './nesting.js';
import { TYPE_DEFINITIONS } from './type-definitions.js';
import { entriesOf, isValueArray, type Value } from './value.js';

/**
 * Why a value is converted, which decides what happens to one that is too long for its type:
 * `explicit` (CAST) cuts it, `assignment` (to a column) refuses it, and `implicit` (an operand or
 * an argument) leaves it whole.
 */
export type CastMode = 'explicit' | 'assignment' | 'implicit';

/** Of two types in one expression, the one with the lower number is converted. */
export function typePrecedence(type: DataType): number {
  return TYPE_DEFINITIONS[type.kind].precedence;
}

/** Whether some values of one type convert to the other. An object's fields are not looked at. */
export function canCast(from: DataType, to: DataType, mode: CastMode): boolean {
  if (from.kind === 'untyped' || to.kind === 'untyped') return true;
  if (from.kind === 'record' && to.kind === 'record') {
    const converts = ({ type }: Field, index: number): boolean =>
      canCast(from.fields[index]!.type, type, mode);
    if (from.fields.length === 0 || to.fields.length === 0) return true;
    return from.fields.length === to.fields.length && to.fields.every(converts);
  }
  const [fromElement, toElement] = [elementTypeOf(from), elementTypeOf(to)];
  if (fromElement && toElement && (from.kind === 'array' || to.kind === 'array')) {
    if (from.kind === to.kind) return canCast(fromElement, toElement, mode);
    return [fromElement, toElement].every((type) => isNumberType(type) || type.kind === 'untyped');
  }
  const { implicit, explicit } = TYPE_DEFINITIONS[from.kind];
  if (from.kind === to.kind || implicit?.includes(to.kind)) return true;
  // Text is how files and drivers write every type, so any column takes it.
  const isText = from.kind === 'text' || from.kind === 'character';
  const isAsked = mode === 'explicit' || (mode === 'assignment' && isText);
  return isAsked && explicit?.includes(to.kind) === true;
}

/** The type of the elements, for the types whose values are lists of one type. */
export function elementTypeOf(type: DataType): DataType | undefined {
  switch (type.kind) {
    case 'array':
      return type.element;
    case 'geo_point':
      return DOUBLE;
    case 'float_vector':
      return REAL;
    case 'oidvector':
      return INTEGER;
    default:
      return undefined;
  }
}

/** The type to which both convert implicitly, or undefined if there is none. */
export function commonType(left: DataType, right: DataType): DataType | undefined {
  if (sameType(left, right)) return left;
  const [low, high] = typePrecedence(left) <= typePrecedence(right) ? [left, right] : [right, left];
  if (low.kind === 'untyped') return high;
  if (low.kind === 'array' && high.kind === 'array') {
    const element = commonType(low.element, high.element);
    return element && arrayOf(element);
  }
  if (low.kind === 'object' && high.kind === 'object') return mergeObjects(low, high);
  if (low.kind === 'record' && high.kind === 'record') return mergeRecords(low.fields, high.fields);
  if (!canCast(low, high, 'implicit')) return undefined;
  if (high.kind === 'numeric') return NUMERIC;
  if (low.kind === 'float_vector') return undefined;
  if (!('length' in high) || high.length === undefined) return high;
  const lowLength = 'length' in low ? low.length : undefined;
  if (lowLength === undefined) return high.kind === 'text' ? TEXT : high;
  return { ...high, length: Math.max(lowLength, high.length) };
}

function mergeObjects(left: ObjectType, right: ObjectType): DataType | undefined {
  const types = new Map(left.fields.map(({ name, type }) => [name, type]));
  for (const { name, type } of right.fields) {
    const common = commonType(types.get(name) ?? UNTYPED, type);
    if (!common) return undefined;
    types.set(name, common);
  }
  const policies = [left.policy, right.policy];
  const loosest = (['ignored', 'dynamic'] as const).find((policy) => policies.includes(policy));
  return objectOf(
    [...types].map(([name, type]) => ({ name, type })),
    loosest ?? 'strict',
  );
}

function mergeRecords(left: readonly Field[], right: readonly Field[]): DataType | undefined {
  if (left.length !== right.length) return undefined;
  const fields: Field[] = [];
  for (const [index, { name, type }] of left.entries()) {
    const common = commonType(type, right[index]!.type);
    if (!common) return undefined;
    fields.push({ name, type: common });
  }
  return { kind: 'record', fields };
}

/**
 * The type that a new column gets for a value of parsed JSON: whole numbers are BIGINT, others
 * DOUBLE PRECISION. An array's elements are untyped if they are all NULL or have no common type.
 */
export function typeOfValue(value: Value): DataType {
  return guessType(value, 0);
}

function guessType(value: Value, depth: number): DataType {
  if (value === null) return UNTYPED;
  if (typeof value === 'boolean') return BOOLEAN;
  if (typeof value === 'string') return TEXT;
  if (typeof value === 'number') return Number.isSafeInteger(value) ? BIGINT : DOUBLE;
  if (typeof value === 'bigint') return isInt64(value) ? BIGINT : NUMERIC;
  const inside = descend(depth);
  if (isValueArray(value))
    return arrayOf(commonTypeOfAll(value.map((element) => guessType(element, inside))) ?? UNTYPED);
  return objectOf(
    entriesOf(value).map(([name, field]) => ({ name, type: guessType(field, inside) })),
  );
}

/** Merges halves, since one by one would take quadratic time for objects with different keys. */
export function commonTypeOfAll(types: readonly DataType[]): DataType | undefined {
  const merge = (from: number, to: number): DataType | undefined => {
    if (to - from <= 1) return types[from] ?? UNTYPED;
    const middle = (from + to) >>> 1;
    const [left, right] = [merge(from, middle), merge(middle, to)];
    return left && right && commonType(left, right);
  };
  return merge(0, types.length);
}
