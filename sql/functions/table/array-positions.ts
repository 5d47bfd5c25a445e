import {
  BOOLEAN,
  elementTypeOf,
  INTEGER,
  isValueArray,
  SqlError,
  type Value,
  type ValueArray,
} from '../../../values/index.js';
import { tableFunction } from '../definition.js';

function lengthOfDimension(array: ValueArray, dimension: number): number {
  if (dimension < 1) {
    throw new SqlError('invalidArgument', `Dimensions count from 1, not ${dimension}`);
  }
  if (dimension === 1) return array.length;
  const [first, ...others] = array.filter(isValueArray);
  if (!first) return 0;
  if (others.some((inner) => inner.length !== first.length)) {
    throw new SqlError(
      'invalidArgument',
      'generate_subscripts needs the arrays of one dimension to have the same length',
    );
  }
  return lengthOfDimension(first, dimension - 1);
}

function* positions(
  array: ValueArray | null,
  dimension: number | null,
  reverse?: boolean | null,
): Iterable<[number]> {
  if (array === null || dimension === null) return;
  const length = lengthOfDimension(array, dimension);
  for (let index = 0; index < length; index++) yield [reverse ? length - index : index + 1];
}

export const arrayPositionFunctions = [
  tableFunction('generate_subscripts', 'The positions of a dimension, in reverse if asked.', [
    {
      parameters: ['any[]', INTEGER],
      optional: [BOOLEAN],
      acceptsNulls: true,
      columns: () => [{ name: 'generate_subscripts', type: INTEGER }],
      bind: () => positions,
    },
  ]),
  tableFunction('_pg_expandarray', 'Each element `x` of an array, with its position `n`.', [
    {
      parameters: ['any[]'],
      columns: ({ types }) => [
        { name: 'x', type: elementTypeOf(types[0]!)! },
        { name: 'n', type: INTEGER },
      ],
      bind: () => (array: ValueArray) => array.map((element, at): Value[] => [element, at + 1]),
    },
  ]),
];
