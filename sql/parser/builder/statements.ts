import type { Assignment, Delete, Insert, OnConflict, Option, Statement } from '../ast/index.js';
import * as Tree from '../generated/SqlParser.js';
import { buildCopy } from './copy.js';
import { buildDefinition } from './definitions.js';
import { buildExpression, buildReference, buildValue } from './expressions.js';
import {
  buildColumnList,
  buildName,
  buildNames,
  optional,
  optionalWord,
  unhandled,
} from './names.js';
import { buildLooseOptions, buildWithOptions } from './options.js';
import {
  buildOrderedQuery,
  buildQuery,
  buildSelectList,
  buildWhere,
  DEFAULT,
  prefixWith,
} from './queries.js';
import { buildAliasName, buildTableOrPartition } from './relations.js';
import { buildSessionCommand, buildShow } from './session.js';

export function buildStatement(context: Tree.StatementContext): Statement {
  if (context instanceof Tree.QueryOrInsertContext) {
    const insertion = context.insertion();
    return insertion
      ? buildInsert(insertion, context.withClause())
      : prefixWith(context.withClause(), buildOrderedQuery(context.orderedQuery()!));
  }
  if (context instanceof Tree.UpdateContext) {
    const assignments = buildAssignments(context.assignments());
    return { kind: 'update', ...buildAffectedRows(context), assignments };
  }
  if (context instanceof Tree.DeleteContext)
    return { kind: 'delete', ...buildAffectedRows(context) };
  if (context instanceof Tree.SessionStatementContext) {
    return buildSessionCommand(context.sessionCommand());
  }
  if (context instanceof Tree.DefinitionStatementContext)
    return buildDefinition(context.definition());
  if (context instanceof Tree.CopyContext) return buildCopy(context);
  if (context instanceof Tree.ShowContext) return buildShow(context.shown());
  if (context instanceof Tree.ExplainContext) {
    const statement = buildStatement(context.statement());
    return { kind: 'explain', options: buildExplainOptions(context), statement };
  }
  if (context instanceof Tree.RefreshContext) {
    return { kind: 'refresh', tables: context.tableOrPartition().map(buildTableOrPartition) };
  }
  if (context instanceof Tree.OptimizeContext) {
    const tables = context.tableOrPartition().map(buildTableOrPartition);
    return { kind: 'optimize', tables, options: buildWithOptions(context.withOptions()) };
  }
  if (context instanceof Tree.AnalyzeContext) {
    return { kind: 'analyze', names: buildNames(context.qualifiedNames()) };
  }
  if (context instanceof Tree.KillContext) {
    return { kind: 'kill', job: optional(context.value(), buildValue) };
  }
  return unhandled(context);
}

function buildInsert(
  context: Tree.InsertionContext,
  prefix: Tree.WithClauseContext | null,
): Insert {
  return {
    kind: 'insert',
    table: buildName(context.qualifiedName()),
    alias: optionalWord(context.identifier()),
    columns: buildColumnList(context.columnList()),
    source: optional(context.query(), (query) => prefixWith(prefix, buildQuery(query))),
    onConflict: optional(context.onConflict(), buildOnConflict),
    returning: buildSelectList(context.returning()?.selectList()),
  };
}

function buildOnConflict(context: Tree.OnConflictContext): OnConflict {
  return {
    columns: buildColumnList(context.columnList()),
    assignments: optional(context.assignments(), buildAssignments) ?? [],
    where: buildWhere(context.where()),
  };
}

function buildAssignments(context: Tree.AssignmentsContext): Assignment[] {
  return context.assignment().map((assignment) => ({
    target: buildReference(assignment.reference()),
    value: optional(assignment.expression(), buildExpression) ?? DEFAULT,
  }));
}

function buildAffectedRows(context: Tree.UpdateContext | Tree.DeleteContext): Omit<Delete, 'kind'> {
  return {
    table: buildTableOrPartition(context.tableOrPartition()),
    alias: optional(context.aliasName(), buildAliasName),
    where: buildWhere(context.where()),
    returning: buildSelectList(context.returning()?.selectList()),
  };
}

function buildExplainOptions(context: Tree.ExplainContext): Option[] {
  const list = context.looseOptionList();
  if (list) return buildLooseOptions(list);
  return [context.ANALYZE(), context.VERBOSE()]
    .filter((keyword) => keyword !== null)
    .map((keyword) => ({ name: keyword.getText(), value: undefined }));
}
