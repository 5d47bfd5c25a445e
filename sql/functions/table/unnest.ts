import { arrayDepth, innermostType, type Value, type ValueArray } from '../../../values/index.js';
import { tableFunction } from '../definition.js';

function flatten(array: ValueArray | null, depth: number): ValueArray {
  if (array === null) return [];
  return depth <= 1 ? array : array.flatMap((inner) => flatten(inner as ValueArray, depth - 1));
}

export const unnestFunctions = [
  tableFunction('unnest', "A row for each element, with the arrays' elements side by side.", [
    {
      parameters: ['any[]'],
      rest: 'any[]',
      acceptsNulls: true,
      columns: ({ types }) =>
        types.map((type, index) => ({ name: `col${index + 1}`, type: innermostType(type) })),
      bind: ({ types }) =>
        function* (...arrays: (ValueArray | null)[]): Iterable<Value[]> {
          const columns = arrays.map((array, index) => flatten(array, arrayDepth(types[index]!)));
          const rowCount = Math.max(...columns.map((column) => column.length));
          for (let row = 0; row < rowCount; row++)
            yield columns.map((column) => column[row] ?? null);
        },
    },
  ]),
  tableFunction('empty_row', 'One row without columns.', [
    { parameters: [], columns: () => [], bind: () => () => [[]] },
  ]),
];
