import { arrayOf, BOOLEAN, INTEGER, TEXT, TIMESTAMPTZ } from '../../../../values/index.js';
import { SUPERUSER_OID } from '../../inventory/oids.js';
import { SUPERUSER } from '../../names.js';
import { allAlways, always } from '../../system-table-columns.js';
import { systemTable } from '../../system-table.js';

export const pgUser = systemTable<null>({
  schema: 'pg_catalog',
  name: 'pg_user',
  description: 'The roles that can log in.',
  readsCatalog: false,
  rows: () => [null],
  columns: {
    usesysid: always(INTEGER, SUPERUSER_OID),
    usename: always(TEXT, SUPERUSER),
    usesuper: always(BOOLEAN, true),
    ...allAlways(BOOLEAN, false, 'usecreatedb userepl usebypassrls'),
    passwd: always(TEXT, null),
    valuntil: always(TIMESTAMPTZ, null),
    useconfig: always(arrayOf(TEXT), null),
  },
});
