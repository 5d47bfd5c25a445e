import type {
  AlterAction,
  AnalyzerPart,
  CreateAnalyzer,
  Definition,
  LikeOption,
  TableElement,
  TableLayout,
} from '../ast/index.js';
import * as Tree from '../generated/SqlParser.js';
import { buildExpression, buildValue } from './expressions.js';
import {
  buildColumnList,
  buildColumnPath,
  buildIdentifiers,
  buildName,
  buildNames,
  invalid,
  optional,
  unhandled,
  word,
} from './names.js';
import { buildOption, buildOptions, buildWithOptions } from './options.js';
import { buildQuery } from './queries.js';
import { buildTableOrPartition } from './relations.js';
import { buildColumn, buildKeyOrCheck } from './types.js';

export function buildDefinition(context: Tree.DefinitionContext): Definition {
  if (context instanceof Tree.CreateTableContext) return buildCreateTable(context);
  if (context instanceof Tree.AlterTableContext) {
    return {
      kind: 'alterTable',
      table: buildTableOrPartition(context.tableOrPartition()),
      only: context.ONLY() !== null,
      action: buildAlterAction(context.alterAction()),
    };
  }
  if (context instanceof Tree.SwapTableContext) {
    const [source, target] = context.qualifiedName().map(buildName) as [string[], string[]];
    return { kind: 'swapTable', source, target, options: buildWithOptions(context.withOptions()) };
  }
  if (context instanceof Tree.DropRelationsContext) {
    return {
      kind: context.TABLE() ? 'dropTable' : 'dropView',
      names: buildNames(context.qualifiedNames()),
      ifExists: context.ifExists() !== null,
      cascade: context.CASCADE() !== null,
    };
  }
  if (context instanceof Tree.TruncateContext) {
    return { kind: 'truncate', names: buildNames(context.qualifiedNames()) };
  }
  if (context instanceof Tree.CreateViewContext) {
    return {
      kind: 'createView',
      name: buildName(context.qualifiedName()),
      orReplace: context.REPLACE() !== null,
      columns: buildIdentifiers(context.identifierList()),
      query: buildQuery(context.query()),
    };
  }
  if (context instanceof Tree.CreateSchemaContext) {
    const ifNotExists = context.ifNotExists() !== null;
    return { kind: 'createSchema', name: word(context.identifier()), ifNotExists };
  }
  if (context instanceof Tree.DropSchemaContext) {
    return {
      kind: 'dropSchema',
      names: context.identifier().map(word),
      ifExists: context.ifExists() !== null,
      cascade: context.CASCADE() !== null,
    };
  }
  if (context instanceof Tree.CreateAnalyzerContext) return buildCreateAnalyzer(context);
  if (context instanceof Tree.DropAnalyzerContext) {
    return { kind: 'dropAnalyzer', name: word(context.identifier()) };
  }
  return unhandled(context);
}

function buildCreateTable(context: Tree.CreateTableContext): Definition {
  const head = {
    name: buildName(context.qualifiedName()),
    ifNotExists: context.ifNotExists() !== null,
  };
  const query = context.query();
  if (query) return { kind: 'createTableAs', ...head, query: buildQuery(query) };
  const like = context.likeSource();
  if (!like) {
    const elements = context.tableElement().map(buildTableElement);
    return { kind: 'createTable', ...head, elements, ...buildLayout(context) };
  }
  return {
    kind: 'createTableLike',
    ...head,
    source: buildName(like.qualifiedName()),
    likeOptions: like.likeOption().map((option) => ({
      including: option.INCLUDING() !== null,
      property: option.stop!.text as LikeOption['property'],
    })),
    ...buildLayout(context),
  };
}

function buildLayout(context: Tree.CreateTableContext): TableLayout {
  const clustered = context.clustered();
  return {
    partitionedBy: buildColumnList(context.partitionedBy()?.columnList() ?? null),
    clusteredBy: optional(clustered?.columnPath(), buildColumnPath),
    shards: optional(clustered?.value(), buildValue),
    options: buildWithOptions(context.withOptions()),
  };
}

