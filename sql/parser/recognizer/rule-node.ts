import { ParserRuleContext, type ParseTree, type Token } from 'antlr4ng';

class AssignedFields {
  declare start: Token | null;
  declare stop: Token | null;
  declare children: ParseTree[];
  declare invokingState: number;
  declare parent: ParserRuleContext | null;

  constructor(parent: ParserRuleContext | null, invokingState = -1) {
    this.start = null;
    this.stop = null;
    this.children = [];
    this.invokingState = invokingState;
    this.parent = parent;
  }
}

Object.setPrototypeOf(AssignedFields.prototype, ParserRuleContext.prototype);

/**
 * The base of the generated parse tree's classes: a `ParserRuleContext` in all but its constructor.
 * That one declares class fields, which V8 defines through a slow path once there are more than a
 * few subclasses. Assigning them instead halves the time of a parse.
 */
export const RuleNode = AssignedFields as unknown as typeof ParserRuleContext;
