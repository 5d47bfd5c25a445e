import { arrayOf, BOOLEAN, INTEGER, TEXT, TIMESTAMPTZ } from '../../../../values/index.js';
import { SUPERUSER_OID } from '../../inventory/oids.js';
import { SUPERUSER } from '../../names.js';
import { allAlways, always } from '../../system-table-columns.js';
import { systemTable } from '../../system-table.js';

export const pgRoles = systemTable<null>({
  schema: 'pg_catalog',
  name: 'pg_roles',
  description: 'The superuser.',
  readsCatalog: false,
  rows: () => [null],
  columns: {
    oid: always(INTEGER, SUPERUSER_OID),
    rolname: always(TEXT, SUPERUSER),
    ...allAlways(BOOLEAN, true, 'rolsuper rolinherit rolcanlogin'),
    ...allAlways(BOOLEAN, false, 'rolcreaterole rolcreatedb rolreplication rolbypassrls'),
    rolconnlimit: always(INTEGER, -1),
    rolpassword: always(TEXT, null),
    rolvaliduntil: always(TIMESTAMPTZ, null),
    rolconfig: always(arrayOf(TEXT), null),
  },
});
