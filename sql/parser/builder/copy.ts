import type { CopyFrom, CopyTo, Expression, Option } from '../ast/index.js';
import type * as Tree from '../generated/SqlParser.js';
import { buildValue } from './expressions.js';
import { buildColumnList, optional, word } from './names.js';
import { bareWord, buildLooseOptions } from './options.js';
import { buildConstant, text } from './primaries.js';
import { buildQuery, buildWhere } from './queries.js';
import { buildTableOrPartition } from './relations.js';

export function buildCopy(context: Tree.CopyContext): CopyFrom | CopyTo {
  const copied = context.copiedTable();
  if (!copied) {
    return buildCopyTo(context.copyTarget()!, buildQuery(context.parenthesizedQuery()!.query()));
  }
  const table = buildTableOrPartition(copied);
  const columns = buildColumnList(copied.columnList());
  const from = context.copySource();
  if (!from) {
    const where = buildWhere(context.where());
    return buildCopyTo(context.copyTarget()!, { kind: 'table', table, columns, where });
  }
  const uri = buildUri(from);
  return {
    kind: 'copyFrom',
    table,
    columns,
    source: uri ? { kind: 'uri', uri } : { kind: 'stdin' },
    options: buildCopyOptions(from.copyOptions()),
    returnSummary: from.SUMMARY() !== null,
  };
}

function buildCopyTo(context: Tree.CopyTargetContext, source: CopyTo['source']): CopyTo {
  const uri = buildUri(context);
  return {
    kind: 'copyTo',
    source,
    target: uri ? { kind: context.DIRECTORY() ? 'directory' : 'file', uri } : { kind: 'stdout' },
    options: buildCopyOptions(context.copyOptions()),
  };
}

function buildUri(
  context: Tree.CopySourceContext | Tree.CopyTargetContext,
): Expression | undefined {
  return optional(context.value(), buildValue) ?? optional(context.constant(), buildConstant);
}

function buildCopyOptions(context: Tree.CopyOptionsContext | null): Option[] {
  if (!context) return [];
  const list = context.looseOptionList();
  return list ? buildLooseOptions(list) : context.copyKeyword().map(buildCopyKeyword);
}

function buildCopyKeyword(context: Tree.CopyKeywordContext): Option {
  return (context.CSV() ?? context.BINARY())
    ? { name: 'format', value: bareWord(word(context)) }
    : {
        name: word(context),
        value: optional(context.StringLiteral(), (value) => text(value.getText())),
      };
}
