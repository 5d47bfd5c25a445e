import { BOOLEAN, INTEGER, SqlError, TEXT } from '../../../values/index.js';
import { scalar, type ScalarFunction } from '../definition.js';
import { offsetAfter, offsetBefore, positionAt } from './code-points.js';

const SPACE = 0x20;

/** A start before the text counts as 1 and, unlike in PostgreSQL, uses up none of the length. */
function substring(text: string, from: number, length?: number): string {
  const start = offsetAfter(text, 0, Math.max(from - 1, 0));
  if (length === undefined) return text.slice(start);
  if (length < 0) {
    throw new SqlError('invalidArgument', `A substring cannot have the negative length ${length}`);
  }
  return text.slice(start, offsetAfter(text, start, length));
}

function left(text: string, count: number): string {
  const end = count < 0 ? offsetBefore(text, text.length, -count) : offsetAfter(text, 0, count);
  return text.slice(0, end);
}

function right(text: string, count: number): string {
  const start = count < 0 ? offsetAfter(text, 0, -count) : offsetBefore(text, text.length, count);
  return text.slice(start);
}

function splitPart(text: string, delimiter: string, position: number): string {
  if (position < 1) {
    throw new SqlError('invalidArgument', `split_part counts its parts from 1, not ${position}`);
  }
  if (delimiter === '') return position === 1 ? text : '';
  let start = 0;
  for (let part = 1; part < position; part++) {
    const found = text.indexOf(delimiter, start);
    if (found < 0) return '';
    start = found + delimiter.length;
  }
  const end = text.indexOf(delimiter, start);
  return text.slice(start, end < 0 ? text.length : end);
}

type CharacterTest = (codePoint: number) => boolean;

const isSpace: CharacterTest = (codePoint) => codePoint === SPACE;

function isOneOf(characters: string): CharacterTest {
  const members = new Set(Array.from(characters, (character) => character.codePointAt(0)));
  return (codePoint) => members.has(codePoint);
}

function trimStart(text: string, removes: CharacterTest): string {
  let start = 0;
  while (start < text.length && removes(text.codePointAt(start)!)) {
    start = offsetAfter(text, start, 1);
  }
  return text.slice(start);
}

function trimEnd(text: string, removes: CharacterTest): string {
  let end = text.length;
  while (end > 0) {
    const last = offsetBefore(text, end, 1);
    if (!removes(text.codePointAt(last)!)) break;
    end = last;
  }
  return text.slice(0, end);
}

function trimBoth(text: string, removes: CharacterTest): string {
  return trimEnd(trimStart(text, removes), removes);
}

function trimmer(name: string, side: string, trim: typeof trimBoth): ScalarFunction {
  return scalar(name, `Removes spaces, or any of the given characters, from ${side}.`, [
    { parameters: [TEXT], returns: TEXT, run: (text: string) => trim(text, isSpace) },
    {
      parameters: [TEXT, TEXT],
      returns: TEXT,
      bind({ constants: [, fixed] }) {
        const removes = typeof fixed === 'string' ? isOneOf(fixed) : undefined;
        return (text: string, characters: string) => trim(text, removes ?? isOneOf(characters));
      },
    },
  ]);
}

export const substringFunctions = [
  scalar(
    'substr',
    'The characters from a position on, or only so many of them.',
    [{ parameters: [TEXT, INTEGER], optional: [INTEGER], returns: TEXT, run: substring }],
    { aliases: ['substring'] },
  ),
  scalar('left', 'The first n characters, or all but the last -n.', [
    { parameters: [TEXT, INTEGER], returns: TEXT, run: left },
  ]),
  scalar('right', 'The last n characters, or all but the first -n.', [
    { parameters: [TEXT, INTEGER], returns: TEXT, run: right },
  ]),
  scalar('split_part', 'The nth of the parts between delimiters, or empty text.', [
    { parameters: [TEXT, TEXT, INTEGER], returns: TEXT, run: splitPart },
  ]),
  scalar('strpos', 'The position at which the second text first occurs in the first, or 0.', [
    {
      parameters: [TEXT, TEXT],
      returns: INTEGER,
      run: (text: string, part: string) => positionAt(text, text.indexOf(part)),
    },
  ]),
  scalar('starts_with', 'Whether the text starts with a prefix.', [
    {
      parameters: [TEXT, TEXT],
      returns: BOOLEAN,
      inline: ([text, prefix]) => `${text!}.startsWith(${prefix!})`,
      run: (text: string, prefix: string) => text.startsWith(prefix),
    },
  ]),
  trimmer('ltrim', 'the start', trimStart),
  trimmer('rtrim', 'the end', trimEnd),
  { ...trimmer('btrim', 'both ends', trimBoth), aliases: ['trim'] },
];
