import type { ParserRuleContext, Token } from 'antlr4ng';
import type { Expression, IntervalField } from '../ast/index.js';
import * as Tree from '../generated/SqlParser.js';
import { constantOf, negated } from '../tokens/constants.js';
import { firstToken } from '../tokens/token.js';
import { buildCall, buildKeywordCall } from './calls.js';
import { buildExpression, buildItems } from './expressions.js';
import { buildName, optional, unhandled, word } from './names.js';
import { buildQuery } from './queries.js';
import { buildNamedType, buildType, INTERVAL_TYPE } from './types.js';

export function buildPrimary(context: Tree.PrimaryContext): Expression {
  if (context instanceof Tree.ColumnNameContext) {
    return { kind: 'name', parts: buildName(context.qualifiedName()) };
  }
  if (context instanceof Tree.ConstantPrimaryContext) return buildConstant(context);
  if (context instanceof Tree.CallPrimaryContext) return buildCall(context.call());
  if (context instanceof Tree.ParenthesizedPrimaryContext) {
    return buildParenthesized(context.parenthesized());
  }
  if (context instanceof Tree.KeywordCallPrimaryContext) {
    return buildKeywordCall(context.keywordCall());
  }
  if (context instanceof Tree.CastContext) {
    const operand = buildExpression(context.expression());
    return {
      kind: context.CAST() ? 'cast' : 'tryCast',
      operand,
      type: buildType(context.dataType()),
    };
  }
  if (context instanceof Tree.TypedLiteralContext) {
    const operand = text(context.StringLiteral().getText());
    return { kind: 'cast', operand, type: buildNamedType(context.namedType()) };
  }
  if (context instanceof Tree.QueryTestContext) {
    const query = buildQuery(context.parenthesizedQuery().query());
    return { kind: context.EXISTS() ? 'exists' : 'arraySubquery', query };
  }
  if (context instanceof Tree.ArrayConstructorContext) {
    return { kind: 'array', elements: buildItems(context.itemList()) };
  }
  if (context instanceof Tree.ObjectConstructorContext) return buildObject(context);
  if (context instanceof Tree.IntervalContext) return buildInterval(context);
  if (context instanceof Tree.CaseContext) return buildCase(context);
  if (context instanceof Tree.IfContext) return buildIf(context);
  return unhandled(context);
}

export function text(value: string): Expression {
  return { kind: 'string', value };
}

export function buildConstant(context: ParserRuleContext): Expression {
  return constantToken(firstToken(context));
}

export function constantToken(token: Token): Expression {
  return constantOf(token.type, token.text!)!;
}

function buildParenthesized(context: Tree.ParenthesizedContext): Expression {
  const base = context.parenthesized();
  if (base) return { kind: 'field', base: buildParenthesized(base), name: word(context.label()!) };
  const subquery = context.subquery();
  if (subquery) return { kind: 'subquery', query: buildQuery(subquery.query()) };
  return buildExpression(context.expression()!);
}

function buildObject(context: Tree.ObjectConstructorContext): Expression {
  const entries = context
    .objectEntry()
    .map((entry) => ({ key: word(entry), value: buildExpression(entry.expression()) }));
  return { kind: 'object', entries };
}

function buildInterval(context: Tree.IntervalContext): Expression {
  const value = context.StringLiteral().getText();
  const [from, to] = context.intervalField().map(word) as IntervalField[];
  const interval: Expression = from
    ? { kind: 'interval', value, from, to }
    : { kind: 'cast', operand: text(value), type: INTERVAL_TYPE };
  return context._sign?.text === '-' ? negated(interval) : interval;
}

function buildCase(context: Tree.CaseContext): Expression {
  return {
    kind: 'case',
    operand: optional(context._operand, buildExpression),
    branches: context.caseBranch().map((branch) => ({
      when: buildExpression(branch.expression(0)!),
      then: buildExpression(branch.expression(1)!),
    })),
    otherwise: optional(context._otherwise, buildExpression),
  };
}

function buildIf(context: Tree.IfContext): Expression {
  const [when, then, otherwise] = context.expression().map(buildExpression);
  return { kind: 'case', operand: undefined, branches: [{ when: when!, then: then! }], otherwise };
}
