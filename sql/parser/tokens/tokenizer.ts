import { SqlParser } from '../generated/SqlParser.js';
import { PARSER_LIMITS } from '../limits.js';
import { limitError } from '../source-errors.js';
import { ConstantListReader } from './constant-lists.js';
import { Scanner } from './scanner.js';
import { SqlToken } from './token.js';
import {
  CLOSE_BRACE,
  CLOSE_BRACKET,
  CLOSE_PARENTHESIS,
  COMMA,
  DOT,
  END_OF_TEXT,
  EQUALS,
  OPEN_BRACE,
  OPEN_BRACKET,
  OPEN_PARENTHESIS,
  SEMICOLON,
} from './vocabulary.js';

export interface StatementTokens {
  /** The last is the end of the text, even where a semicolon stands. */
  readonly tokens: readonly SqlToken[];
  readonly parameterCount: number;
  /** No semicolon follows. */
  readonly last: boolean;
}

/** What is inside a pair of brackets, or outside them all. */
interface Level {
  readonly opener: SqlToken | undefined;
  /** The list that a comma here continues. */
  list: 'items' | 'rows' | undefined;
  /** The tokens here so far are one query in parentheses. */
  holdsQuery: boolean;
}

const OPENERS = new Set([OPEN_PARENTHESIS, OPEN_BRACKET, OPEN_BRACE]);
const CLOSERS = new Set([CLOSE_PARENTHESIS, CLOSE_BRACKET, CLOSE_BRACE]);

/** After these, a square bracket is sure to open an array and not a subscript. */
const BEFORE_ARRAY = new Set([
  SqlParser.ARRAY,
  SqlParser.SELECT,
  OPEN_PARENTHESIS,
  OPEN_BRACKET,
  COMMA,
  EQUALS,
]);

const QUERY_CONTINUATIONS = new Set<number>([
  SqlParser.UNION,
  SqlParser.INTERSECT,
  SqlParser.EXCEPT,
  SqlParser.ORDER,
  SqlParser.LIMIT,
  SqlParser.OFFSET,
  SqlParser.FETCH,
]);

/**
 * Splits a text into statements and their tokens. Since it follows the brackets, it can also give
 * the grammar the tokens that spare it work: `QueryOpen`, `Constants` and `ConstantRows`.
 */
export class Tokenizer {
  readonly #scanner: Scanner;
  readonly #lists: ConstantListReader | undefined;
  #tokenCount = 0;
  #tokens: SqlToken[] = [];
  #levels: Level[] = [];

  constructor(source: string, readConstantLists: boolean) {
    this.#scanner = new Scanner(source);
    this.#lists = readConstantLists ? new ConstantListReader(this.#scanner) : undefined;
  }

  /** The next statement, which may be empty. */
  next(): StatementTokens {
    const scanner = this.#scanner;
    this.#tokens = [];
    this.#levels = [{ opener: undefined, list: undefined, holdsQuery: false }];
    scanner.beginStatement();
    while (scanner.type !== END_OF_TEXT && scanner.type !== SEMICOLON) {
      const token = this.#push(scanner.type, scanner.value, scanner.start, scanner.end);
      scanner.advance();
      this.#follow(token);
    }
    this.#push(END_OF_TEXT, scanner.value, scanner.start, scanner.end);
    const last = scanner.type === END_OF_TEXT;
    return { tokens: this.#tokens, parameterCount: scanner.parameterCount, last };
  }

  #push(type: number, text: string, start: number, end: number): SqlToken {
    const { source } = this.#scanner;
    if (++this.#tokenCount > PARSER_LIMITS.tokens) {
      const problem = `SQL text may have at most ${PARSER_LIMITS.tokens} tokens`;
      throw limitError(source, start, `${problem}, not counting lists of constants`);
    }
    const token = new SqlToken(source, type, text, start, end, this.#tokens.length);
    this.#tokens.push(token);
    return token;
  }

  #typeBefore(token: SqlToken | undefined, distance = 1): number {
    const index = token ? token.tokenIndex - distance : -1;
    return index < 0 ? END_OF_TEXT : this.#tokens[index]!.type;
  }

  /** Takes note of a token, while the scanner is on the one after it. */
  #follow(token: SqlToken): void {
    const level = this.#levels.at(-1)!;
    const { type } = token;
    if (this.#showsQuery(token, level) && level.opener?.type === OPEN_PARENTHESIS) {
      level.opener.type = SqlParser.QueryOpen;
      level.list = undefined;
    }
    if (CLOSERS.has(type)) return this.#close(level);
    level.holdsQuery = false;
    if (OPENERS.has(type)) return this.#open(token, level);
    if (type === COMMA) return this.#readList(level);
    if (this.#startsRows(token)) {
      level.list = 'rows';
      this.#readList(level);
    } else if (level.list === 'rows') {
      level.list = undefined;
    }
  }

  #startsRows(token: SqlToken): boolean {
    return (
      token.type === SqlParser.VALUES &&
      this.#scanner.type === OPEN_PARENTHESIS &&
      // After these it names a function or a table.
      ![DOT, SqlParser.INTO].includes(this.#typeBefore(token))
    );
  }

  #showsQuery(token: SqlToken, level: Level): boolean {
    if (level.holdsQuery) return QUERY_CONTINUATIONS.has(token.type);
    if (level.opener?.tokenIndex !== token.tokenIndex - 1) return false;
    return (
      token.type === SqlParser.SELECT || token.type === SqlParser.WITH || this.#startsRows(token)
    );
  }

  #open(opener: SqlToken, outer: Level): void {
    if (this.#levels.length > PARSER_LIMITS.bracketDepth) {
      const problem = `brackets may nest at most ${PARSER_LIMITS.bracketDepth} deep`;
      throw limitError(opener.source, opener.start, problem);
    }
    const list = this.#opensList(opener, outer) ? 'items' : undefined;
    const level: Level = { opener, list, holdsQuery: false };
    this.#levels.push(level);
    this.#readList(level);
  }

  #opensList(opener: SqlToken, outer: Level): boolean {
    const before = this.#typeBefore(opener);
    if (opener.type === OPEN_BRACKET) return BEFORE_ARRAY.has(before);
    if (opener.type !== OPEN_PARENTHESIS) return false;
    if (outer.list === 'rows') return true;
    // In `POSITION(a IN (b))` and `schema.in(b)` no list follows the word.
    return (
      before === SqlParser.IN &&
      this.#typeBefore(outer.opener) !== SqlParser.POSITION &&
      this.#typeBefore(opener, 2) !== DOT
    );
  }

  /** A bracket that closes nothing, or the wrong thing, is the grammar's to report. */
  #close({ opener, holdsQuery }: Level): void {
    if (opener === undefined) return;
    this.#levels.pop();
    const outer = this.#levels.at(-1)!;
    const first = outer.opener?.tokenIndex === opener.tokenIndex - 1;
    outer.holdsQuery = first && (holdsQuery || opener.type === SqlParser.QueryOpen);
  }

  #readList({ list }: Level): void {
    if (list === undefined || this.#lists === undefined) return;
    const { start } = this.#scanner;
    if (list === 'rows') {
      const rows = this.#lists.rows();
      if (rows.length > 0) this.#pushRun(SqlParser.ConstantRows, start).rows = rows;
    } else {
      const items = this.#lists.items();
      if (items.length > 0) this.#pushRun(SqlParser.Constants, start).items = items;
    }
  }

  #pushRun(type: number, start: number): SqlToken {
    return this.#push(type, '', start, this.#scanner.previousEnd);
  }
}
