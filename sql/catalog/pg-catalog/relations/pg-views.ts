import { TEXT } from '../../../../values/index.js';
import type { View } from '../../../../cluster/index.js';
import { systemTable } from '../../system-table.js';

export const pgViews = systemTable<View>({
  schema: 'pg_catalog',
  name: 'pg_views',
  description: 'The views and their queries.',
  rows: ({ state }) => state.views.values(),
  columns: {
    schemaname: [TEXT, ({ schema }) => schema],
    viewname: [TEXT, ({ name }) => name],
    viewowner: [TEXT, ({ owner }) => owner],
    definition: [TEXT, ({ query }) => query],
  },
});
