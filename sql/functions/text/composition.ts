import { INTEGER, SqlError, TEXT } from '../../../values/index.js';
import { scalar, type ScalarFunction } from '../definition.js';
import { characterCount, offsetAfter } from './code-points.js';
import { appendText, checkTextLength } from './text-limit.js';

const MAX_PADDED_LENGTH = 50_000;

/** Leaves out NULLs. */
export function joinText(separator: string, parts: readonly (string | null)[]): string {
  let joined: string | undefined;
  for (const part of parts) {
    if (part !== null) joined = joined === undefined ? part : appendText(joined, separator + part);
  }
  return joined ?? '';
}

function repeat(text: string, count: number): string {
  checkTextLength(text.length * count);
  return text.repeat(Math.max(count, 0));
}

function replace(text: string, from: string, to: string): string {
  if (from === '') return text;
  let result = '';
  let start = 0;
  for (let found = text.indexOf(from); found >= 0; found = text.indexOf(from, start)) {
    result = appendText(result, text.slice(start, found) + to);
    start = found + from.length;
  }
  return start === 0 ? text : appendText(result, text.slice(start));
}

function overlay(text: string, part: string, from: number, length = characterCount(part)): string {
  if (from < 1) {
    throw new SqlError('invalidArgument', `OVERLAY counts its positions from 1, not ${from}`);
  }
  const before = text.slice(0, offsetAfter(text, 0, from - 1));
  return appendText(before + part, text.slice(offsetAfter(text, 0, from - 1 + length)));
}

function translator(from: string, to: string): (text: string) => string {
  const replacements = Array.from(to);
  const table = new Map<string, string>();
  for (const [index, character] of Array.from(from).entries()) {
    if (!table.has(character)) table.set(character, replacements[index] ?? '');
  }
  return (text) => {
    let result = '';
    for (const character of text) result += table.get(character) ?? character;
    return result;
  };
}

function padder(name: string, side: 'start' | 'end'): ScalarFunction {
  const run = (text: string, length: number, fill = ' '): string => {
    if (length > MAX_PADDED_LENGTH) {
      throw new SqlError(
        'limitExceeded',
        `${name} pads to at most ${MAX_PADDED_LENGTH} characters, not ${length}`,
      );
    }
    const missing = length - characterCount(text);
    if (missing <= 0 || fill === '') return text.slice(0, offsetAfter(text, 0, length));
    const filler = fill.repeat(Math.ceil(missing / characterCount(fill)));
    const padding = filler.slice(0, offsetAfter(filler, 0, missing));
    return side === 'start' ? padding + text : text + padding;
  };
  return scalar(name, `Cuts text to a length, or fills it up at its ${side}.`, [
    { parameters: [TEXT, INTEGER], optional: [TEXT], returns: TEXT, run },
  ]);
}

export const compositionFunctions = [
  scalar('||', 'Joins two texts, and gives NULL if either is NULL.', [
    { parameters: [TEXT, TEXT], returns: TEXT, run: appendText },
  ]),
  scalar('concat', 'Joins texts, leaving out NULLs.', [
    {
      parameters: [TEXT],
      rest: TEXT,
      returns: TEXT,
      acceptsNulls: true,
      run: (...parts: (string | null)[]) => joinText('', parts),
    },
  ]),
  scalar('concat_ws', 'Joins texts with the first argument between them, leaving out NULLs.', [
    {
      parameters: [TEXT],
      rest: TEXT,
      returns: TEXT,
      acceptsNulls: true,
      run: (separator: string | null, ...parts: (string | null)[]) =>
        separator === null ? null : joinText(separator, parts),
    },
  ]),
  scalar('repeat', 'The text a number of times.', [
    { parameters: [TEXT, INTEGER], returns: TEXT, run: repeat },
  ]),
  scalar('replace', 'Replaces each occurrence of the second text with the third.', [
    { parameters: [TEXT, TEXT, TEXT], returns: TEXT, run: replace },
  ]),
  scalar('overlay', 'Puts the second text in place of the characters from a position on.', [
    { parameters: [TEXT, TEXT, INTEGER], optional: [INTEGER], returns: TEXT, run: overlay },
  ]),
  scalar(
    'translate',
    'Replaces each character of the second text with its counterpart in the third, or removes it.',
    [
      {
        parameters: [TEXT, TEXT, TEXT],
        returns: TEXT,
        bind: ({ constants: [, fixedFrom, fixedTo] }) =>
          typeof fixedFrom === 'string' && typeof fixedTo === 'string'
            ? translator(fixedFrom, fixedTo)
            : (text: string, from: string, to: string) => translator(from, to)(text),
      },
    ],
  ),
  padder('lpad', 'start'),
  padder('rpad', 'end'),
];
