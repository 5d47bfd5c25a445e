import { SqlError } from '../../values/index.js';
import type { Expression, ParsedStatement } from './ast/index.js';
import { buildExpression } from './builder/expressions.js';
import { buildStatement } from './builder/statements.js';
import { PARSER_LIMITS } from './limits.js';
import { recognize } from './recognizer/recognize.js';
import { syntaxError } from './source-errors.js';
import { Tokenizer } from './tokens/tokenizer.js';

export interface ParseOptions {
  /** Sends lists of constants through the grammar too, which gives the same tree more slowly. */
  readonly grammarOnly?: boolean;
}

/** The statements of a text, which semicolons separate. An error's position is in the whole text. */
export function parseStatements(text: string, options: ParseOptions = {}): ParsedStatement[] {
  const tokenizer = tokenizerFor(text, options);
  const statements: ParsedStatement[] = [];
  for (;;) {
    const { tokens, parameterCount, last } = tokenizer.next();
    if (tokens.length > 1) {
      const tree = recognize(tokens, (parser) => parser.wholeStatement());
      statements.push({
        statement: buildStatement(tree.statement()),
        text: text.slice(tokens[0]!.start, tokens.at(-2)!.stop + 1),
        parameterCount,
      });
    }
    if (last) return statements;
  }
}

export function parseExpression(text: string, options: ParseOptions = {}): Expression {
  const { tokens, last } = tokenizerFor(text, options).next();
  if (!last) throw syntaxError(text, tokens.at(-1)!.start, "unexpected ';' in an expression");
  return buildExpression(recognize(tokens, (parser) => parser.wholeExpression()).expression());
}

function tokenizerFor(text: string, { grammarOnly = false }: ParseOptions): Tokenizer {
  if (text.length > PARSER_LIMITS.textLength) {
    throw new SqlError(
      'limitExceeded',
      `SQL text of ${text.length} characters is longer than the limit of ${PARSER_LIMITS.textLength}`,
    );
  }
  return new Tokenizer(text, !grammarOnly);
}
