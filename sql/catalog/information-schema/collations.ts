import { TEXT } from '../../../values/index.js';
import { always } from '../system-table-columns.js';
import { systemTable } from '../system-table.js';
import { nameColumns } from './name-columns.js';

export const collations = systemTable<null>({
  schema: 'information_schema',
  name: 'collations',
  description: 'The one collation, which orders by code point.',
  readsCatalog: false,
  rows: () => [null],
  columns: {
    ...nameColumns('collation', () => ({ schema: 'pg_catalog', name: 'C.utf8' })),
    pad_attribute: always(TEXT, 'NO PAD'),
  },
});
