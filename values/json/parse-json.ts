import { SqlError } from '../errors.js';
import { descend } from '../types/nesting.js';
import { narrowInteger, type Value } from '../types/value.js';

/**
 * The start of a number that a double may not hold: nine whole digits in sixteen characters, or
 * eighteen significant digits. Programs print doubles with up to seventeen, and those stay fast.
 */
const LONG_NUMBER = /-?(?:[1-9]\d{8}[\d.]{7}|[1-9][\d.]{18}|0\.0*[1-9]\d{17})/y;
const SHORTEST_LONG_NUMBER = 16;
const MAX_NUMBER_LENGTH = 1000;

const QUOTE = 0x22;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const NINE = 0x39;
const BACKSLASH = 0x5c;
const OPEN_BRACE = 0x7b;
const CLOSE_BRACE = 0x7d;

/**
 * Parses JSON and keeps integers exact: one past 2^53 is a bigint.
 *
 * A decimal with more digits than a double holds is a string of those digits, which converts to
 * NUMERIC without loss and to every other number type. That goes for arguments and columns, that
 * is, for numbers inside at most `exactLevels` objects. Deeper ones may end up where no type turns
 * them back into numbers, so they are rounded.
 *
 * The result is input, not yet a value of any type: its objects have prototypes (`__proto__` is an
 * own key), its text may have lone surrogates, and it may be nested to any depth. A `converter`
 * from untyped sees to all three.
 */
export function parseJson(text: string, exactLevels = 1): Value {
  const parsed = parseNatively(text);
  if (!mayHaveLongNumber(text)) return parsed;
  const quoted = quoteLongNumbers(text, exactLevels);
  return quoted.length === text.length ? parsed : restore(parsed, parseNatively(quoted), 0);
}

function parseNatively(text: string): Value {
  try {
    return JSON.parse(text) as Value;
  } catch (cause) {
    throw new SqlError('invalidCast', `Invalid JSON: ${(cause as Error).message}`, { cause });
  }
}

function isLongNumberAt(text: string, start: number): boolean {
  LONG_NUMBER.lastIndex = start;
  return LONG_NUMBER.test(text);
}

function isDigitOrPoint(code: number): boolean {
  return (code >= ZERO && code <= NINE) || code === POINT;
}

/** Looks at every sixteenth character, and around those that could be part of a number. */
function mayHaveLongNumber(text: string): boolean {
  for (let at = SHORTEST_LONG_NUMBER - 1; at < text.length; at += SHORTEST_LONG_NUMBER) {
    if (!isDigitOrPoint(text.charCodeAt(at))) continue;
    let start = at;
    while (start > 0 && isDigitOrPoint(text.charCodeAt(start - 1))) start--;
    while (at < text.length && isDigitOrPoint(text.charCodeAt(at))) at++;
    if (at - start >= SHORTEST_LONG_NUMBER && isLongNumberAt(text, start)) return true;
  }
  return false;
}

/** `text` is valid JSON. */
function quoteLongNumbers(text: string, exactLevels: number): string {
  let result = '';
  let copied = 0;
  let level = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) {
      while (text.charCodeAt(++at) !== QUOTE) if (text.charCodeAt(at) === BACKSLASH) at++;
    } else if (code === OPEN_BRACE) level++;
    else if (code === CLOSE_BRACE) level--;
    else if (code === MINUS || isDigitOrPoint(code)) {
      const start = at;
      while (isInNumber(text.charCodeAt(at + 1))) at++;
      if (at + 1 - start < SHORTEST_LONG_NUMBER || !isLongNumberAt(text, start)) continue;
      const number = text.slice(start, at + 1);
      if (!losesDigits(number, level <= exactLevels)) continue;
      result += `${text.slice(copied, start)}"${number}"`;
      copied = at + 1;
    }
  }
  return result + text.slice(copied);
}

function isInNumber(code: number): boolean {
  return isDigitOrPoint(code) || 'eE+-'.includes(String.fromCharCode(code));
}

function losesDigits(number: string, keepsDecimals: boolean): boolean {
  if (number.length > MAX_NUMBER_LENGTH) {
    throw new SqlError('limitExceeded', `A JSON number has more than ${MAX_NUMBER_LENGTH} digits`);
  }
  if (isInteger(number)) return !Number.isSafeInteger(Number(number));
  return keepsDecimals && significantDigits(number) !== significantDigits(`${Number(number)}`);
}

function isInteger(number: string): boolean {
  return !/[.e]/i.test(number);
}

function significantDigits(number: string): string {
  return number.replace(/e.*|[-.]/gi, '').replace(/^0+|0+$/g, '');
}

/** Where `parsed` has a number and `quoted` a string, the string has the number's digits. */
function restore(parsed: Value, quoted: Value, depth: number): Value {
  if (typeof parsed === 'number' && typeof quoted === 'string') {
    return isInteger(quoted) ? narrowInteger(BigInt(quoted)) : quoted;
  }
  if (typeof parsed !== 'object' || parsed === null) return parsed;
  const inside = descend(depth);
  const [target, source] = [parsed, quoted] as Record<string | number, Value>[];
  for (const key of Array.isArray(parsed) ? parsed.keys() : Object.keys(parsed)) {
    target![key] = restore(target![key] as Value, source![key] as Value, inside);
  }
  return parsed;
}
