import {
  DefaultErrorStrategy,
  NoViableAltException,
  type Parser,
  type ParserRuleContext,
  type RecognitionException,
} from 'antlr4ng';
import type { TokenCursor } from './token-cursor.js';
import { unexpectedToken } from './unexpected-token.js';

export class Mismatch extends Error {}

export class StopAtFirstError extends DefaultErrorStrategy {
  override reportError(): never {
    throw new Mismatch();
  }

  override recoverInline(): never {
    throw new Mismatch();
  }

  override sync(): void {
    // With no recovery there is nothing to prepare.
  }
}

/** Stops at the first error too, and works out what could have stood there. */
export class Diagnosis extends DefaultErrorStrategy {
  readonly #cursor: TokenCursor;
  /** The first choice since a token was taken. It comes before anything optional is passed over. */
  #choice: { index: number; state: number; context: ParserRuleContext | null } | undefined;

  constructor(cursor: TokenCursor) {
    super();
    this.#cursor = cursor;
  }

  override sync({ state, context }: Parser): void {
    const { index } = this.#cursor;
    if (this.#choice?.index !== index) this.#choice = { index, state, context };
  }

  override reportError(parser: Parser, error: RecognitionException): never {
    const lookedAhead = this.#cursor.furthest.tokenIndex > this.#cursor.index;
    if (!(lookedAhead && error instanceof NoViableAltException)) return this.recoverInline(parser);
    const required = [...(error.deadEndConfigs ?? [])].flatMap(({ state }) =>
      parser.atn.nextTokens(state).toArray(),
    );
    throw unexpectedToken(this.#cursor.furthest, required, []);
  }

  override recoverInline({ atn, state, context }: Parser): never {
    const { furthest, index } = this.#cursor;
    if (furthest.tokenIndex > index) throw unexpectedToken(furthest, [], []);
    const first = this.#choice?.index === index ? this.#choice : undefined;
    const optional = first ? atn.getExpectedTokens(first.state, first.context).toArray() : [];
    throw unexpectedToken(furthest, atn.getExpectedTokens(state, context).toArray(), optional);
  }
}
