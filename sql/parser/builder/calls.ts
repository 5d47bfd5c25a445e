import type { Call, Expression, Frame, FrameBound, Window } from '../ast/index.js';
import * as Tree from '../generated/SqlParser.js';
import { buildExpression, buildExpressions, buildValue } from './expressions.js';
import { buildName, optional, optionalWord, unhandled, word } from './names.js';
import { text } from './primaries.js';
import { buildOrderBy, buildWhere } from './queries.js';

const SESSION_VALUE_SYNONYMS = new Map([
  ['user', 'current_user'],
  ['current_role', 'current_user'],
  ['current_catalog', 'current_database'],
]);

const ONE: Expression = { kind: 'number', text: '1', integer: true };

export function plainCall(name: string, args: readonly Expression[]): Call {
  return {
    kind: 'call',
    name: [name],
    args,
    star: false,
    distinct: false,
    orderBy: [],
    filter: undefined,
    nulls: undefined,
    over: undefined,
  };
}

export function buildCall(context: Tree.CallContext): Call {
  const base = optionalWord(context.identifier());
  return {
    kind: 'call',
    name: buildName(context.functionName()),
    args: buildExpressions(context.expressionList()),
    star: Boolean(context._star),
    distinct: context.DISTINCT() !== null,
    orderBy: buildOrderBy(context.orderBy()),
    filter: buildWhere(context.where()),
    nulls: context.IGNORE() ? 'ignore' : context.RESPECT() ? 'respect' : undefined,
    over:
      base === undefined
        ? optional(context.window(), buildWindow)
        : { base, partitionBy: [], orderBy: [], frame: undefined },
  };
}

export function buildKeywordCall(context: Tree.KeywordCallContext): Call {
  if (context instanceof Tree.SubstringContext) return buildSubstring(context);
  if (context instanceof Tree.PositionContext) {
    return plainCall('strpos', context.value().map(buildValue).reverse());
  }
  const args = context.getRuleContexts(Tree.ExpressionContext).map(buildExpression);
  if (context instanceof Tree.SessionValueContext) {
    return plainCall(SESSION_VALUE_SYNONYMS.get(word(context)) ?? word(context), args);
  }
  if (context instanceof Tree.ExtractContext) {
    const field = (context.label() ?? context.StringLiteral()!).getText().toLowerCase();
    return plainCall('extract', [text(field), ...args]);
  }
  if (context instanceof Tree.TrimContext) {
    const name = context.LEADING() ? 'ltrim' : context.TRAILING() ? 'rtrim' : 'trim';
    return plainCall(name, context.FROM() ? args.reverse() : args);
  }
  if (context instanceof Tree.OverlayContext) {
    return plainCall('overlay', [...args, ...buildExpressions(context.expressionList())]);
  }
  return unhandled(context);
}

function buildSubstring(context: Tree.SubstringContext): Call {
  const subject = buildExpression(context._subject!);
  const from = optional(context._from_, buildExpression);
  const length = optional(context._length, buildExpression);
  if (length) return plainCall('substring', [subject, from ?? ONE, length]);
  const rest = from ? [from] : buildExpressions(context.expressionList());
  return plainCall('substring', [subject, ...rest]);
}

export function buildWindow(context: Tree.WindowContext): Window {
  return {
    base: optionalWord(context.identifier()),
    partitionBy: buildExpressions(context.expressionList()),
    orderBy: buildOrderBy(context.orderBy()),
    frame: optional(context.frame(), buildFrame),
  };
}

function buildFrame(context: Tree.FrameContext): Frame {
  const [start, end] = context.frameBound().map(buildFrameBound);
  return {
    unit: word(context) as Frame['unit'],
    start: start!,
    end: end ?? { kind: 'currentRow' },
  };
}

function buildFrameBound(context: Tree.FrameBoundContext): FrameBound {
  if (context.CURRENT()) return { kind: 'currentRow' };
  const offset = optional(context.value(), buildValue);
  if (offset) return { kind: context.PRECEDING() ? 'preceding' : 'following', offset };
  return { kind: context.PRECEDING() ? 'unboundedPreceding' : 'unboundedFollowing' };
}
