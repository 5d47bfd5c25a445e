import { BaseErrorListener, type ParserRuleContext, PredictionMode } from 'antlr4ng';
import { SqlParser } from '../generated/SqlParser.js';
import { PARSER_LIMITS } from '../limits.js';
import { limitError } from '../source-errors.js';
import { Predictor } from './predictor.js';
import type { TokenCursor } from './token-cursor.js';
import { treeTooDeep } from './tree-depth.js';

/**
 * LL prediction is not cached, and takes time and stack in proportion to the rules that are active.
 * Past these bounds, the rest of the statement is predicted by SLL.
 */
const LL_MAX_RULE_DEPTH = 300;
const LL_MAX_PREDICTIONS = 100;

class LlBudget extends BaseErrorListener {
  #predictions = 0;

  override reportAttemptingFullContext(parser: SqlParser): void {
    if (++this.#predictions === LL_MAX_PREDICTIONS) {
      parser.interpreter.predictionMode = PredictionMode.SLL;
    }
  }
}

/** The generated parser, kept from using too much stack or time. */
export class GuardedParser extends SqlParser {
  readonly #cursor: TokenCursor;
  /** For each active rule, how many operators it has chained. */
  readonly #chains: number[] = [];

  constructor(cursor: TokenCursor, predictionMode: number) {
    super(cursor);
    this.#cursor = cursor;
    const { atn, decisionToDFA, sharedContextCache } = this.interpreter;
    this.interpreter = new Predictor(this, atn, decisionToDFA, sharedContextCache);
    this.interpreter.predictionMode = predictionMode;
    this.removeErrorListeners();
    this.addErrorListener(new LlBudget());
  }

  override enterRule(context: ParserRuleContext, state: number, rule: number): void {
    this.#descend();
    super.enterRule(context, state, rule);
  }

  override exitRule(): void {
    this.#chains.pop();
    super.exitRule();
  }

  override enterRecursionRule(
    context: ParserRuleContext,
    state: number,
    rule: number,
    precedence: number,
  ): void {
    this.#descend();
    super.enterRecursionRule(context, state, rule, precedence);
  }

  override pushNewRecursionContext(context: ParserRuleContext, state: number, rule: number): void {
    const length = ++this.#chains[this.#chains.length - 1]!;
    if (length > PARSER_LIMITS.treeDepth) throw treeTooDeep(this.#cursor.furthest);
    super.pushNewRecursionContext(context, state, rule);
  }

  override unrollRecursionContexts(parent: ParserRuleContext | null): void {
    this.#chains.pop();
    super.unrollRecursionContexts(parent);
  }

  #descend(): void {
    const depth = this.#chains.push(0);
    if (depth > LL_MAX_RULE_DEPTH) this.interpreter.predictionMode = PredictionMode.SLL;
    if (depth > PARSER_LIMITS.ruleDepth) {
      const { source, start } = this.#cursor.furthest;
      throw limitError(source, start, 'expressions or queries are nested too deeply here');
    }
  }
}
