import type { View } from '../../../cluster/index.js';
import { BOOLEAN, TEXT } from '../../../values/index.js';
import { always } from '../system-table-columns.js';
import { systemTable } from '../system-table.js';
import { nameColumns } from './name-columns.js';

export const views = systemTable<View>({
  schema: 'information_schema',
  name: 'views',
  description: 'The views and their queries.',
  primaryKey: ['table_catalog', 'table_schema', 'table_name'],
  rows: ({ state }) => state.views.values(),
  columns: {
    ...nameColumns('table', (view: View) => view),
    view_definition: [TEXT, ({ query }) => query],
    owner: [TEXT, ({ owner }) => owner],
    check_option: always(TEXT, 'NONE'),
    is_updatable: always(BOOLEAN, false),
  },
});
