import { SqlParser } from '../generated/SqlParser.js';
import { PARSER_LIMITS } from '../limits.js';
import { excerpt, limitError, syntaxError } from '../source-errors.js';
import { decodeEscapes } from './escapes.js';
import { END_OF_TEXT, KEYWORD_TYPES, SYMBOL_TYPES } from './vocabulary.js';

const codeOf = (character: string): number => character.charCodeAt(0);
const QUOTE = codeOf("'");
const DOUBLE_QUOTE = codeOf('"');
const BACKSLASH = codeOf('\\');
const DOLLAR = codeOf('$');
const QUESTION_MARK = codeOf('?');
const POINT = codeOf('.');
const UNDERSCORE = codeOf('_');
const PLUS = codeOf('+');
const DASH = codeOf('-');
const SLASH = codeOf('/');
const STAR = codeOf('*');
const LETTER_E = codeOf('e');
const LOWER_CASE_BIT = 0x20;

const isDigit = (code: number): boolean => code >= 0x30 && code <= 0x39;
const isLineEnd = (code: number): boolean => code === 0x0a || code === 0x0d;

function isSpace(code: number): boolean {
  if (code < 0x80) return code === 0x20 || (code >= 0x09 && code <= 0x0d);
  return /\s/.test(String.fromCharCode(code));
}

function isWordStart(code: number): boolean {
  if (code >= 0x80) return !isSpace(code);
  const lower = code | LOWER_CASE_BIT;
  return (lower >= 0x61 && lower <= 0x7a) || code === UNDERSCORE;
}

const isWordPart = (code: number): boolean => isWordStart(code) || isDigit(code) || code === DOLLAR;

/** The symbols by their first character, longest first. */
const SYMBOLS = Array.from({ length: 0x80 }, (_, code) =>
  [...SYMBOL_TYPES]
    .map(([text, type]) => ({ text, type }))
    .filter(({ text }) => codeOf(text) === code)
    .sort((a, b) => b.text.length - a.text.length),
);

export interface ScannerState {
  readonly previousEnd: number;
  readonly questionMarks: number;
}

/**
 * A cursor over the tokens of a text. It stands in for a generated lexer, which would copy the text
 * and allocate an object for each of the millions of tokens in a bulk INSERT.
 */
export class Scanner {
  readonly source: string;
  type = END_OF_TEXT;
  /** A word in lower case, a string's or quoted name's content, a parameter's index, and so on. */
  value = '';
  start = 0;
  end = 0;
  /** Where the token before this one ended. */
  previousEnd = 0;
  /** Of the current statement, so far. */
  parameterCount = 0;
  #questionMarks = 0;

  constructor(source: string) {
    this.source = source;
  }

  /** Moves to the first token of the next statement. */
  beginStatement(): void {
    this.parameterCount = 0;
    this.#questionMarks = 0;
    this.advance();
  }

  advance(): void {
    this.previousEnd = this.end;
    const start = (this.start = this.#skipBlanks(this.end));
    if (start >= this.source.length) return this.#found(END_OF_TEXT, '', start);
    const code = this.#at(start);
    if (isDigit(code) || (code === POINT && isDigit(this.#at(start + 1)))) this.#number();
    else if (code === QUOTE) this.#string(start, false);
    else if (isWordStart(code)) this.#word();
    else if (code === DOUBLE_QUOTE) this.#quotedIdentifier();
    else if (code === QUESTION_MARK) this.#parameter(this.#questionMarks++, start + 1);
    else if (code === DOLLAR) this.#dollar();
    else this.#symbol(code);
  }

  /** A state from which `restore` comes back to the current token. */
  save(): ScannerState {
    const counted = this.#at(this.start) === QUESTION_MARK ? 1 : 0;
    return { previousEnd: this.previousEnd, questionMarks: this.#questionMarks - counted };
  }

  restore(state: ScannerState): void {
    this.end = state.previousEnd;
    this.#questionMarks = state.questionMarks;
    this.advance();
  }

  /** Zero past the end, since a NaN would slow every caller down. */
  #at(offset: number): number {
    return offset < this.source.length ? this.source.charCodeAt(offset) : 0;
  }

  #found(type: number, value: string, end: number): void {
    this.type = type;
    this.value = value;
    this.end = end;
  }

  #fail(problem: string, offset = this.start): never {
    throw syntaxError(this.source, offset, problem);
  }

  #skipBlanks(from: number): number {
    for (let offset = from; ;) {
      const code = this.#at(offset);
      if (isSpace(code)) offset++;
      else if (code === DASH && this.#at(offset + 1) === DASH) offset = this.#lineEnd(offset);
      else if (code === SLASH && this.#at(offset + 1) === STAR) offset = this.#commentEnd(offset);
      else return offset;
    }
  }

  #lineEnd(from: number): number {
    let offset = from;
    while (offset < this.source.length && !isLineEnd(this.#at(offset))) offset++;
    return offset;
  }

  /** As in CrateDB, comments do not nest. */
  #commentEnd(start: number): number {
    const end = this.source.indexOf('*/', start + 2);
    return end < 0 ? this.#fail('unterminated comment: the closing */ is missing', start) : end + 2;
  }

  #symbol(code: number): void {
    for (const { text, type } of SYMBOLS[code]!) {
      if (text.length === 1 || this.source.startsWith(text, this.start)) {
        return this.#found(type, text, this.start + text.length);
      }
    }
    const shown =
      code < 0x20
        ? `U+${code.toString(16).toUpperCase().padStart(4, '0')}`
        : excerpt(this.source, this.start, this.start + 1);
    const hint = code === codeOf('`') ? '; names are quoted with double quotes' : '';
    this.#fail(`unexpected character ${shown}${hint}`);
  }

  #wordEnd(from: number): number {
    let end = from;
    while (isWordPart(this.#at(end))) end++;
    return end;
  }

  #word(): void {
    const end = this.#wordEnd(this.start);
    const word = this.source.slice(this.start, end).toLowerCase();
    if (this.#at(end) === QUOTE && word === 'e') this.#string(end, true);
    else if (this.#at(end) === QUOTE && word === 'b') this.#bitString(end);
    else this.#found(KEYWORD_TYPES.get(word) ?? SqlParser.Identifier, word, end);
  }

  #quotedIdentifier(): void {
    const close = this.#closingQuote(this.start, '"');
    if (close < 0) this.#fail('unterminated quoted name: the closing " is missing');
    if (close === this.start + 1) this.#fail('a quoted name cannot be empty');
    const name = this.source.slice(this.start + 1, close).replaceAll('""', '"');
    this.#found(SqlParser.QuotedIdentifier, name, close + 1);
  }

  #closingQuote(open: number, quote: string): number {
    let close = this.source.indexOf(quote, open + 1);
    while (close >= 0 && this.#at(close + 1) === codeOf(quote)) {
      close = this.source.indexOf(quote, close + 2);
    }
    return close;
  }

  #closingQuoteAfterEscapes(open: number): number {
    for (let offset = open + 1; offset < this.source.length; offset++) {
      const code = this.#at(offset);
      if (code === QUOTE && this.#at(offset + 1) !== QUOTE) return offset;
      if (code === QUOTE || code === BACKSLASH) offset++;
    }
    return -1;
  }

  /** Strings with only blanks between them, and a line end among those, are one string. */
  #string(firstQuote: number, escapes: boolean): void {
    let value = '';
    for (let open = firstQuote; ;) {
      const close = escapes ? this.#closingQuoteAfterEscapes(open) : this.#closingQuote(open, "'");
      if (close < 0) this.#fail("unterminated string: the closing ' is missing", open);
      value += this.#stringValue(this.source.slice(open + 1, close), escapes);
      open = this.#skipBlanks(close + 1);
      if (this.#at(open) !== QUOTE || !/[\n\r]/.test(this.source.slice(close, open))) {
        return this.#found(SqlParser.StringLiteral, value, close + 1);
      }
    }
  }

  #stringValue(body: string, escapes: boolean): string {
    if (!escapes) return body.includes("'") ? body.replaceAll("''", "'") : body;
    return decodeEscapes(body) ?? this.#fail('invalid Unicode escape in a string');
  }

