import { TEXT } from '../../../../values/index.js';
import { indexDefinition, type KeyIndex, keyIndexesIn } from '../../inventory/constraints.js';
import { always } from '../../system-table-columns.js';
import { systemTable } from '../../system-table.js';

export const pgIndexes = systemTable<KeyIndex>({
  schema: 'pg_catalog',
  name: 'pg_indexes',
  description: 'The index of each primary key, by name.',
  rows: ({ inventory }) => keyIndexesIn(inventory.relations),
  columns: {
    schemaname: [TEXT, ({ relation }) => relation.schema],
    tablename: [TEXT, ({ relation }) => relation.name],
    indexname: [TEXT, ({ name }) => name],
    indexdef: [TEXT, indexDefinition],
    tablespace: always(TEXT, null),
  },
});
