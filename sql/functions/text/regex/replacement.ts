import { describeValue, SqlError } from '../../../../values/index.js';
import { appendText } from '../text-limit.js';
import type { Regex } from './regex.js';

/** Literal text, and the numbers of groups. */
export type Replacement = readonly (string | number)[];

const PIECE = /[^\\$]+|\\(.)|\$(\d+)|\$\{(\w+)\}|./gsu;

/** `$1` and `${name}` stand for groups, and a backslash makes the next character literal. */
export function parseReplacement(text: string, regex: Regex): Replacement {
  const invalid = (reason: string): SqlError =>
    new SqlError('invalidArgument', `Invalid replacement '${describeValue(text)}': ${reason}`);
  return Array.from(text.matchAll(PIECE)).flatMap(([piece, escaped, digits, name]) => {
    if (piece === '$' || piece === '\\') throw invalid(`write \\${piece} for a literal ${piece}`);
    if (!piece.startsWith('$')) return [escaped ?? piece];
    // Digits belong to the number only while there is such a group.
    let length = 1;
    while (digits?.[length] && Number(digits.slice(0, length + 1)) <= regex.groupCount) length++;
    const group = digits ? Number(digits.slice(0, length)) : regex.groupNames.get(name!);
    if (group === undefined || group > regex.groupCount)
      throw invalid(`there is no group ${piece}`);
    return [group, digits?.slice(length) ?? ''];
  });
}

export function replaceMatches(
  text: string,
  regex: Regex,
  replacement: Replacement,
  all: boolean,
): string {
  const search = regex.search(text);
  if (!search.find()) return text;
  let result = '';
  let copied = 0;
  do {
    result += text.slice(copied, search.start());
    for (const piece of replacement) {
      result = appendText(result, typeof piece === 'string' ? piece : (search.group(piece) ?? ''));
    }
    copied = search.end();
  } while (all && search.find());
  return appendText(result, text.slice(copied));
}
