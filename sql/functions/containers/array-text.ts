import { arrayOf, converter, elementTypeOf, TEXT, type ValueArray } from '../../../values/index.js';
import { type CallShape, scalar } from '../definition.js';
import { joinText } from '../text/composition.js';
import type { NullableArray } from './array-editing.js';
import { checkArrayLength, MAX_ARRAY_LENGTH } from './array-limit.js';

type NullableText = string | null;

function bindJoin({ types }: CallShape) {
  const toText = converter(elementTypeOf(types[0]!)!, TEXT, 'explicit');
  return (array: NullableArray, separator: NullableText, nullText: NullableText = null) => {
    if (array === null || separator === null) return null;
    return joinText(
      separator,
      array.map((element) => (toText(element) as NullableText) ?? nullText),
    );
  };
}

function partsOf(text: string, separator: NullableText): string[] {
  if (text === '') return [];
  if (separator === null) {
    checkArrayLength(text.length);
    return Array.from(text);
  }
  const parts = separator === '' ? [text] : text.split(separator, MAX_ARRAY_LENGTH + 1);
  checkArrayLength(parts.length);
  return parts;
}

function split(
  text: NullableText,
  separator: NullableText,
  nullText: NullableText = null,
): ValueArray | null {
  if (text === null) return null;
  const parts = partsOf(text, separator);
  return nullText === null ? parts : parts.map((part) => (part === nullText ? null : part));
}

export const arrayTextFunctions = [
  scalar(
    'array_to_string',
    'Joins the elements with a separator, leaving out NULLs unless a text is given for them.',
    [
      {
        parameters: ['any[]', TEXT],
        optional: [TEXT],
        returns: TEXT,
        acceptsNulls: true,
        bind: bindJoin,
      },
    ],
  ),
  scalar(
    'string_to_array',
    'Splits text at a separator, or into characters for NULL; parts equal to a third text are NULL.',
    [
      {
        parameters: [TEXT, TEXT],
        optional: [TEXT],
        returns: arrayOf(TEXT),
        acceptsNulls: true,
        run: split,
      },
    ],
  ),
];
