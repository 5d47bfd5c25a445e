// SQL counts characters by code point, and JavaScript by UTF-16 unit. An offset is in units.
import { countCodePoints } from '../../../values/index.js';

const LEADING_SURROGATE = /[\ud800-\udbff]/;

/** The test ends at once for Latin-1 text, which the engine stores in one byte a character. */
export function characterCount(text: string): number {
  return LEADING_SURROGATE.test(text) ? countCodePoints(text) : text.length;
}

/** The offset that lies `count` characters after `start`, or the text's end. */
export function offsetAfter(text: string, start: number, count: number): number {
  if (count >= text.length - start) return text.length;
  let offset = start;
  for (let left = count; left > 0 && offset < text.length; left--) {
    offset += (text.charCodeAt(offset) & 0xfc00) === 0xd800 ? 2 : 1;
  }
  return offset;
}

/** The offset that lies `count` characters before `end`, or 0. */
export function offsetBefore(text: string, end: number, count: number): number {
  if (count >= end) return 0;
  let offset = end;
  for (let left = count; left > 0 && offset > 0; left--) {
    offset -= (text.charCodeAt(offset - 1) & 0xfc00) === 0xdc00 ? 2 : 1;
  }
  return offset;
}

/** The position, from 1, of the character at an offset. The offset -1 of a failed search gives 0. */
export function positionAt(text: string, offset: number): number {
  return offset <= 0 ? offset + 1 : characterCount(text.slice(0, offset)) + 1;
}
