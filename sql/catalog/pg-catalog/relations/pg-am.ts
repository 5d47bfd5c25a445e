import { INTEGER, REGPROC, TEXT } from '../../../../values/index.js';
import { KEY_INDEX_METHOD } from '../../inventory/constraints.js';
import { KEY_INDEX_METHOD_OID } from '../../inventory/oids.js';
import { always } from '../../system-table-columns.js';
import { systemTable } from '../../system-table.js';

export const pgAm = systemTable<null>({
  schema: 'pg_catalog',
  name: 'pg_am',
  description: "The access method of primary keys' indexes.",
  readsCatalog: false,
  rows: () => [null],
  columns: {
    oid: always(INTEGER, KEY_INDEX_METHOD_OID),
    amname: always(TEXT, KEY_INDEX_METHOD),
    amtype: always(TEXT, 'i'),
    amhandler: always(REGPROC, null),
  },
});
