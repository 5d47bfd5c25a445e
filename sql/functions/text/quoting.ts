import { arrayOf, BOOLEAN, describeValue, SqlError, TEXT } from '../../../values/index.js';
import { quoteIdentifier, quoteString } from '../../parser/index.js';
import { scalar } from '../definition.js';
import { textToText } from './characters.js';

const SUBSCRIPT = /\['[^']*'\]/g;
const NAME_PART = /\s*(?:"([^"]*(?:""[^"]*)*)"|([\p{L}_][\p{L}\p{N}_$]*))\s*(\.?)/uy;

/** The catalog lists `address['city']` as a column, so such subscripts stay outside the quotes. */
function quoteColumn(name: string): string {
  const start = name.indexOf("['");
  const subscripts = name.slice(start);
  if (start <= 0 || subscripts.replace(SUBSCRIPT, '') !== '') return quoteIdentifier(name);
  return quoteIdentifier(name.slice(0, start)) + subscripts;
}

function parseName(text: string, strict = true): string[] {
  const parts: string[] = [];
  NAME_PART.lastIndex = 0;
  for (let match = NAME_PART.exec(text); match; match = NAME_PART.exec(text)) {
    const [, quoted, plain, dot] = match;
    if (quoted === '') break;
    parts.push(plain?.toLowerCase() ?? quoted!.replaceAll('""', '"'));
    if (dot) continue;
    if (strict && NAME_PART.lastIndex < text.length) break;
    return parts;
  }
  throw new SqlError('invalidArgument', `'${describeValue(text)}' is not a valid identifier`);
}

export function quoteNullable(text: string | null): string {
  return text === null ? 'NULL' : quoteString(text);
}

export const quotingFunctions = [
  textToText('quote_ident', 'A name as SQL, in double quotes if it needs them.', quoteColumn),
  textToText('quote_literal', 'The text as a SQL string literal.', quoteString),
  scalar('quote_nullable', 'The text as a SQL string literal, or the word NULL.', [
    { parameters: [TEXT], returns: TEXT, acceptsNulls: true, run: quoteNullable },
  ]),
  scalar('parse_ident', 'The parts of a qualified name; with `false`, other text may follow it.', [
    { parameters: [TEXT], optional: [BOOLEAN], returns: arrayOf(TEXT), run: parseName },
  ]),
];
