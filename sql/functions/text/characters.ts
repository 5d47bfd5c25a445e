import { INTEGER, SqlError, TEXT } from '../../../values/index.js';
import { scalar, type ScalarFunction } from '../definition.js';
import { characterCount } from './code-points.js';

const MAX_CODE_POINT = 0x10ffff;
const WORD = /\P{Z}+/gu;

export function characterOf(code: number): string {
  if (code <= 0 || code > MAX_CODE_POINT || (code >= 0xd800 && code <= 0xdfff)) {
    throw new SqlError('invalidArgument', `${code} is not the code point of a valid character`);
  }
  return String.fromCodePoint(code);
}

function capitalize(word: string): string {
  const first = String.fromCodePoint(word.codePointAt(0)!);
  const capital = first.toUpperCase();
  // The capital of ß is two letters, which only suits a word that is all capitals.
  return (capital.length > first.length ? first : capital) + word.slice(first.length).toLowerCase();
}

export function textToText(
  name: string,
  description: string,
  run: (text: string) => string,
): ScalarFunction {
  return scalar(name, description, [{ parameters: [TEXT], returns: TEXT, run }]);
}

export const characterFunctions = [
  scalar(
    'length',
    'The number of characters.',
    [{ parameters: [TEXT], returns: INTEGER, run: characterCount }],
    { aliases: ['char_length', 'character_length'] },
  ),
  scalar('octet_length', 'The number of bytes in UTF-8.', [
    { parameters: [TEXT], returns: INTEGER, run: (text: string) => Buffer.byteLength(text) },
  ]),
  scalar('bit_length', 'The number of bits in UTF-8.', [
    { parameters: [TEXT], returns: INTEGER, run: (text: string) => 8 * Buffer.byteLength(text) },
  ]),
  scalar('ascii', 'The code point of the first character, or 0 for empty text.', [
    { parameters: [TEXT], returns: INTEGER, run: (text: string) => text.codePointAt(0) ?? 0 },
  ]),
  scalar('chr', 'The character with a code point.', [
    { parameters: [INTEGER], returns: TEXT, run: characterOf },
  ]),
  textToText('lower', 'The text in lower case.', (text) => text.toLowerCase()),
  textToText('upper', 'The text in upper case.', (text) => text.toUpperCase()),
  textToText(
    'initcap',
    'Starts each word between spaces with a capital, and puts the rest in lower case.',
    (text) => text.replace(WORD, capitalize),
  ),
  textToText('reverse', 'The characters in reverse order.', (text) =>
    Array.from(text).reverse().join(''),
  ),
];
