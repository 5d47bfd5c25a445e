import type { Table, TableDefinition } from '../../../../cluster/index.js';
import { type ColumnId, SqlError } from '../../../../values/index.js';
import { rulesOf } from '../../../analyzer/table-rules.js';
import type { TableDraft } from '../../../catalog/table-draft.js';
import { pathOf, schemaOf, withDescendants } from '../../../catalog/table-schema.js';
import type * as syntax from '../../../parser/index.js';
import type { Execution } from '../../statement.js';
import { changeDefinition } from './change-definition.js';

interface Drop {
  readonly column: syntax.ColumnPath;
  readonly ifExists: boolean;
}

export function dropColumns(
  table: Table,
  drops: readonly Drop[],
  execution: Execution,
): Promise<void> {
  return changeDefinition(table, execution, (draft) => {
    const before = draft.definition;
    const named = drops
      .filter(({ column, ifExists }) => !ifExists || schemaOf(before).find(pathOf(column)))
      .map(({ column }) => draft.column(pathOf(column)));
    const dropped = new Map(named.flatMap(withDescendants).map(({ id, label }) => [id, label]));
    for (const [user, ids] of usersOf(before, dropped)) {
      const id = ids.find((each) => dropped.has(each));
      if (id === undefined) continue;
      throw new SqlError(
        'dependentObjects',
        `Column ${dropped.get(id)} cannot be dropped: ${user} uses it`,
      );
    }
    dropChecks(draft, dropped);
    // A key may have gone already, with its object.
    for (const { path } of named) if (schemaOf(draft.definition).find(path)) draft.dropColumn(path);
    if (named.length > 0 && draft.definition.columns.length === 0)
      throw new SqlError('invalidDefinition', 'The last column of a table cannot be dropped');
  });
}

type Dropped = ReadonlyMap<ColumnId, string>;

/** What will remain of the definition that needs columns, and which. */
function* usersOf(
  definition: TableDefinition,
  dropped: Dropped,
): Iterable<[string, readonly ColumnId[]]> {
  const { primaryKey, routingColumn, partitionColumns, indexes } = definition;
  const { generated, checks } = rulesOf(definition);
  yield ['the PRIMARY KEY', primaryKey];
  if (routingColumn !== undefined) yield ['CLUSTERED BY', [routingColumn]];
  yield ['PARTITIONED BY', partitionColumns];
  for (const { name, columns } of indexes) yield [`the index ${name}`, columns];
  for (const { column, sources } of generated)
    if (!dropped.has(column.id)) yield [`the generated column ${column.label}`, sources];
  for (const { name, sources } of checks)
    if (sources.some((id) => !dropped.has(id))) yield [`the constraint ${name}`, sources];
}

/** A check goes with the columns that it is about. */
function dropChecks(draft: TableDraft, dropped: Dropped): void {
  const rules = rulesOf(draft.definition).checks;
  const checks = draft.definition.checks.filter(
    (_, index) => !rules[index]!.sources.some((id) => dropped.has(id)),
  );
  draft.change({ checks });
}
