import type { ParserRuleContext } from 'antlr4ng';
import type {
  Expression,
  Query,
  QueryBody,
  Select,
  SelectItem,
  SetOperation,
  SortKey,
  With,
} from '../ast/index.js';
import type * as Tree from '../generated/SqlParser.js';
import { tokenOf } from '../tokens/token.js';
import { buildWindow } from './calls.js';
import {
  buildExpression,
  buildExpressions,
  buildItem,
  buildValue,
  concatenate,
} from './expressions.js';
import { buildIdentifiers, buildName, optional, optionalWord, word } from './names.js';
import { buildRelation } from './relations.js';

const ONE_ROW: Expression = { kind: 'number', text: '1', integer: true };
export const DEFAULT: Expression = { kind: 'default' };

export function buildQuery(context: Tree.QueryContext): Query {
  return prefixWith(context.withClause(), buildOrderedQuery(context.orderedQuery()));
}

export function buildOrderedQuery(context: Tree.OrderedQueryContext): Query {
  const body = buildUnion(context.union());
  const query: Query = {
    kind: 'query',
    with: undefined,
    body,
    orderBy: buildOrderBy(context.orderBy()),
    limit: optional(context.limit(), buildLimit),
    offset: optional(context.offset()?.value(), buildValue),
  };
  return body.kind === 'query' && !hasClauses(query) ? body : query;
}

export function prefixWith(context: Tree.WithClauseContext | null, query: Query): Query {
  if (!context) return query;
  const clause = buildWith(context);
  return query.with
    ? { kind: 'query', with: clause, body: query, orderBy: [], limit: undefined, offset: undefined }
    : { ...query, with: clause };
}

function hasClauses(query: Query): boolean {
  return query.orderBy.length > 0 || (query.with ?? query.limit ?? query.offset) !== undefined;
}

function buildWith(context: Tree.WithClauseContext): With {
  return {
    recursive: context.RECURSIVE() !== null,
    queries: context.namedQuery().map((named) => ({
      name: word(named),
      columns: buildIdentifiers(named.identifierList()),
      query: buildQuery(named.parenthesizedQuery().query()),
    })),
  };
}

function buildLimit(context: Tree.LimitContext): Expression | undefined {
  return optional(context.value(), buildValue) ?? (context.FETCH() ? ONE_ROW : undefined);
}

export function buildOrderBy(context: Tree.OrderByContext | null): SortKey[] {
  return (context?.sortKey() ?? []).map((key) => ({
    expression: buildExpression(key.expression()),
    descending: key.DESC() !== null,
    nulls: key.FIRST() ? 'first' : key.LAST() ? 'last' : undefined,
  }));
}

export function buildWhere(context: Tree.WhereContext | null): Expression | undefined {
  return optional(context?.expression(), buildExpression);
}

function buildUnion(context: Tree.UnionContext): QueryBody {
  return combine(context.intersection().map(buildIntersection), context.unionOperator());
}

function buildIntersection(context: Tree.IntersectionContext): QueryBody {
  return combine(context.simpleQuery().map(buildSimpleQuery), context.intersectOperator());
}

/** Groups operands from the left, with one node for each run of the same operator. */
function combine(bodies: readonly QueryBody[], operators: readonly ParserRuleContext[]): QueryBody {
  let result = bodies[0]!;
  let operands: QueryBody[] | undefined;
  for (const [index, context] of operators.entries()) {
    const operator = word(context) as SetOperation['operator'];
    const all = context.stop?.text === 'all';
    if (result.kind === 'setOperation' && result.operator === operator && result.all === all) {
      operands ??= [...result.operands];
    } else {
      operands = [result];
    }
    operands.push(bodies[index + 1]!);
    result = { kind: 'setOperation', operator, all, operands };
  }
  return result;
}

function buildSimpleQuery(context: Tree.SimpleQueryContext): QueryBody {
  const select = context.select();
  if (select) return buildSelect(select);
  const values = context.valuesList();
  if (values) return { kind: 'values', rows: concatenate(values.valuesRow().map(buildRows)) };
  const query = buildQuery(context.parenthesizedQuery()!.query());
  return hasClauses(query) ? query : query.body;
}

function buildRows(context: Tree.ValuesRowContext): readonly (readonly Expression[])[] {
  const constants = context.ConstantRows();
  if (constants) return tokenOf(constants).rows!;
  return [
    concatenate(context.rowItem().map((item) => optional(item.item(), buildItem) ?? [DEFAULT])),
  ];
}

function buildSelect(context: Tree.SelectContext): Select {
  const distinctOn = buildExpressions(context.expressionList());
  const groupBy = context.groupBy();
  return {
    kind: 'select',
    distinct: context.DISTINCT() !== null && distinctOn.length === 0,
    distinctOn,
    items: buildSelectList(context.selectList()),
    from: context.relation().map(buildRelation),
    where: buildWhere(context.where()),
    groupBy: groupBy?.ALL() ? 'all' : buildExpressions(groupBy?.expressionList() ?? null),
    having: optional(context.expression(), buildExpression),
    windows: context
      .namedWindow()
      .map((named) => ({ name: word(named), window: buildWindow(named.window()) })),
  };
}

export function buildSelectList(context: Tree.SelectListContext | undefined): SelectItem[] {
  return context?.selectItem().map(buildSelectItem) ?? [];
}

function buildSelectItem(context: Tree.SelectItemContext): SelectItem {
  const expression = optional(context.expression(), buildExpression);
  return expression
    ? {
        kind: 'expression',
        expression,
        alias: optionalWord(context.label() ?? context.identifier()),
      }
    : { kind: 'star', qualifier: optional(context.qualifiedName(), buildName) ?? [] };
}
