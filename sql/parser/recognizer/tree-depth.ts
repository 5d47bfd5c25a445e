import { ParserRuleContext } from 'antlr4ng';
import { IntersectionContext, UnionContext } from '../generated/SqlParser.js';
import { PARSER_LIMITS } from '../limits.js';
import { limitError } from '../source-errors.js';
import { firstToken, type SqlToken } from '../tokens/token.js';

/** The parser reads `a + b + c ...` in a loop, but whatever walks the tree recurses into it. */
export function checkTreeDepth(root: ParserRuleContext): void {
  const pending = [{ context: root, depth: 0 }];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const depth = next.depth + levelsOf(next.context);
    if (depth > PARSER_LIMITS.treeDepth) throw treeTooDeep(firstToken(next.context));
    for (const context of next.context.children) {
      if (context instanceof ParserRuleContext) pending.push({ context, depth });
    }
  }
}

/** A rule that only hands over to another adds no level; set operations add one for each change. */
function levelsOf(context: ParserRuleContext): number {
  if (context.children.length < 2) return 0;
  if (!(context instanceof UnionContext || context instanceof IntersectionContext)) return 1;
  const operators = context.children.filter((_, i) => i % 2 === 1).map((node) => node.getText());
  return operators.filter((operator, index) => operator !== operators[index - 1]).length;
}

export function treeTooDeep({ source, start }: SqlToken): Error {
  const problem = `operators and joins may chain or nest at most ${PARSER_LIMITS.treeDepth} deep`;
  return limitError(source, start, problem);
}
