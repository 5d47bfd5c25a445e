import { arrayOf, INTEGER, TEXT } from '../../../values/index.js';
import { SUPERUSER_OID } from '../inventory/oids.js';
import { always } from '../system-table-columns.js';
import { systemTable } from '../system-table.js';

export const pgNamespace = systemTable<[name: string, oid: number]>({
  schema: 'pg_catalog',
  name: 'pg_namespace',
  description: 'The schemas.',
  rows: ({ inventory }) => inventory.schemas,
  columns: {
    oid: [INTEGER, ([, oid]) => oid],
    nspname: [TEXT, ([name]) => name],
    nspowner: always(INTEGER, SUPERUSER_OID),
    nspacl: always(arrayOf(TEXT), null),
  },
});
