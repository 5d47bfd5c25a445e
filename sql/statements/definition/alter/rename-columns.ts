import type { Table } from '../../../../cluster/index.js';
import { SqlError } from '../../../../values/index.js';
import type { TableDraft } from '../../../catalog/table-draft.js';
import { labelOf, pathOf, schemaOf } from '../../../catalog/table-schema.js';
import { validateColumnName } from '../../../catalog/validate-definition.js';
import { formatExpression, parseExpression } from '../../../parser/index.js';
import type * as syntax from '../../../parser/index.js';
import type { Execution } from '../../statement.js';
import { changeDefinition } from './change-definition.js';

type Path = readonly string[];

/** Shards know columns by their IDs, so only the definition changes. */
export function renameColumns(
  table: Table,
  renames: readonly { readonly from: syntax.ColumnPath; readonly to: syntax.ColumnPath }[],
  execution: Execution,
): Promise<void> {
  return changeDefinition(table, execution, (draft) => {
    for (const { from, to } of renames) renameColumn(draft, pathOf(from), pathOf(to));
  });
}

function renameColumn(draft: TableDraft, from: Path, to: Path): void {
  const { label } = draft.column(from);
  if (!isSamePath(from.slice(0, -1), to.slice(0, -1))) {
    throw new SqlError(
      'invalidDefinition',
      `Column ${label} cannot become ${labelOf(to)}: renaming does not move it to another object`,
    );
  }
  if (schemaOf(draft.definition).find(to))
    throw new SqlError('invalidDefinition', `Column ${labelOf(to)} exists already`);
  validateColumnName(to);
  const name = to.at(-1)!;
  const follow = (text: string): string =>
    formatExpression(renamed(parseExpression(text), from, name) as syntax.Expression);
  draft.changeColumn(from, { name });
  for (const { path, record } of schemaOf(draft.definition).allColumns) {
    if (record.generatedExpression !== undefined)
      draft.changeColumn(path, { generatedExpression: follow(record.generatedExpression) });
  }
  const { checks } = draft.definition;
  draft.change({
    checks: checks.map((check) => ({ ...check, expression: follow(check.expression) })),
  });
}

/** A copy of any part of a syntax tree, in which the column has its new name. */
function renamed(part: unknown, from: Path, name: string): unknown {
  if (typeof part !== 'object' || part === null) return part;
  if (Array.isArray(part)) return part.map((each) => renamed(each, from, name));
  const node = part as syntax.Expression;
  if (isSamePath(pathNamedBy(node), from)) {
    if (node.kind === 'name') return { ...node, parts: [name] };
    if (node.kind === 'field') return { ...node, name };
    if (node.kind === 'subscript' && node.index.kind === 'string')
      return { ...node, index: { kind: 'string', value: name } };
  }
  return Object.fromEntries(
    Object.entries(part).map(([key, value]) => [key, renamed(value, from, name)]),
  );
}

/** Positions in arrays are no part of a path: `parts[1]['weight']` is in `parts['weight']`. */
function pathNamedBy(node: syntax.Expression): Path | undefined {
  if (node.kind === 'name') return node.parts.slice(-1);
  if (node.kind !== 'subscript' && node.kind !== 'slice' && node.kind !== 'field') return undefined;
  const base = pathNamedBy(node.base);
  if (node.kind === 'field') return base && [...base, node.name];
  if (node.kind === 'slice' || node.index.kind !== 'string') return base;
  return base && [...base, node.index.value];
}

function isSamePath(left: Path | undefined, right: Path): boolean {
  return left?.length === right.length && left.every((key, depth) => key === right[depth]);
}
