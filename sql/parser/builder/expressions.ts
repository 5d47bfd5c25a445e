import type {
  BinaryOperator,
  Expression,
  Junction,
  Quantified,
  QuantifiedOperator,
  Query,
} from '../ast/index.js';
import * as Tree from '../generated/SqlParser.js';
import { negated } from '../tokens/constants.js';
import { tokenOf } from '../tokens/token.js';
import { plainCall } from './calls.js';
import { buildName, invalid, optional, optionalWord, unhandled, word } from './names.js';
import { buildWithOptions } from './options.js';
import { buildPrimary, constantToken } from './primaries.js';
import { buildQuery } from './queries.js';
import { buildType } from './types.js';

export function buildExpression(context: Tree.ExpressionContext): Expression {
  return junction('or', context.conjunction().map(buildConjunction));
}

export function buildExpressions(context: Tree.ExpressionListContext | null): Expression[] {
  return context?.expression().map(buildExpression) ?? [];
}

export function buildItem(context: Tree.ItemContext): readonly Expression[] {
  const constants = context.Constants();
  return constants ? tokenOf(constants).items! : [buildExpression(context.expression()!)];
}

export function buildItems(context: Tree.ItemListContext | null): Expression[] {
  return concatenate(context?.item().map(buildItem) ?? []);
}

/** As `flat`, which is several times slower on long lists. */
export function concatenate<Element>(runs: readonly (readonly Element[])[]): Element[] {
  const all: Element[] = [];
  for (const run of runs) for (const element of run) all.push(element);
  return all;
}

export function buildReference(context: Tree.ReferenceContext): Expression {
  const base = context.reference();
  return base
    ? {
        kind: 'subscript',
        base: buildReference(base),
        index: buildExpression(context.expression()!),
      }
    : { kind: 'name', parts: buildName(context.qualifiedName()!) };
}

function buildConjunction(context: Tree.ConjunctionContext): Expression {
  return junction('and', context.predicate().map(buildPredicate));
}

function junction(kind: Junction['kind'], operands: Expression[]): Expression {
  if (operands.length === 1) return operands[0]!;
  const runs = operands.map((operand) => (operand.kind === kind ? operand.operands : [operand]));
  return { kind, operands: concatenate(runs) };
}

function notIf(keyword: object | null, operand: Expression): Expression {
  return keyword ? { kind: 'not', operand } : operand;
}

function binary(symbol: string, left: Expression, right: Expression): Expression {
  return { kind: 'binary', operator: canonical(symbol) as BinaryOperator, left, right };
}

const canonical = (symbol: string): string => (symbol === '!=' ? '<>' : symbol);

function buildPredicate(context: Tree.PredicateContext): Expression {
  if (context instanceof Tree.ValuePredicateContext) return buildValue(context.value());
  if (context instanceof Tree.FulltextMatchContext) return buildMatch(context);
  const first = buildPredicate(context.getRuleContext(0, Tree.PredicateContext)!);
  return applyPredicate(context, first);
}

function applyPredicate(context: Tree.PredicateContext, operand: Expression): Expression {
  if (context instanceof Tree.ComparisonContext) {
    const right = buildPredicate(context.predicate(1)!);
    return binary(word(context.comparisonOperator()), operand, right);
  }
  if (context instanceof Tree.NegationContext) return { kind: 'not', operand };
  if (context instanceof Tree.InContext) return notIf(context.NOT(), buildIn(context, operand));
  if (context instanceof Tree.LikeContext) return buildLike(context, operand);
  if (context instanceof Tree.IsContext) {
    const value = context.TRUE() ? true : context.FALSE() ? false : null;
    return notIf(context.NOT(), { kind: 'is', operand, value });
  }
  if (context instanceof Tree.BetweenContext) {
    const [low, high] = context.value().map(buildValue) as [Expression, Expression];
    return notIf(context.NOT(), { kind: 'between', operand, low, high });
  }
  if (context instanceof Tree.DistinctFromContext) {
    const right = buildPredicate(context.predicate(1)!);
    return notIf(context.NOT(), binary('is distinct from', operand, right));
  }
  if (context instanceof Tree.QuantifiedComparisonContext) {
    return buildQuantified(word(context.comparisonOperator()), operand, context.quantified());
  }
  if (context instanceof Tree.ContainmentContext) {
    return binary(context._op!.text!, operand, buildValue(context.value()));
  }
  if (context instanceof Tree.RegexMatchContext) {
    return applyOperator(word(context.regexOperator()), operand, context);
  }
  if (context instanceof Tree.NamedOperatorContext) return buildNamedOperator(context, operand);
  return unhandled(context);
}

