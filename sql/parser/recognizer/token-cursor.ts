import type { Interval, ParserRuleContext, Token, TokenSource, TokenStream } from 'antlr4ng';
import { PARSER_LIMITS } from '../limits.js';
import { limitError } from '../source-errors.js';
import type { SqlToken } from '../tokens/token.js';

/** One statement's tokens, as the stream that ANTLR reads. */
export class TokenCursor implements TokenStream {
  readonly #tokens: readonly SqlToken[];
  #index = 0;
  #furthest = 0;
  /** Where the prediction under way began. */
  #marked = Infinity;

  constructor(tokens: readonly SqlToken[]) {
    this.#tokens = tokens;
  }

  get index(): number {
    return this.#index;
  }

  get size(): number {
    return this.#tokens.length;
  }

  /** The last token that the parser has come to, if only to look ahead. */
  get furthest(): SqlToken {
    return this.get(this.#furthest);
  }

  get(index: number): SqlToken {
    return this.#tokens[Math.min(index, this.#tokens.length - 1)]!;
  }

  LT(distance: number): SqlToken | null {
    const index = this.#index + (distance > 0 ? distance - 1 : distance);
    return index < 0 ? null : this.get(index);
  }

  LA(distance: number): number {
    return this.LT(distance)?.type ?? 0;
  }

  consume(): void {
    if (++this.#index > this.#furthest) this.#furthest = this.#index;
    if (this.#index - this.#marked > PARSER_LIMITS.lookahead) {
      const { source, start } = this.get(this.#marked);
      const problem = `this can still be read in two ways after ${PARSER_LIMITS.lookahead} tokens`;
      throw limitError(source, start, `${problem}; add parentheses, or quote its names`);
    }
  }

  mark(): number {
    return (this.#marked = this.#index);
  }

  release(): void {
    this.#marked = Infinity;
  }

  seek(index: number): void {
    this.#index = index;
  }

  // The rest serves ANTLR's own messages and its recovery from errors, both of which are off.

  get tokenSource(): TokenSource {
    throw new Error('The tokens of a statement have no lexer');
  }

  getSourceName(): string {
    return 'statement';
  }

  getText(): string {
    return this.getTextFromRange(this.get(0), this.get(this.size - 1));
  }

  getTextFromInterval({ start, stop }: Interval): string {
    return this.getTextFromRange(this.get(start), this.get(stop));
  }

  getTextFromContext({ start, stop }: ParserRuleContext): string {
    return this.getTextFromRange(start, stop);
  }

  getTextFromRange(first: Token | null, last: Token | null): string {
    return first && last ? this.get(0).source.slice(first.start, last.stop + 1) : '';
  }

  setLine(): void {
    // Tokens carry offsets only.
  }

  setColumn(): void {
    // Tokens carry offsets only.
  }
}
