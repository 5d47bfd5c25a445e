import type {
  Alias,
  Join,
  JoinCondition,
  PartitionValue,
  Relation,
  TableOrPartition,
} from '../ast/index.js';
import * as Tree from '../generated/SqlParser.js';
import { buildExpression, buildExpressions, buildReference } from './expressions.js';
import {
  buildIdentifiers,
  buildName,
  invalid,
  optional,
  optionalWord,
  unhandled,
} from './names.js';
import { buildQuery } from './queries.js';

export function buildRelation(context: Tree.RelationContext): Relation {
  const [left, right] = context.relation().map(buildRelation);
  const simple = optional(context.simpleRelation(), buildSimpleRelation);
  if (!left) return simple!;
  const type = context.CROSS() ? 'cross' : (optionalWord(context.joinType()) ?? 'inner');
  return {
    kind: 'join',
    type: type as Join['type'],
    left,
    right: right ?? simple!,
    condition: buildCondition(context),
    alias: undefined,
  };
}

function buildCondition(context: Tree.RelationContext): JoinCondition | undefined {
  if (context.NATURAL()) return { kind: 'natural' };
  if (context.USING())
    return { kind: 'using', columns: buildIdentifiers(context.identifierList()) };
  const expression = optional(context.expression(), buildExpression);
  return expression && { kind: 'on', expression };
}

function buildSimpleRelation(context: Tree.SimpleRelationContext): Relation {
  const aliasContext = context.getRuleContext(0, Tree.AliasContext);
  const alias = optional(aliasContext, buildAlias);
  if (context instanceof Tree.TableRelationContext) {
    const { name, partition } = buildTableOrPartition(context.tableOrPartition());
    return { kind: 'table', name, partition, alias };
  }
  if (context instanceof Tree.QueryRelationContext) {
    const query = buildQuery(context.subquery().query());
    return { kind: 'derived', query, lateral: context.LATERAL() !== null, alias };
  }
  if (context instanceof Tree.FunctionRelationContext) {
    const args = buildExpressions(context.expressionList());
    return { kind: 'function', name: buildName(context.functionName()), args, alias };
  }
  if (context instanceof Tree.NestedRelationContext) {
    const inner = buildRelation(context.relation());
    if (aliasContext && inner.alias)
      throw invalid(aliasContext, 'this relation already has an alias');
    return alias ? { ...inner, alias } : inner;
  }
  return unhandled(context);
}

function buildAlias(context: Tree.AliasContext): Alias {
  return {
    name: buildAliasName(context.aliasName()),
    columns: buildIdentifiers(context.identifierList()),
  };
}

export function buildAliasName(context: Tree.AliasNameContext): string {
  return context.stop!.text!;
}

export function buildTableOrPartition(
  context: Tree.TableOrPartitionContext | Tree.CopiedTableContext,
): TableOrPartition {
  return {
    name: buildName(context.qualifiedName()),
    partition: context.partition()?.partitionValue().map(buildPartitionValue) ?? [],
  };
}

function buildPartitionValue(context: Tree.PartitionValueContext): PartitionValue {
  return {
    column: buildReference(context.reference()),
    value: buildExpression(context.expression()),
  };
}
