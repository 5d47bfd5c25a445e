import { parameterValue, type Table, TABLE_PARAMETERS } from '../../../cluster/index.js';
import { arrayOf, TEXT } from '../../../values/index.js';
import type { RelationInfo } from '../inventory/relation-info.js';
import { always } from '../system-table-columns.js';
import { systemTable } from '../system-table.js';
import { schemaOf } from '../table-schema.js';
import { nameColumns } from './name-columns.js';
import { STORAGE_COLUMNS } from './storage-columns.js';

/** The `_id` of a row with a single key column is that column. */
function clusteredBy({ definition }: Table): string {
  const { routingColumn, primaryKey } = schemaOf(definition);
  return (routingColumn ?? (primaryKey.length === 1 ? primaryKey[0] : undefined))?.label ?? '_id';
}

function partitionedBy({ definition }: Table): string[] | null {
  const labels = schemaOf(definition).partitionColumns.map(({ label }) => label);
  return labels.length > 0 ? labels : null;
}

export const tables = systemTable<RelationInfo>({
  schema: 'information_schema',
  name: 'tables',
  description: 'The tables, views and system tables.',
  primaryKey: ['table_catalog', 'table_schema', 'table_name'],
  rows: ({ inventory }) => inventory.relations,
  columns: {
    ...nameColumns('table', (relation: RelationInfo) => relation),
    ...STORAGE_COLUMNS,
    table_type: [TEXT, ({ view }) => (view ? 'VIEW' : 'BASE TABLE')],
    clustered_by: [TEXT, ({ table }) => table && clusteredBy(table)],
    partitioned_by: [arrayOf(TEXT), ({ table }) => table && partitionedBy(table)],
    column_policy: [
      TEXT,
      ({ table }) =>
        table ? parameterValue(TABLE_PARAMETERS.columnPolicy, table.definition) : 'strict',
    ],
    blobs_path: always(TEXT, null),
    reference_generation: always(TEXT, 'SYSTEM GENERATED'),
    self_referencing_column_name: [TEXT, ({ table }) => table && '_id'],
  },
});
