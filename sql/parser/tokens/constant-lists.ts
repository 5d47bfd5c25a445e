import type { Expression } from '../ast/index.js';
import { SqlParser } from '../generated/SqlParser.js';
import { PARSER_LIMITS } from '../limits.js';
import { limitError } from '../source-errors.js';
import { constantOf, negated, oneWordType } from './constants.js';
import type { Scanner } from './scanner.js';
import {
  CLOSE_BRACE,
  CLOSE_BRACKET,
  CLOSE_PARENTHESIS,
  COMMA,
  DOUBLE_COLON,
  EQUALS,
  FREE_WORDS,
  KEYWORD_TYPES,
  MINUS,
  OPEN_BRACE,
  OPEN_BRACKET,
  OPEN_PARENTHESIS,
} from './vocabulary.js';

/**
 * A value that turns out not to be constant is read again at each level inside it, so this also
 * bounds how often a token is scanned.
 */
const MAX_DEPTH = 8;

/**
 * Reads lists of constants many times faster than the generated parser can. A constant is a
 * literal or a parameter, perhaps with a simple `::` cast, or an array or object of constants.
 * Whatever else it meets, errors of syntax included, it leaves to the grammar.
 */
export class ConstantListReader {
  readonly #scanner: Scanner;
  #count = 0;

  constructor(scanner: Scanner) {
    this.#scanner = scanner;
  }

  /** As many whole items as are constants. The scanner is left on the token after the last. */
  items(): Expression[] {
    return this.#run(() => {
      const item = this.#constant(0);
      const { type } = this.#scanner;
      const whole = type === COMMA || type === CLOSE_PARENTHESIS || type === CLOSE_BRACKET;
      return whole ? item : undefined;
    });
  }

  /** As many rows as hold only constants. The scanner is left on the token after the last. */
  rows(): Expression[][] {
    return this.#run(() =>
      this.#take(OPEN_PARENTHESIS) ? this.#list(CLOSE_PARENTHESIS, 0) : undefined,
    );
  }

  #run<Element>(read: () => Element | undefined): Element[] {
    const elements: Element[] = [];
    while (elements.length === 0 || this.#scanner.type === COMMA) {
      const state = this.#scanner.save();
      const count = this.#count;
      if (elements.length > 0) this.#scanner.advance();
      const element = read();
      if (element === undefined) {
        this.#scanner.restore(state);
        this.#count = count;
        break;
      }
      elements.push(element);
    }
    return elements;
  }

  #take(type: number): boolean {
    if (this.#scanner.type !== type) return false;
    this.#scanner.advance();
    return true;
  }

  #list(closer: number, depth: number): Expression[] | undefined {
    const items: Expression[] = [];
    do {
      const item = this.#constant(depth);
      if (item === undefined) return undefined;
      items.push(item);
    } while (this.#take(COMMA));
    return this.#take(closer) ? items : undefined;
  }

  #constant(depth: number): Expression | undefined {
    if (++this.#count > PARSER_LIMITS.listedConstants) throw this.#tooMany();
    const negative = this.#take(MINUS);
    const constant = constantOf(this.#scanner.type, this.#scanner.value);
    if (constant !== undefined) {
      this.#scanner.advance();
      const value = this.#take(DOUBLE_COLON) ? this.#cast(constant) : constant;
      return negative && value ? negated(value) : value;
    }
    if (negative || depth === MAX_DEPTH) return undefined;
    return this.#take(OPEN_BRACE) ? this.#object(depth + 1) : this.#array(depth + 1);
  }

  #cast(operand: Expression): Expression | undefined {
    const { type, value: name } = this.#scanner;
    if (type !== SqlParser.Identifier && type !== FREE_WORDS.get(name)) return undefined;
    this.#scanner.advance();
    return { kind: 'cast', operand, type: oneWordType(name) };
  }

  #array(depth: number): Expression | undefined {
    this.#take(SqlParser.ARRAY);
    if (!this.#take(OPEN_BRACKET)) return undefined;
    const elements = this.#take(CLOSE_BRACKET) ? [] : this.#list(CLOSE_BRACKET, depth);
    return elements && { kind: 'array', elements };
  }

  #object(depth: number): Expression | undefined {
    const entries: { key: string; value: Expression }[] = [];
    if (this.#take(CLOSE_BRACE)) return { kind: 'object', entries };
    do {
      const { type, value: key } = this.#scanner;
      if (!isKey(type, key)) return undefined;
      this.#scanner.advance();
      const value = this.#take(EQUALS) ? this.#constant(depth) : undefined;
      if (value === undefined) return undefined;
      entries.push({ key, value });
    } while (this.#take(COMMA));
    return this.#take(CLOSE_BRACE) ? { kind: 'object', entries } : undefined;
  }

  #tooMany(): Error {
    const problem = `lists may hold at most ${PARSER_LIMITS.listedConstants} values in all`;
    return limitError(this.#scanner.source, this.#scanner.start, `${problem}; send fewer at once`);
  }
}

function isKey(type: number, value: string): boolean {
  return (
    type === SqlParser.Identifier ||
    type === SqlParser.QuotedIdentifier ||
    type === SqlParser.StringLiteral ||
    type === KEYWORD_TYPES.get(value)
  );
}
