import { BOOLEAN, TEXT } from '../../../../values/index.js';
import type { RelationInfo } from '../../inventory/relation-info.js';
import { allAlways, always } from '../../system-table-columns.js';
import { systemTable } from '../../system-table.js';

export const pgTables = systemTable<RelationInfo>({
  schema: 'pg_catalog',
  name: 'pg_tables',
  description: 'The tables and system tables, by name.',
  rows: ({ inventory }) => inventory.relations.filter(({ view }) => !view),
  columns: {
    schemaname: [TEXT, ({ schema }) => schema],
    tablename: [TEXT, ({ name }) => name],
    tableowner: [TEXT, ({ owner }) => owner],
    hasindexes: [BOOLEAN, ({ primaryKey }) => primaryKey !== undefined],
    tablespace: always(TEXT, null),
    ...allAlways(BOOLEAN, false, 'hasrules hastriggers rowsecurity'),
  },
});
