// What Lucene adds to the usual syntax: `@` is any text and `#` none, `"..."` is literal, `<1-12>` a
// number in a range, `a&b` matches what both do, and `~a` what `a` does not.
import { literal } from './character-sets.js';
import { checkPatternLength, invalidPattern } from './java-syntax.js';
import { Regex } from './regex.js';

export type TextTest = (text: string) => boolean;

const TOKEN = /\\.|\[\^?\]?(?:\[:[a-z]+:\]|\\.|[^\]\\])*\]?|"[^"]*"|<\d{1,15}-\d{1,15}>|./gsu;
/** In a pattern with `&` or `~`, whose parts are compiled one by one. */
const MAX_PARTS = 32;

/** The numerals from `low` to `high`, which have the same number of digits. */
function numeralsBetween(low: string, high: string): string {
  if (low === high) return low;
  const [first, last] = [Number(low[0]), Number(high[0])];
  const [lowRest, highRest] = [low.slice(1), high.slice(1)];
  if (first === last) return `${first}${numeralsBetween(lowRest, highRest)}`;
  const [zeros, nines] = ['0'.repeat(lowRest.length), '9'.repeat(lowRest.length)];
  const anyRest = `[0-9]{${lowRest.length}}`;
  if (lowRest === zeros && highRest === nines) return `[${first}-${last}]${anyRest}`;
  const middle = last - first > 1 ? `|[${first + 1}-${last - 1}]${anyRest}` : '';
  return `(?:${first}${numeralsBetween(lowRest, nines)}${middle}|${last}${numeralsBetween(zeros, highRest)})`;
}

/** Bounds of one width ask for that width. Otherwise any number of zeros may lead. */
function numberRange(first: string, second: string): string {
  const [low, high] = [first, second].sort((a, b) => Number(a) - Number(b)) as [string, string];
  if (low.length === high.length) return numeralsBetween(low, high);
  const [least, most] = [`${Number(low)}`, `${Number(high)}`];
  const widths = Array.from({ length: most.length - least.length + 1 }, (_, index) => {
    const width = least.length + index;
    const from = index === 0 ? least : '1'.padEnd(width, '0');
    return numeralsBetween(from, width === most.length ? most : '9'.repeat(width));
  });
  return `0*(?:${widths.join('|')})`;
}

function toJava(token: string): string {
  if (token === '@') return '(?:.*)';
  if (token === '#') return String.raw`[^\d\D]`;
  if (token.length === 1) return token;
  if (token.startsWith('"')) return `(?:${literal(token.slice(1, -1))})`;
  if (!token.startsWith('<')) return token;
  return `(?:${numberRange(...(token.slice(1, -1).split('-') as [string, string]))})`;
}

/** The parts between the separators that stand outside all parentheses. */
function splitAt(tokens: readonly string[], separator: string): string[][] {
  const parts: string[][] = [[]];
  let depth = 0;
  for (const token of tokens) {
    depth += Number(token === '(') - Number(token === ')');
    if (depth === 0 && token === separator) parts.push([]);
    else parts.at(-1)!.push(token);
  }
  return parts;
}

function isOneGroup(tokens: readonly string[]): boolean {
  return tokens[0] === '(' && tokens.at(-1) === ')' && splitAt(tokens, ')').length === 2;
}

/** Tests whether a whole text matches. */
export function lucenePatternTest(pattern: string): TextTest {
  let partCount = 0;
  function testOf(tokens: readonly string[]): TextTest {
    if (++partCount > MAX_PARTS) throw invalidPattern(pattern, 'it has too many parts for & and ~');
    if (!tokens.includes('&') && !tokens.includes('~')) {
      const regex = new Regex(tokens.map(toJava).join(''), 's', true);
      return (text) => regex.test(text);
    }
    for (const separator of ['|', '&']) {
      const parts = splitAt(tokens, separator);
      if (parts.length === 1) continue;
      const tests = parts.map(testOf);
      const method = separator === '|' ? 'some' : 'every';
      return (text) => tests[method]((test) => test(text));
    }
    if (isOneGroup(tokens)) return testOf(tokens.slice(1, -1));
    const operand = tokens.slice(1);
    if (tokens[0] === '~' && (operand.length === 1 || isOneGroup(operand))) {
      const test = testOf(operand);
      return (text) => !test(text);
    }
    throw invalidPattern(pattern, '& and ~ must apply to the whole text; \\& and \\~ are literal');
  }
  checkPatternLength(pattern);
  return testOf(pattern.match(TOKEN) ?? []);
}
