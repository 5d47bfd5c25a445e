import { BOOLEAN, TEXT, TIMESTAMPTZ } from '../../../values/index.js';
import { systemTable } from '../system-table.js';

export const pgCursors = systemTable({
  schema: 'pg_catalog',
  name: 'pg_cursors',
  description: "The session's open cursors.",
  readsCatalog: false,
  rows: ({ session }) => session.cursors.all().map(({ options }) => options),
  columns: {
    name: [TEXT, ({ name }) => name],
    statement: [TEXT, ({ job }) => job.statement],
    is_holdable: [BOOLEAN, ({ hold }) => hold],
    is_binary: [BOOLEAN, () => false],
    is_scrollable: [BOOLEAN, ({ spool }) => spool !== undefined],
    creation_time: [TIMESTAMPTZ, ({ job }) => job.startedMs],
  },
});
