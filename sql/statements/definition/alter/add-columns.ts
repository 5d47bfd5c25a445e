import type { Table, TableDefinition } from '../../../../cluster/index.js';
import { SqlError } from '../../../../values/index.js';
import { rulesOf } from '../../../analyzer/table-rules.js';
import { fullName } from '../../../catalog/catalog.js';
import { TableDraft } from '../../../catalog/table-draft.js';
import { schemaOf, type TableColumn } from '../../../catalog/table-schema.js';
import type * as syntax from '../../../parser/index.js';
import { countRows } from '../../read-partitions.js';
import type { Execution } from '../../statement.js';
import { addElements } from '../table-elements.js';
import { changeDefinition } from './change-definition.js';

export async function addColumns(
  table: Table,
  columns: readonly syntax.ColumnDefinition[],
  execution: Execution,
): Promise<void> {
  const add = (draft: TableDraft): void => addElements(draft, columns, table, execution);
  const trial = new TableDraft(table.definition);
  add(trial);
  const after = trial.finish();
  const added = schemaOf(after).allColumns.filter(({ id }) => id >= table.definition.nextColumnId);
  const hasChecks = checkNewConstraints(table.definition, after);
  const filled = added.find((column) => needsValueInEveryRow(column, after));
  if (!filled) {
    const fence = hasChecks || added.some(({ record }) => record.notNull);
    return changeDefinition(table, execution, (draft) => {
      add(draft);
      return { fence };
    });
  }
  // Looking first leaves the writers of a table that has rows undisturbed.
  await requireEmpty(table, filled, execution);
  await execution.services.holds.during(
    { tableId: table.id },
    execution.signal,
    async (held, hold) => {
      await requireEmpty(held, filled, execution);
      await changeDefinition(held, execution, (draft) => {
        add(draft);
        return { fence: true, holdEpoch: hold.epoch };
      });
    },
  );
}

/** Tells whether there are any. One on the older columns could be false for rows that exist. */
function checkNewConstraints(before: TableDefinition, after: TableDefinition): boolean {
  const checks = rulesOf(after).checks.slice(before.checks.length);
  const wide = checks.find(({ sources }) => sources.some((id) => id < before.nextColumnId));
  if (!wide) return checks.length > 0;
  throw new SqlError(
    'invalidDefinition',
    `The CHECK of a new column may use only the new columns: ${wide.text}`,
  );
}

function needsValueInEveryRow(
  { id, record }: TableColumn,
  { primaryKey }: TableDefinition,
): boolean {
  return (
    primaryKey.includes(id) ||
    record.identity !== 'never' ||
    (record.generatedExpression ?? record.defaultExpression) !== undefined
  );
}

async function requireEmpty(
  table: Table,
  column: TableColumn,
  execution: Execution,
): Promise<void> {
  if ((await countRows(table, table.partitions, execution)) === 0) return;
  const advice =
    column.record.defaultExpression === undefined
      ? ''
      : '. Add it without a default, and then use ALTER COLUMN ... SET DEFAULT';
  throw new SqlError(
    'unsupported',
    `Column ${column.label} can be added only while ${fullName(table)} is empty, since its rows would lack a value${advice}`,
  );
}
