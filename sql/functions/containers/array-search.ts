// These functions take NULL for an ordinary element, which equals another NULL.
import {
  BOOLEAN,
  elementTypeOf,
  equalityKeyFor,
  INTEGER,
  type Value,
  type ValueArray,
} from '../../../values/index.js';
import { type CallShape, scalar, type ScalarOverload } from '../definition.js';
import type { NullableArray } from './array-editing.js';

type KeyOf = (element: Value) => unknown;

/** Gives keys that a Set takes for the same if the first argument's elements are equal. */
function elementKeys({ types }: CallShape): KeyOf {
  const keyOf = equalityKeyFor(elementTypeOf(types[0]!)!);
  return keyOf ? (element) => (element === null ? null : keyOf(element)) : (element) => element;
}

/** Makes the test for being an element of the second argument, only once if that is a constant. */
function membership(call: CallShape): (array: NullableArray) => (element: Value) => boolean {
  const keyOf = elementKeys(call);
  const testFor = (array: NullableArray): ((element: Value) => boolean) => {
    const keys = new Set(array?.map(keyOf));
    return (element) => keys.has(keyOf(element));
  };
  const fixed = call.constants[1] as NullableArray | undefined;
  if (fixed === undefined) return testFor;
  const test = testFor(fixed);
  return () => test;
}

function bindUnique(call: CallShape): (...arrays: NullableArray[]) => ValueArray {
  const keyOf = elementKeys(call);
  return (...arrays) => {
    const seen = new Set<unknown>();
    const isNew = (element: Value): boolean => seen.size < seen.add(keyOf(element)).size;
    return arrays.flatMap((array) => array?.filter(isNew) ?? []);
  };
}

function bindPosition(call: CallShape) {
  const keyOf = elementKeys(call);
  return (array: NullableArray, wanted: Value, from?: number | null): number | null => {
    const start = (from ?? 1) - 1;
    if (array === null || start < 0) return null;
    const wantedKey = keyOf(wanted);
    for (let index = start; index < array.length; index++) {
      const key = keyOf(array[index] ?? null);
      // The first test is for 0 and -0, and the second for NaN.
      if (key === wantedKey || Object.is(key, wantedKey)) return index + 1;
    }
    return null;
  };
}

const OVERLAP: ScalarOverload = {
  parameters: ['T[]', 'T[]'],
  returns: BOOLEAN,
  bind(site) {
    const isIn = membership(site);
    return (first: ValueArray, second: ValueArray) => first.some(isIn(second));
  },
};

export const arraySearchFunctions = [
  scalar('array_overlap', 'Whether two arrays have an element in common.', [OVERLAP], {
    aliases: ['&&'],
  }),
  scalar('array_difference', 'The elements of the first array that are not in the second.', [
    {
      parameters: ['T[]', 'T[]'],
      returns: 'T[]',
      acceptsNulls: true,
      bind(site) {
        const isIn = membership(site);
        return (first: NullableArray, second: NullableArray) => {
          const isRemoved = isIn(second);
          return first?.filter((element) => !isRemoved(element)) ?? null;
        };
      },
    },
  ]),
  scalar('array_unique', 'The distinct elements of one array or two, in order of appearance.', [
    {
      parameters: ['T[]'],
      optional: ['T[]'],
      returns: 'T[]',
      acceptsNulls: true,
      bind: bindUnique,
    },
  ]),
  scalar('array_position', 'The position of the first equal element, from a start on, or NULL.', [
    {
      parameters: ['T[]', 'T'],
      optional: [INTEGER],
      returns: INTEGER,
      acceptsNulls: true,
      bind: bindPosition,
    },
  ]),
];
