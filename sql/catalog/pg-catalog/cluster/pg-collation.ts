import { BOOLEAN, INTEGER, TEXT } from '../../../../values/index.js';
import { DEFAULT_COLLATION_OID, PG_CATALOG_OID, SUPERUSER_OID } from '../../inventory/oids.js';
import { allAlways, always } from '../../system-table-columns.js';
import { systemTable } from '../../system-table.js';

export const pgCollation = systemTable<null>({
  schema: 'pg_catalog',
  name: 'pg_collation',
  description: 'The one collation, which orders by code point.',
  readsCatalog: false,
  rows: () => [null],
  columns: {
    oid: always(INTEGER, DEFAULT_COLLATION_OID),
    collname: always(TEXT, 'default'),
    collnamespace: always(INTEGER, PG_CATALOG_OID),
    collowner: always(INTEGER, SUPERUSER_OID),
    collprovider: always(TEXT, 'd'),
    collisdeterministic: always(BOOLEAN, true),
    collencoding: always(INTEGER, -1),
    ...allAlways(TEXT, null, 'collcollate collctype collversion'),
  },
});
