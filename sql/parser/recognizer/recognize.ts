import { type ParserRuleContext, PredictionMode } from 'antlr4ng';
import type { SqlParser } from '../generated/SqlParser.js';
import { PARSER_LIMITS } from '../limits.js';
import type { SqlToken } from '../tokens/token.js';
import { Diagnosis, Mismatch, StopAtFirstError } from './error-strategies.js';
import { GuardedParser } from './guarded-parser.js';
import { TokenCursor } from './token-cursor.js';
import { checkTreeDepth } from './tree-depth.js';

type StartRule<Tree> = (parser: SqlParser) => Tree;

/** The parse tree of one statement's tokens, or else the error for the client. */
export function recognize<Tree extends ParserRuleContext>(
  tokens: readonly SqlToken[],
  startRule: StartRule<Tree>,
): Tree {
  const tree = tryQuickly(tokens, startRule) ?? parseThoroughly(tokens, startRule);
  // Each level of a tree takes a token of its own.
  if (tokens.length > PARSER_LIMITS.treeDepth) checkTreeDepth(tree);
  return tree;
}

/** SLL prediction is fast, but it may refuse valid text. */
function tryQuickly<Tree>(
  tokens: readonly SqlToken[],
  startRule: StartRule<Tree>,
): Tree | undefined {
  const parser = new GuardedParser(new TokenCursor(tokens), PredictionMode.SLL);
  parser.errorHandler = new StopAtFirstError();
  try {
    return startRule(parser);
  } catch (error) {
    if (error instanceof Mismatch) return undefined;
    throw error;
  }
}

function parseThoroughly<Tree>(tokens: readonly SqlToken[], startRule: StartRule<Tree>): Tree {
  const cursor = new TokenCursor(tokens);
  const parser = new GuardedParser(cursor, PredictionMode.LL);
  parser.errorHandler = new Diagnosis(cursor);
  return startRule(parser);
}
