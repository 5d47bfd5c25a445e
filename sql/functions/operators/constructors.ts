import { type CallShape, scalar } from '../definition.js';
import { type Field, objectFrom, objectOf, type Value } from '../../../values/index.js';

/** The first argument lists the names, and the others are the values. */
function fieldsOf({ types, constants }: CallShape): Field[] {
  return (constants[0] as string[]).map((name, index) => ({ name, type: types[index + 1]! }));
}

export const constructors = [
  scalar('$array', '`[a, b]`', [
    {
      parameters: [],
      rest: 'T',
      returns: 'T[]',
      acceptsNulls: true,
      run: (...all: Value[]) => all,
    },
  ]),
  scalar('$object', '`{a = 1}`', [
    {
      parameters: ['any[]'],
      rest: 'any',
      returns: (call) => objectOf(fieldsOf(call)),
      acceptsNulls: true,
      run: (names: string[], ...values: Value[]) =>
        objectFrom(names.map((name, index) => [name, values[index] ?? null])),
    },
  ]),
  scalar('$record', 'The row of a table function that has several columns.', [
    {
      parameters: ['any[]'],
      rest: 'any',
      returns: (call) => ({ kind: 'record', fields: fieldsOf(call) }),
      acceptsNulls: true,
      run: (_names: string[], ...values: Value[]) => values,
    },
  ]),
];
