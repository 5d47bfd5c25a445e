import { arrayOf, BOOLEAN, INTEGER, SqlError, TEXT } from '../../../../values/index.js';
import { checkArrayLength } from '../../containers/array-limit.js';
import { scalar, tableFunction } from '../../definition.js';
import { characterCount, offsetAfter, positionAt } from '../code-points.js';
import { type Regex, regexCompiler, type Search } from './regex.js';
import { parseReplacement, type Replacement, replaceMatches } from './replacement.js';

function checkRange(name: string, value: number, least: number, most = Infinity): void {
  if (value >= least && value <= most) return;
  const range = most === Infinity ? `at least ${least}` : `from ${least} to ${most}`;
  throw new SqlError('invalidArgument', `The argument \`${name}\` must be ${range}, not ${value}`);
}

function withoutGlobal(name: string, flags: string): string {
  if (flags.includes('g')) throw new SqlError('invalidArgument', `${name} takes no flag g`);
  return flags;
}

function bindReplace() {
  const compile = regexCompiler();
  let last: { regex: Regex; written: string; replacement: Replacement } | undefined;
  return (
    text: string | null,
    pattern: string | null,
    written: string | null,
    flags?: string | null,
  ) => {
    if (text === null || pattern === null || written === null) return null;
    const regex = compile(pattern, flags ?? '');
    if (last?.regex !== regex || last.written !== written) {
      last = { regex, written, replacement: parseReplacement(written, regex) };
    }
    return replaceMatches(text, regex, last.replacement, flags?.includes('g') ?? false);
  };
}

function bindCount() {
  const compile = regexCompiler();
  return (text: string, pattern: string, start?: number, flags = ''): number => {
    const regex = compile(pattern, withoutGlobal('regexp_count', flags));
    checkRange('start', start ?? 1, 1);
    const rest = text.slice(offsetAfter(text, 0, (start ?? 1) - 1));
    if (start !== undefined && rest === '') return 0;
    const search = regex.search(rest);
    let count = 0;
    while (search.find()) count++;
    return count;
  };
}

type PositionOptions = [start?: number, n?: number, end?: number, flags?: string, group?: number];

function bindPosition() {
  const compile = regexCompiler();
  return (text: string, pattern: string, ...options: PositionOptions): number => {
    const [start = 1, n = 1, end = 0, flags = '', group = 0] = options;
    checkRange('start', start, 1);
    checkRange('N', n, 1);
    checkRange('endoption', end, 0, 1);
    checkRange('subexpr', group, 0);
    const regex = compile(pattern, flags);
    if (group > regex.groupCount || start > characterCount(text) + 1) return 0;
    const search = regex.linearSearch(text);
    let found = search.find(offsetAfter(text, 0, start - 1));
    for (let count = 1; found && count < n; count++) found = search.find();
    return found ? positionAt(text, end === 0 ? search.start(group) : search.end(group)) : 0;
  };
}

function bindExtract() {
  const compile = regexCompiler();
  return (text: string, pattern: string): string | null => {
    const regex = compile(pattern, '');
    const search = regex.search(text);
    return search.find() ? search.group(Math.min(regex.groupCount, 1)) : null;
  };
}

function bindTest() {
  const compile = regexCompiler();
  return (text: string, pattern: string, flags = ''): boolean =>
    compile(pattern, withoutGlobal('regexp_like', flags)).test(text);
}

function bindSplit() {
  const compile = regexCompiler();
  return (text: string, pattern: string, flags = ''): string[] => {
    const search = compile(pattern, withoutGlobal('regexp_split_to_array', flags)).search(text);
    const parts: string[] = [];
    let start = 0;
    while (search.find()) {
      // An empty match splits nothing at either end, or right after another match.
      if (search.end() === start || search.start() === text.length) continue;
      checkArrayLength(parts.push(text.slice(start, search.start())) + 1);
      start = search.end();
    }
    return [...parts, text.slice(start)];
  };
}

function groupsOf(search: Search, { groupCount }: Regex): (string | null)[] {
  if (groupCount === 0) return [search.group(0)];
  return Array.from({ length: groupCount }, (_, index) => search.group(index + 1));
}

function bindMatches() {
  const compile = regexCompiler();
  return function* (text: string | null, pattern: string | null, flags?: string | null) {
    if (text === null || pattern === null) return;
    const regex = compile(pattern, flags ?? '');
    for (const search = regex.search(text); search.find();) {
      yield [groupsOf(search, regex)];
      if (!flags?.includes('g')) return;
    }
  };
}

export const regexFunctions = [
  scalar('regexp_replace', 'Replaces the first match, or all with the flag `g`; `$1` is a group.', [
    {
      parameters: [TEXT, TEXT, TEXT],
      optional: [TEXT],
      returns: TEXT,
      acceptsNulls: true,
      bind: bindReplace,
    },
  ]),
  scalar('regexp_count', 'The number of matches, from a position on.', [
    { parameters: [TEXT, TEXT], optional: [INTEGER, TEXT], returns: INTEGER, bind: bindCount },
  ]),
  scalar('regexp_instr', 'Where the nth match, or one of its groups, starts or ends; or 0.', [
    {
      parameters: [TEXT, TEXT],
      optional: [INTEGER, INTEGER, INTEGER, TEXT, INTEGER],
      returns: INTEGER,
      bind: bindPosition,
    },
  ]),
  scalar('regexp_like', 'Whether the pattern matches anywhere in the text.', [
    { parameters: [TEXT, TEXT], optional: [TEXT], returns: BOOLEAN, bind: bindTest },
  ]),
  scalar('regexp_split_to_array', 'The parts of the text between the matches.', [
    { parameters: [TEXT, TEXT], optional: [TEXT], returns: arrayOf(TEXT), bind: bindSplit },
  ]),
  scalar(
    'substr',
    'The first match, or its first group if the pattern has one.',
    [{ parameters: [TEXT, TEXT], returns: TEXT, bind: bindExtract }],
    { aliases: ['substring'] },
  ),
  tableFunction('regexp_matches', 'The groups of the first match, or of each with the flag `g`.', [
    {
      parameters: [TEXT, TEXT],
      optional: [TEXT],
      acceptsNulls: true,
      columns: () => [{ name: 'regexp_matches', type: arrayOf(TEXT) }],
      bind: bindMatches,
    },
  ]),
];
