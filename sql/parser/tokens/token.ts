import type { ParserRuleContext, TerminalNode, Token } from 'antlr4ng';
import { assert } from '../../../values/index.js';
import type { Expression } from '../ast/index.js';

export class SqlToken implements Token {
  readonly source: string;
  type: number;
  /** Not as written, but the scanner's value: a word in lower case, a string's content. */
  readonly text: string;
  readonly start: number;
  /** The offset of its last character. */
  readonly stop: number;
  readonly tokenIndex: number;
  /** What a `Constants` or a `ConstantRows` token stands for. */
  items: readonly Expression[] | undefined;
  rows: readonly (readonly Expression[])[] | undefined;

  // ANTLR asks for these. Lines and columns are worked out only when there is an error.
  readonly line = 0;
  readonly column = 0;
  readonly channel = 0;
  readonly tokenSource = null;
  readonly inputStream = null;

  constructor(
    source: string,
    type: number,
    text: string,
    start: number,
    end: number,
    index: number,
  ) {
    this.source = source;
    this.type = type;
    this.text = text;
    this.start = start;
    this.stop = end - 1;
    this.tokenIndex = index;
  }
}

export function tokenOf({ symbol }: TerminalNode): SqlToken {
  return ownToken(symbol);
}

export function firstToken(context: ParserRuleContext): SqlToken {
  return ownToken(context.start);
}

function ownToken(token: Token | null): SqlToken {
  assert(token instanceof SqlToken, 'A parse tree holds only our own tokens');
  return token;
}