function buildTableElement(context: Tree.TableElementContext): TableElement {
  if (context instanceof Tree.ColumnElementContext) return buildColumn(context.columnDefinition());
  if (context instanceof Tree.TableConstraintContext) {
    const constraint = buildKeyOrCheck(context);
    if (constraint.kind === 'check') return constraint;
    return { ...constraint, columns: buildColumnList(context.columnList()) };
  }
  if (context instanceof Tree.IndexDefinitionContext) {
    const [name, method] = context.identifier().map(word) as [string, string];
    const columns = buildColumnList(context.columnList());
    return {
      kind: 'index',
      name,
      method,
      columns,
      options: buildWithOptions(context.withOptions()),
    };
  }
  return unhandled(context);
}

function buildAlterAction(context: Tree.AlterActionContext): AlterAction {
  if (context instanceof Tree.SetParametersContext) {
    const parameters = buildOptions(context.optionList());
    return { kind: 'set', parameters, options: buildWithOptions(context.withOptions()) };
  }
  if (context instanceof Tree.ResetParametersContext) {
    const parameters = context.optionName().map((name) => name.getText());
    return { kind: 'reset', parameters, options: buildWithOptions(context.withOptions()) };
  }
  if (context instanceof Tree.AddColumnsContext) {
    return { kind: 'addColumns', columns: context.columnDefinition().map(buildColumn) };
  }
  if (context instanceof Tree.DropColumnsContext) {
    const columns = context.dropColumn().map((drop) => ({
      column: buildColumnPath(drop.columnPath()),
      ifExists: drop.ifExists() !== null,
    }));
    return { kind: 'dropColumns', columns };
  }
  if (context instanceof Tree.RenameColumnsContext) {
    const renames = context.renameColumn().map((rename) => ({
      from: buildColumnPath(rename.columnPath(0)!),
      to: buildColumnPath(rename.columnPath(1)!),
    }));
    return { kind: 'renameColumns', renames };
  }
  if (context instanceof Tree.SetDefaultContext) {
    const expression = optional(context.expression(), buildExpression);
    return { kind: 'setDefault', column: buildColumnPath(context.columnPath()), expression };
  }
  if (context instanceof Tree.DropConstraintContext) {
    return { kind: 'dropConstraint', name: word(context.identifier()) };
  }
  if (context instanceof Tree.RenameTableContext) {
    return { kind: 'rename', to: buildName(context.qualifiedName()) };
  }
  if (context instanceof Tree.OpenOrCloseContext)
    return { kind: context.OPEN() ? 'open' : 'close' };
  return unhandled(context);
}

function buildCreateAnalyzer(context: Tree.CreateAnalyzerContext): CreateAnalyzer {
  const [name, parent] = context.identifier().map(word);
  const stages = context.analyzerElements()?.analyzerStage() ?? [];
  const [tokenizer, extra] = stages.filter((stage) => stage.TOKENIZER());
  if (extra) throw invalid(extra, 'an analyzer has only one tokenizer');
  return {
    kind: 'createAnalyzer',
    name: name!,
    orReplace: context.REPLACE() !== null,
    parent,
    tokenizer: tokenizer && buildAnalyzerParts(tokenizer)[0],
    tokenFilters: stages.filter((stage) => stage.TOKEN_FILTERS()).flatMap(buildAnalyzerParts),
    charFilters: stages.filter((stage) => stage.CHAR_FILTERS()).flatMap(buildAnalyzerParts),
    options: context.analyzerElements()?.option().map(buildOption) ?? [],
  };
}

function buildAnalyzerParts(context: Tree.AnalyzerStageContext): AnalyzerPart[] {
  return context
    .analyzerPart()
    .map((part) => ({ name: word(part), options: buildOptions(part.optionList()) }));
}