  #bitString(open: number): void {
    this.#string(open, false);
    if (/[^01]/.test(this.value)) this.#fail('a bit string may hold only 0 and 1');
    this.type = SqlParser.BitStringLiteral;
  }

  #dollar(): void {
    if (isDigit(this.#at(this.start + 1))) return this.#numberedParameter();
    let tagEnd = this.start + 1;
    while (isWordPart(this.#at(tagEnd)) && this.#at(tagEnd) !== DOLLAR) tagEnd++;
    if (this.#at(tagEnd) !== DOLLAR) this.#fail("unexpected character '$'");
    const delimiter = this.source.slice(this.start, tagEnd + 1);
    // Tags are compared only where one of this length stands, which keeps the search linear.
    let close = this.source.indexOf('$', tagEnd + 1);
    while (close >= 0) {
      const next = this.source.indexOf('$', close + 1);
      if (next - close === delimiter.length - 1 && this.source.startsWith(delimiter, close)) {
        return this.#found(SqlParser.StringLiteral, this.source.slice(tagEnd + 1, close), next + 1);
      }
      close = next;
    }
    const shown = excerpt(this.source, this.start, tagEnd + 1);
    this.#fail(`unterminated dollar-quoted string: the closing ${shown} is missing`);
  }

  #numberedParameter(): void {
    let end = this.start + 1;
    while (isDigit(this.#at(end))) end++;
    const number = Number(this.source.slice(this.start + 1, end));
    if (number === 0) this.#fail('parameters are numbered from $1');
    this.#parameter(number - 1, end);
  }

  #parameter(index: number, end: number): void {
    if (index >= PARSER_LIMITS.parameters) {
      const problem = `a statement may have at most ${PARSER_LIMITS.parameters} parameters`;
      throw limitError(this.source, this.start, problem);
    }
    this.parameterCount = Math.max(this.parameterCount, index + 1);
    this.#found(SqlParser.Parameter, String(index), end);
  }

  #digitsEnd(from: number): number {
    let end = from;
    while (isDigit(this.#at(end))) {
      end += this.#at(end + 1) === UNDERSCORE && isDigit(this.#at(end + 2)) ? 2 : 1;
    }
    return end;
  }

  #number(): void {
    const integerEnd = this.#digitsEnd(this.start);
    let end = this.#at(integerEnd) === POINT ? this.#digitsEnd(integerEnd + 1) : integerEnd;
    if ((this.#at(end) | LOWER_CASE_BIT) === LETTER_E) {
      const signed = this.#at(end + 1) === PLUS || this.#at(end + 1) === DASH;
      const exponent = end + (signed ? 2 : 1);
      if (isDigit(this.#at(exponent))) end = this.#digitsEnd(exponent);
    }
    if (isWordPart(this.#at(end))) {
      const shown = excerpt(this.source, this.start, this.#wordEnd(end));
      this.#fail(
        `${shown} is not a number, and a name that starts with a digit needs double quotes`,
      );
    }
    const text = this.source.slice(this.start, end);
    const type = end === integerEnd ? SqlParser.IntegerLiteral : SqlParser.DecimalLiteral;
    this.#found(type, text.includes('_') ? text.replaceAll('_', '') : text, end);
  }
}
