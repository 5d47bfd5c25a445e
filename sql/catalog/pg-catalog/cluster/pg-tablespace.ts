import { arrayOf, INTEGER, TEXT } from '../../../../values/index.js';
import { DEFAULT_TABLESPACE_OID, SUPERUSER_OID } from '../../inventory/oids.js';
import { allAlways, always } from '../../system-table-columns.js';
import { systemTable } from '../../system-table.js';

export const pgTablespace = systemTable<null>({
  schema: 'pg_catalog',
  name: 'pg_tablespace',
  description: 'The one tablespace.',
  readsCatalog: false,
  rows: () => [null],
  columns: {
    oid: always(INTEGER, DEFAULT_TABLESPACE_OID),
    spcname: always(TEXT, 'pg_default'),
    spcowner: always(INTEGER, SUPERUSER_OID),
    ...allAlways(arrayOf(TEXT), null, 'spcacl spcoptions'),
  },
});
