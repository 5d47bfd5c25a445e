import { SqlError } from '../errors.js';
import { descend } from '../types/nesting.js';
import { narrowInteger, type Value } from '../types/value.js';

/**
 * The start of a number that a double may not hold: nine whole digits in sixteen characters, or
 * eighteen significant digits. Programs print doubles with up to seventeen, and those stay fast.
 */
const LONG_NUMBER = /(?<![\d.])(?:[1-9]\d{8}[\d.]{7}|[1-9][\d.]{18}|0\.0*[1-9]\d{17})/;
const LONG_RUN = /[\d.]{16}/;
const MAX_NUMBER_LENGTH = 1000;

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
  if (!LONG_RUN.test(text) || !LONG_NUMBER.test(text)) return parsed;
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

const [QUOTE, BACKSLASH, OPEN_BRACE, CLOSE_BRACE, MINUS, ZERO, NINE] = [
  34, 92, 123, 125, 45, 48, 57,
];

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
    else if (code === MINUS || (code >= ZERO && code <= NINE)) {
      const start = at;
      while (isInNumber(text.charCodeAt(at + 1))) at++;
      if (at - start < 15) continue;
      const number = text.slice(start, at + 1);
      if (!losesDigits(number, level <= exactLevels)) continue;
      result += `${text.slice(copied, start)}"${number}"`;
      copied = at + 1;
    }
  }
  return result + text.slice(copied);
}

/** In valid JSON, a number ends at a comma, a bracket, a brace, a space or the end. */
function isInNumber(code: number): boolean {
  return code > 0x20 && code !== 0x2c && code !== 0x5d && code !== CLOSE_BRACE;
}

function losesDigits(number: string, keepsDecimals: boolean): boolean {
  if (number.length > MAX_NUMBER_LENGTH) {
    throw new SqlError('limitExceeded', `A JSON number has more than ${MAX_NUMBER_LENGTH} digits`);
  }
  if (isInteger(number)) return !Number.isSafeInteger(Number(number));
  if (!keepsDecimals || !LONG_NUMBER.test(number)) return false;
  return significantDigits(number) !== significantDigits(`${Number(number)}`);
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
