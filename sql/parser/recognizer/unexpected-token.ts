import { SqlParser } from '../generated/SqlParser.js';
import { excerpt, syntaxError } from '../source-errors.js';
import type { SqlToken } from '../tokens/token.js';
import { COMMA, END_OF_TEXT, RESERVED_WORDS } from '../tokens/vocabulary.js';

const MAX_LISTED = 7;

/** Two tokens that only one kind of thing can both start with, and what to call that thing. */
const CONSTRUCTS = [
  [SqlParser.Identifier, SqlParser.THEN, 'a name'],
  [SqlParser.IntegerLiteral, SqlParser.CASE, 'an expression'],
  [SqlParser.Identifier, SqlParser.OBJECT, 'a type'],
  [SqlParser.Identifier, SqlParser.QuotedIdentifier, 'a name'],
  [SqlParser.DISCARD, SqlParser.UPDATE, 'a statement'],
] as const;

const DESCRIPTIONS = new Map<number, string>([
  [SqlParser.StringLiteral, 'a string'],
  [SqlParser.IntegerLiteral, 'an integer'],
  [SqlParser.QueryOpen, "'('"],
  [SqlParser.ConstantRows, "'('"],
]);

/**
 * The error for a token at which the grammar gives up. It needed one of the `required` token types,
 * and would also have taken one of the `optional` ones.
 */
export function unexpectedToken(
  token: SqlToken,
  required: readonly number[],
  optional: readonly number[],
): Error {
  const all = new Set([...required, ...optional]);
  // After an expression, the operators that could continue it are too many to name.
  const wanted =
    describeExpected(all) ??
    describeExpected(new Set([...required, ...optional.filter((type) => type === COMMA)]));
  const reserved = RESERVED_WORDS.get(token.text) === token.type && all.has(SqlParser.Identifier);
  const problem =
    `unexpected ${describeFound(token)}` +
    (wanted === undefined ? '' : `, expected ${wanted}`) +
    (reserved ? `; as a name, this reserved word needs double quotes: "${token.text}"` : '');
  return syntaxError(token.source, token.start, problem);
}

function describeFound({ source, start, stop, type }: SqlToken): string {
  return type === END_OF_TEXT ? 'end of statement' : excerpt(source, start, stop + 1);
}

function describeExpected(types: ReadonlySet<number>): string | undefined {
  // Where the statement could have ended, many things could also have continued it.
  if (types.has(END_OF_TEXT)) return undefined;
  const construct = CONSTRUCTS.find(([one, other]) => types.has(one) && types.has(other));
  const optionalAlias = types.has(SqlParser.AS) && !types.has(SqlParser.THEN);
  if (construct) return optionalAlias || types.has(COMMA) ? undefined : construct[2];
  const choices = [...new Set([...types].filter((type) => type > 0).map(describeType))].sort();
  if (choices.length > MAX_LISTED) return undefined;
  const last = choices.pop();
  return choices.length === 0 ? last : `${choices.join(', ')} or ${last}`;
}

function describeType(type: number): string {
  return DESCRIPTIONS.get(type) ?? SqlParser.literalNames[type] ?? SqlParser.symbolicNames[type]!;
}
