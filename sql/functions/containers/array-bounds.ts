import {
  BOOLEAN,
  INTEGER,
  isValueArray,
  type Value,
  type ValueArray,
} from '../../../values/index.js';
import { scalar } from '../definition.js';

/** Arrays of one dimension may differ in length. It is -1 if the dimension has no array. */
function longestIn(value: Value, dimension: number): number {
  if (!isValueArray(value)) return -1;
  if (dimension === 1) return value.length;
  return value.reduce<number>((most, inner) => Math.max(most, longestIn(inner, dimension - 1)), -1);
}

function upperBound(array: ValueArray, dimension: number): number | null {
  const length = array.length > 0 && dimension > 0 ? longestIn(array, dimension) : -1;
  return length < 0 ? null : length;
}

function isFilled(value: Value, dimension: number): boolean {
  if (!isValueArray(value) || value.length === 0) return false;
  return dimension === 1 || value.every((inner) => isFilled(inner, dimension - 1));
}

export const arrayBoundFunctions = [
  scalar(
    'array_length',
    'The length of the longest array in a dimension, or NULL for an empty array.',
    [{ parameters: ['any[]', INTEGER], returns: INTEGER, run: upperBound }],
    { aliases: ['array_upper'] },
  ),
  scalar('array_lower', '1 if every array in a dimension has an element, and otherwise NULL.', [
    {
      parameters: ['any[]', INTEGER],
      returns: INTEGER,
      run: (array: ValueArray, dimension: number) => (isFilled(array, dimension) ? 1 : null),
    },
  ]),
  scalar('null_or_empty', 'Whether an array is NULL or has no elements.', [
    {
      parameters: ['any[]'],
      returns: BOOLEAN,
      acceptsNulls: true,
      run: (array: ValueArray | null) => array === null || array.length === 0,
    },
  ]),
];
