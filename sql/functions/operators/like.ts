import { BOOLEAN, SqlError, TEXT } from '../../../values/index.js';
import { scalar, type ScalarFunction } from '../definition.js';

type Matcher = (text: string) => boolean;

/** What lies between two `%`: characters, and undefined for each `_`. */
type Piece = (string | undefined)[];

function piecesOf(pattern: string, escape: string): Piece[] {
  const pieces: Piece[] = [[]];
  let escaped = false;
  for (const character of pattern) {
    if (!escaped && character === escape) {
      escaped = true;
      continue;
    }
    if (!escaped && character === '%') pieces.push([]);
    else pieces.at(-1)!.push(!escaped && character === '_' ? undefined : character);
    escaped = false;
  }
  if (escaped) {
    throw new SqlError(
      'invalidArgument',
      `The LIKE pattern '${pattern}' ends in its escape character`,
    );
  }
  return pieces;
}

/** The text with which every match of a pattern starts. */
export function likePrefix(pattern: string): string {
  const [first = []] = piecesOf(pattern, '\\');
  const wildcard = first.indexOf(undefined);
  return (wildcard < 0 ? first : first.slice(0, wildcard)).join('');
}

function literalMatcher(pieces: readonly string[]): Matcher {
  const [first = '', ...middle] = pieces;
  const last = middle.pop();
  if (last === undefined) return (text) => text === first;
  return (text) => {
    if (!text.startsWith(first)) return false;
    let position = first.length;
    for (const piece of middle) {
      const found = text.indexOf(piece, position);
      if (found < 0) return false;
      position = found + piece.length;
    }
    return text.length - last.length >= position && text.endsWith(last);
  };
}

/** A search may compare a whole piece at each place in the text, and cannot pause meanwhile. */
const MAX_COMPARISONS = 1e9;
/** V8 refuses to compile a regular expression that is much longer. */
const MAX_PIECE_LENGTH = 10_000;

function tooLong(what: string): SqlError {
  return new SqlError('limitExceeded', `A part of the pattern between two % is too long ${what}`);
}

/** Each piece is found as early as it can be. None repeats anything, so nothing backtracks. */
function wildcardMatcher(pieces: readonly Piece[], ignoreCase: boolean): Matcher {
  const longestSought = pieces.slice(1).reduce((most, { length }) => Math.max(most, length), 0);
  const searches = pieces.map((piece, index) => {
    if (piece.length > MAX_PIECE_LENGTH) throw tooLong('for ILIKE, or for LIKE with _');
    const source = piece
      .map((character) => (character ? `\\u{${character.codePointAt(0)!.toString(16)}}` : '.'))
      .join('');
    const end = index === pieces.length - 1 ? '$' : '';
    return new RegExp(source + end, `su${index === 0 ? 'y' : 'g'}${ignoreCase ? 'i' : ''}`);
  });
  return (text) => {
    if (text.length * longestSought > MAX_COMPARISONS)
      throw tooLong(`to seek in ${text.length} characters`);
    let position = 0;
    for (const search of searches) {
      search.lastIndex = position;
      if (!search.test(text)) return false;
      position = search.lastIndex;
    }
    return true;
  };
}

function compile(pattern: string, escape: string, ignoreCase: boolean): Matcher {
  if (Array.from(escape).length > 1) {
    throw new SqlError('invalidArgument', `ESCAPE must be one character or none, not '${escape}'`);
  }
  const pieces = piecesOf(pattern, escape);
  return ignoreCase || pieces.some((piece) => piece.includes(undefined))
    ? wildcardMatcher(pieces, ignoreCase)
    : literalMatcher(pieces.map((piece) => piece.join('')));
}

const CACHED_PATTERNS = 256;

export function likeTest(ignoreCase: boolean): (text: string, pattern: string) => boolean {
  const matchers = new Map<string, Matcher>();
  return (text, pattern) => {
    let matcher = matchers.get(pattern);
    if (!matcher) {
      if (matchers.size >= CACHED_PATTERNS) matchers.clear();
      matchers.set(pattern, (matcher = compile(pattern, '\\', ignoreCase)));
    }
    return matcher(text);
  };
}

function like(name: string, description: string, ignoreCase: boolean): ScalarFunction {
  return scalar(name, description, [
    {
      parameters: [TEXT, TEXT],
      optional: [TEXT],
      returns: BOOLEAN,
      bind({ types, constants }) {
        const pattern = constants[1];
        const escape = types.length > 2 ? constants[2] : '\\';
        if (typeof pattern === 'string' && typeof escape === 'string') {
          return compile(pattern, escape, ignoreCase);
        }
        if (types.length === 2) return likeTest(ignoreCase);
        return (text: string, rowPattern: string, rowEscape: string) =>
          compile(rowPattern, rowEscape, ignoreCase)(text);
      },
    },
  ]);
}

export const likeOperators = [
  like('like', 'Matches a pattern in which `%` is any text and `_` any character.', false),
  like('ilike', 'LIKE that ignores case.', true),
];
