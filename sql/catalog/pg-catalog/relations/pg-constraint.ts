import { arrayOf, BOOLEAN, INTEGER, SMALLINT, TEXT } from '../../../../values/index.js';
import type { ConstraintInfo } from '../../inventory/constraints.js';
import { allAlways, always } from '../../system-table-columns.js';
import { systemTable } from '../../system-table.js';

export const pgConstraint = systemTable<ConstraintInfo>({
  schema: 'pg_catalog',
  name: 'pg_constraint',
  description: 'The primary keys and checks.',
  rows: ({ inventory }) => inventory.constraints,
  columns: {
    oid: [INTEGER, ({ oid }) => oid],
    conname: [TEXT, ({ name }) => name],
    connamespace: [INTEGER, ({ relation }) => relation.schemaOid],
    conrelid: [INTEGER, ({ relation }) => relation.oid],
    contype: [TEXT, ({ kind }) => (kind === 'check' ? 'c' : 'p')],
    conindid: [
      INTEGER,
      ({ kind, relation }) => (kind === 'check' ? 0 : relation.primaryKey!.indexOid),
    ],
    conkey: [arrayOf(SMALLINT), ({ columns }) => columns?.map(({ position }) => position)],
    conbin: [TEXT, ({ expression }) => expression],
    confkey: always(arrayOf(SMALLINT), null),
    ...allAlways(BOOLEAN, true, 'convalidated conislocal connoinherit'),
    ...allAlways(BOOLEAN, false, 'condeferrable condeferred'),
    ...allAlways(INTEGER, 0, 'contypid conparentid confrelid coninhcount'),
    ...allAlways(TEXT, null, 'confupdtype confdeltype confmatchtype'),
    ...allAlways(arrayOf(INTEGER), null, 'conpfeqop conppeqop conffeqop conexclop'),
  },
});
