import { invalidValue } from '../scalars/value-errors.js';
import { descend } from '../types/nesting.js';
import type { Value } from '../types/value.js';

/**
 * Reads PostgreSQL's text form of an array, {a, "b c", NULL, {d}}, as nested arrays of text and
 * NULL. Errors name `type`.
 */
export function parseArrayLiteral(text: string, type = 'array'): Value[] {
  let at = 0;

  function fail(expected: string): never {
    throw invalidValue(text, type, `expected ${expected} at character ${at + 1}`);
  }

  function skip(symbol: string): boolean {
    while (isSpace(text.charAt(at))) at++;
    if (text.charAt(at) !== symbol) return false;
    at += symbol.length;
    return true;
  }

  function list(depth: number): Value[] {
    const elements: Value[] = [];
    if (skip('}')) return elements;
    do elements.push(skip('{') ? list(descend(depth)) : skip('"') ? quoted() : bare());
    while (skip(','));
    return skip('}') ? elements : fail("',' or '}'");
  }

  /** Up to one of `ends` that has no backslash before it. */
  function raw(ends: string): string {
    const start = at;
    while (at < text.length && !ends.includes(text[at]!)) at += text[at] === '\\' ? 2 : 1;
    return text.slice(start, at);
  }

  function quoted(): string {
    const element = unescape(raw('"'));
    return skip('"') ? element : fail('a closing quote');
  }

  function bare(): Value {
    const written = raw(',{}"');
    let end = written.length;
    while (isSpace(written.charAt(end - 1)) && written[end - 2] !== '\\') end--;
    const element = written.slice(0, end);
    if (element === '') fail('an element');
    return /^null$/i.test(element) ? null : unescape(element);
  }

  const elements = skip('{') ? list(1) : fail("'{'");
  return skip('') ? elements : fail('the end');
}

function isSpace(character: string): boolean {
  return character === ' ' || (character >= '\t' && character <= '\r');
}

function unescape(text: string): string {
  return text.replace(/\\(.)/gs, '$1');
}
