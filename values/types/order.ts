import { shapeKey } from '../geo/shape-key.js';
import { compareIp } from '../scalars/ip.js';
import { compareNumeric, trimNumeric } from '../scalars/numeric.js';
import { trimPadding } from '../scalars/text.js';
import { intervalDuration } from '../time/interval.js';
import { compareText } from './compare-text.js';
import { type DataType, type Field, UNTYPED } from './data-type.js';
import { elementTypeOf } from './resolution.js';
import {
  type Int64,
  type Interval,
  isValueArray,
  type ObjectReference,
  type TimeTz,
  type Value,
  type ValueArray,
  type ValueObject,
} from './value.js';

/** Negative, zero or positive. Neither value is NULL. */
export type Comparator = (left: Value, right: Value) => number;
export type EqualityKey = string | number | bigint | boolean;
type KeyFunction = (value: Value) => EqualityKey;

/** Order and equality are defined together, because they must agree. */
interface Order<Of = Value> {
  readonly compare: (left: Of, right: Of) => number;
  readonly key?: (value: Of) => EqualityKey;
}

/** A total order of the type's values other than NULL. */
export function comparatorFor(type: DataType): Comparator {
  return orderOf(type).compare;
}

/**
 * Makes keys for a Map, equal exactly when the comparator gives 0. Undefined if the values
 * themselves serve. The function is not for NULL.
 */
export function equalityKeyFor(type: DataType): KeyFunction | undefined {
  return orderOf(type).key;
}

/** NaN equals itself and is above all else; -0 equals 0. */
export function compareNumbers(left: Int64, right: Int64): number {
  if (left < right) return -1;
  if (left > right) return 1;
  return Number(left !== left) - Number(right !== right);
}

/** The caller vouches that the values are of the type that the order is for. */
function order<Of>(compare: Order<Of>['compare'], key?: Order<Of>['key']): Order {
  return { compare, key } as Order;
}

function byNumber<Of>(key: (value: Of) => Int64): Order<Of> {
  return { compare: (left, right) => compareNumbers(key(left), key(right)), key };
}

function byText<Of>(key: (value: Of) => string): Order<Of> {
  return { compare: (left, right) => compareText(key(left), key(right)), key };
}

function orderOf(type: DataType): Order {
  switch (type.kind) {
    case 'untyped':
      return UNTYPED_ORDER;
    case 'boolean':
    case 'byte':
    case 'smallint':
    case 'integer':
      return order((left: number, right: number) => left - right);
    case 'bigint':
    case 'real':
    case 'double':
    case 'timestamp':
    case 'timestamptz':
    case 'date':
      return order(compareNumbers);
    case 'numeric':
      return order(compareNumeric, trimNumeric);
    case 'text':
    case 'json':
    case 'uuid':
    case 'bit':
      return order(compareText);
    case 'character':
      return byText(trimPadding) as Order;
    case 'ip':
      return order(compareIp);
    case 'interval':
      return byNumber<Interval>(intervalDuration) as Order;
    case 'timetz':
      return order(compareTimes, (time) => time.join());
    case 'regproc':
    case 'regclass':
    case 'regtype':
    case 'regnamespace':
      return order(compareReferences, ([oid, name]) => oid || name);
    case 'geo_shape':
      return byText(shapeKey) as Order;
    case 'array':
    case 'geo_point':
    case 'float_vector':
    case 'oidvector':
      return listOrder([], orderOf(elementTypeOf(type)!)) as Order;
    case 'record':
      return listOrder(
        type.fields.map((field) => orderOf(field.type)),
        orderOf(UNTYPED),
      ) as Order;
    case 'object':
      return objectOrder(type.fields) as Order;
  }
}

/** By the instant, and then by the zone, as in PostgreSQL. */
function compareTimes([left, leftOffset]: TimeTz, [right, rightOffset]: TimeTz): number {
  return left - right - (leftOffset - rightOffset) * 1e6 || rightOffset - leftOffset;
}

/** A reference that was not looked up has the OID 0, and only its name to go by. */
function compareReferences(left: ObjectReference, right: ObjectReference): number {
  return left[0] - right[0] || (left[0] === 0 ? compareText(left[1], right[1]) : 0);
}

function compareNullsLast({ compare }: Order, left: Value, right: Value): number {
  if (left === null || right === null) return Number(left === null) - Number(right === null);
  return compare(left, right);
}

/** A key as text that cannot run into its neighbours. */
function keyPart({ key }: Order, value: Value): string {
  if (value === null) return '';
  const part = key ? key(value) : (value as EqualityKey);
  return typeof part === 'string' ? `${part.length}:${part}` : String(part);
}

function listOrder(leading: readonly Order[], rest: Order): Required<Order<ValueArray>> {
  return {
    compare(left, right) {
      const shorter = Math.min(left.length, right.length);
      for (let at = 0; at < shorter; at++) {
        const result = compareNullsLast(leading[at] ?? rest, left[at] as Value, right[at] as Value);
        if (result !== 0) return result;
      }
      return left.length - right.length;
    },
    key: (list) => list.map((element, at) => `${keyPart(leading[at] ?? rest, element)},`).join(''),
  };
}

/** As the lists of their keys and values, sorted by key. A missing key differs from a NULL. */
function objectOrder(fields: readonly Field[]): Required<Order<ValueObject>> {
  const known = new Map(fields.map(({ name, type }) => [name, orderOf(type)]));
  const orderAt = (name: string): Order => known.get(name) ?? UNTYPED_ORDER;
  const namesOf = (object: ValueObject): string[] => Object.keys(object).sort(compareText);
  return {
    compare(left, right) {
      const [leftNames, rightNames] = [namesOf(left), namesOf(right)];
      for (let at = 0; at < leftNames.length && at < rightNames.length; at++) {
        const name = leftNames[at]!;
        const result =
          compareText(name, rightNames[at]!) ||
          compareNullsLast(orderAt(name), left[name] ?? null, right[name] ?? null);
        if (result !== 0) return result;
      }
      return leftNames.length - rightNames.length;
    },
    key: (object) =>
      namesOf(object)
        .map((name) => `${name.length}:${name}${keyPart(orderAt(name), object[name] ?? null)},`)
        .join(''),
  };
}

/** Booleans come first, then numbers, text, arrays and objects. */
function rankOf(value: Value): number {
  if (typeof value === 'boolean') return 0;
  if (typeof value === 'number' || typeof value === 'bigint') return 1;
  if (typeof value === 'string') return 2;
  return isValueArray(value) ? 3 : 4;
}

const UNTYPED_ORDER: Order = {
  compare(left, right) {
    const rank = rankOf(left);
    return rank - rankOf(right) || ORDERS_BY_RANK[rank]!.compare(left, right);
  },
  key(value) {
    if (typeof value === 'boolean' || typeof value === 'bigint') return value;
    if (typeof value === 'number') {
      if (Number.isNaN(value)) return 'NaN';
      return Number.isInteger(value) && !Number.isSafeInteger(value) ? BigInt(value) : value;
    }
    const rank = rankOf(value);
    return `${rank}${String(ORDERS_BY_RANK[rank]!.key?.(value) ?? (value as string))}`;
  },
};

const ORDERS_BY_RANK: readonly Order[] = [
  orderOf({ kind: 'boolean' }),
  order(compareNumbers),
  order(compareText),
  listOrder([], UNTYPED_ORDER) as Order,
  objectOrder([]) as Order,
];