function buildNamedOperator(context: Tree.NamedOperatorContext, left: Expression): Expression {
  const schema = context.identifier();
  const operator = context.anyOperator();
  if (schema && word(schema) !== 'pg_catalog') {
    throw invalid(schema, 'all operators are in the schema pg_catalog');
  }
  if (context.quantified() && !operator.comparisonOperator() && !operator.regexOperator()) {
    throw invalid(operator, `the operator ${word(operator)} does not go with ANY or ALL`);
  }
  return applyOperator(word(operator), left, context);
}

function applyOperator(
  symbol: string,
  left: Expression,
  context: Tree.RegexMatchContext | Tree.NamedOperatorContext,
): Expression {
  const quantified = context.quantified();
  return quantified
    ? buildQuantified(symbol, left, quantified)
    : binary(symbol, left, buildValue(context.value()!));
}

function buildQuantified(
  operator: string,
  left: Expression,
  context: Tree.QuantifiedContext,
): Quantified {
  const subquery = context.subquery();
  const right = subquery ? buildQuery(subquery.query()) : buildExpression(context.expression()!);
  return {
    kind: 'quantified',
    operator: canonical(operator) as QuantifiedOperator,
    quantifier: context.ALL() ? 'all' : 'any',
    left,
    // As in PostgreSQL, more parentheses around a query do not make it a single value.
    right: right.kind === 'subquery' ? right.query : right,
  };
}

function buildIn(context: Tree.InContext, operand: Expression): Expression {
  const inQuery = (right: Query): Quantified => {
    return { kind: 'quantified', operator: '=', quantifier: 'any', left: operand, right };
  };
  const subquery = context.subquery();
  if (subquery) return inQuery(buildQuery(subquery.query()));
  const list = buildItems(context.itemList());
  const [first] = list;
  return list.length === 1 && first?.kind === 'subquery'
    ? inQuery(first.query)
    : { kind: 'in', operand, list };
}

function buildLike(context: Tree.LikeContext, operand: Expression): Expression {
  const operator = context.LIKE() ? 'like' : 'ilike';
  const quantified = context.quantified();
  if (quantified) {
    return buildQuantified(context.NOT() ? `not ${operator}` : operator, operand, quantified);
  }
  const [pattern, escape] = context.value().map(buildValue);
  return notIf(context.NOT(), { kind: 'like', operator, operand, pattern: pattern!, escape });
}

function buildMatch(context: Tree.FulltextMatchContext): Expression {
  return {
    kind: 'match',
    columns: context.matchColumn().map((column) => ({
      column: buildReference(column.reference()),
      boost: optional(column._boost, constantToken),
    })),
    term: buildExpression(context.expression()),
    method: optionalWord(context.identifier()),
    options: buildWithOptions(context.withOptions()),
  };
}

export function buildValue(context: Tree.ValueContext): Expression {
  if (context instanceof Tree.PrimaryValueContext) return buildPrimary(context.primary());
  return applyValueOperator(context, buildValue(context.getRuleContext(0, Tree.ValueContext)!));
}

function applyValueOperator(context: Tree.ValueContext, operand: Expression): Expression {
  if (context instanceof Tree.ArithmeticContext) {
    return binary(context._op!.text!, operand, buildValue(context.value(1)!));
  }
  if (context instanceof Tree.SubscriptContext) {
    const from = optional(context._from_, buildExpression);
    return context._colon
      ? { kind: 'slice', base: operand, from, to: optional(context._to, buildExpression) }
      : { kind: 'subscript', base: operand, index: from! };
  }
  if (context instanceof Tree.PostfixCastContext) {
    return { kind: 'cast', operand, type: buildType(context.dataType()) };
  }
  if (context instanceof Tree.SignedContext) {
    return word(context) === '-' ? negated(operand) : { kind: 'unary', operator: '+', operand };
  }
  if (context instanceof Tree.CollatedContext) {
    return { kind: 'collate', operand, collation: buildName(context.qualifiedName()) };
  }
  if (context instanceof Tree.AtTimeZoneContext) {
    return plainCall('timezone', [buildValue(context.value(1)!), operand]);
  }
  return unhandled(context);
}
