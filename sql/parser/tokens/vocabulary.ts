/** The keywords and symbols, read from the grammar so that they are defined only there. */
import { SqlParser } from '../generated/SqlParser.js';

export interface Keyword {
  /** In lower case. */
  readonly word: string;
  /** A reserved word is a name only in double quotes. */
  readonly reserved: boolean;
}

function wordsOfRule(rule: number): Map<string, number> {
  const types = SqlParser._ATN.nextTokens(SqlParser._ATN.ruleToStartState[rule]!).toArray();
  return new Map(types.map((type) => [SqlParser.symbolicNames[type]!.toLowerCase(), type]));
}

export const RESERVED_WORDS: ReadonlyMap<string, number> = wordsOfRule(SqlParser.RULE_reservedWord);

/** Names of columns and tables, but not of functions or types. */
export const RESTRICTED_WORDS: ReadonlyMap<string, number> = wordsOfRule(
  SqlParser.RULE_restrictedWord,
);

export const FREE_WORDS: ReadonlyMap<string, number> = wordsOfRule(SqlParser.RULE_freeWord);

export const KEYWORD_TYPES: ReadonlyMap<string, number> = new Map([
  ...RESERVED_WORDS,
  ...RESTRICTED_WORDS,
  ...FREE_WORDS,
]);

/** In alphabetical order. */
export const KEYWORDS: readonly Keyword[] = [...KEYWORD_TYPES.keys()]
  .sort()
  .map((word) => ({ word, reserved: RESERVED_WORDS.has(word) }));

export const END_OF_TEXT = -1;

/** It separates statements, so the grammar never sees it. */
export const SEMICOLON = -2;

export const SYMBOL_TYPES: ReadonlyMap<string, number> = new Map([
  [';', SEMICOLON],
  ...SqlParser.literalNames.flatMap((name, type) =>
    name === null ? [] : [[name.slice(1, -1), type] as const],
  ),
]);

export const OPEN_PARENTHESIS = SYMBOL_TYPES.get('(')!;
export const CLOSE_PARENTHESIS = SYMBOL_TYPES.get(')')!;
export const OPEN_BRACKET = SYMBOL_TYPES.get('[')!;
export const CLOSE_BRACKET = SYMBOL_TYPES.get(']')!;
export const OPEN_BRACE = SYMBOL_TYPES.get('{')!;
export const CLOSE_BRACE = SYMBOL_TYPES.get('}')!;
export const COMMA = SYMBOL_TYPES.get(',')!;
export const EQUALS = SYMBOL_TYPES.get('=')!;
export const MINUS = SYMBOL_TYPES.get('-')!;
export const DOT = SYMBOL_TYPES.get('.')!;
export const DOUBLE_COLON = SYMBOL_TYPES.get('::')!;
