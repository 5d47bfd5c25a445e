import {
  arrayOf,
  type DataType,
  elementTypeOf,
  INTEGER,
  SqlError,
  typeName,
  type Value,
  type ValueArray,
} from '../../../values/index.js';
import { type CallShape, scalar, type ScalarOverload } from '../definition.js';
import { checkArrayLength } from './array-limit.js';

export type NullableArray = ValueArray | null;

function concatenate(first: NullableArray, second: NullableArray): NullableArray {
  if (first === null || second === null) return first ?? second;
  checkArrayLength(first.length + second.length);
  return first.concat(second);
}

function checkPosition(position: number | null): asserts position is number {
  if (position !== null && position >= 1) return;
  throw new SqlError('invalidArgument', `Array positions count from 1, not ${position ?? 'NULL'}`);
}

function setElements(
  array: NullableArray,
  positions: readonly (number | null)[] | null,
  values: NullableArray,
): NullableArray {
  if (array === null || (positions === null && values === null)) return array;
  if (!positions || positions.length !== values?.length) {
    throw new SqlError('invalidArgument', 'array_set needs as many values as positions');
  }
  const copy = [...array];
  for (const [index, position] of positions.entries()) {
    checkPosition(position);
    checkArrayLength(position);
    while (copy.length < position) copy.push(null);
    copy[position - 1] = values[index] ?? null;
  }
  return copy;
}

function slice(array: NullableArray, from: number | null, to: number | null): ValueArray {
  if (array === null || array.length === 0) return [];
  const [first, last] = [from ?? 1, to ?? array.length];
  checkPosition(first);
  checkPosition(last);
  return array.slice(first - 1, last);
}

function innerArrayType({ types: [type] }: CallShape): DataType {
  const element = elementTypeOf(type!)!;
  if (element.kind === 'array') return element;
  if (element.kind === 'untyped') return type!;
  throw new SqlError(
    'unknownFunction',
    `array_unnest needs an array of arrays, not a value of type ${typeName(type!)}`,
  );
}

function unnest(arrays: ValueArray): ValueArray {
  return arrays.flatMap((inner) => inner ?? []);
}

function givingArray(
  parameters: ScalarOverload['parameters'],
  run: (...args: never[]) => NullableArray,
): ScalarOverload {
  return { parameters, returns: 'T[]', acceptsNulls: true, run };
}

const CONCATENATION = givingArray(['T[]', 'T[]'], concatenate);

export const arrayEditingFunctions = [
  scalar('||', 'Joins two arrays, or an array and an element, leaving out a NULL operand.', [
    CONCATENATION,
    givingArray(['T[]', 'T'], (array: NullableArray, element: Value) =>
      concatenate(array, element === null ? [] : [element]),
    ),
    givingArray(['T', 'T[]'], (element: Value, array: NullableArray) =>
      concatenate(element === null ? [] : [element], array),
    ),
  ]),
  scalar('array_cat', 'Joins two arrays.', [CONCATENATION], { aliases: ['concat'] }),
  scalar('array_append', 'Adds an element, which may be NULL, at the end.', [
    givingArray(['T[]', 'T'], (array: NullableArray, element: Value) =>
      concatenate(array, [element]),
    ),
  ]),
  scalar('array_prepend', 'Adds an element, which may be NULL, at the start.', [
    givingArray(['T', 'T[]'], (element: Value, array: NullableArray) =>
      concatenate([element], array),
    ),
  ]),
  scalar('array_set', 'Sets the element at one position or several, and fills gaps with NULL.', [
    givingArray(
      ['T[]', INTEGER, 'T'],
      (array: NullableArray, position: number | null, value: Value) =>
        position === null ? null : setElements(array, [position], [value]),
    ),
    givingArray(['T[]', arrayOf(INTEGER), 'T[]'], setElements),
  ]),
  scalar('array_slice', 'The elements from one position to another, where NULL is an open end.', [
    givingArray(['T[]', INTEGER, INTEGER], slice),
  ]),
  scalar('array_unnest', 'Joins the arrays in an array, leaving out those that are NULL.', [
    { parameters: ['any[]'], returns: innerArrayType, run: unnest },
  ]),
];
