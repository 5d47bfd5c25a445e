import { arrayOf, BOOLEAN, INTEGER, TEXT } from '../../../../values/index.js';
import { DATABASE_OID, DEFAULT_TABLESPACE_OID, SUPERUSER_OID } from '../../inventory/oids.js';
import { DATABASE_NAME } from '../../names.js';
import { allAlways, always } from '../../system-table-columns.js';
import { systemTable } from '../../system-table.js';

const UTF8_ENCODING = 6;

export const pgDatabase = systemTable<null>({
  schema: 'pg_catalog',
  name: 'pg_database',
  description: 'The one database.',
  readsCatalog: false,
  rows: () => [null],
  columns: {
    oid: always(INTEGER, DATABASE_OID),
    datname: always(TEXT, DATABASE_NAME),
    datdba: always(INTEGER, SUPERUSER_OID),
    encoding: always(INTEGER, UTF8_ENCODING),
    ...allAlways(TEXT, 'C.UTF-8', 'datcollate datctype'),
    datistemplate: always(BOOLEAN, false),
    datallowconn: always(BOOLEAN, true),
    datconnlimit: always(INTEGER, -1),
    dattablespace: always(INTEGER, DEFAULT_TABLESPACE_OID),
    ...allAlways(INTEGER, null, 'datlastsysoid datfrozenxid datminmxid'),
    datacl: always(arrayOf(TEXT), null),
  },
});
