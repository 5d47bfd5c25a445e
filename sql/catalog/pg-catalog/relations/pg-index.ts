import { arrayOf, BOOLEAN, INTEGER, pgTypeOf, SMALLINT, TEXT } from '../../../../values/index.js';
import { type KeyIndex, keyIndexesIn } from '../../inventory/constraints.js';
import { allAlways, always } from '../../system-table-columns.js';
import { systemTable } from '../../system-table.js';
import { collationOf } from '../pg-type.js';

export const pgIndex = systemTable<KeyIndex>({
  schema: 'pg_catalog',
  name: 'pg_index',
  description: 'The index of each primary key.',
  rows: ({ inventory }) => keyIndexesIn(inventory.relations),
  columns: {
    indexrelid: [INTEGER, ({ indexOid }) => indexOid],
    indrelid: [INTEGER, ({ relation }) => relation.oid],
    indnatts: [SMALLINT, ({ columns }) => columns.length],
    indnkeyatts: [SMALLINT, ({ columns }) => columns.length],
    indkey: [arrayOf(INTEGER), ({ columns }) => columns.map(({ position }) => position)],
    indcollation: [
      arrayOf(INTEGER),
      ({ columns }) => columns.map(({ type }) => collationOf(pgTypeOf(type))),
    ],
    indoption: [arrayOf(SMALLINT), ({ columns }) => columns.map(() => 0)],
    indclass: always(arrayOf(INTEGER), null),
    ...allAlways(
      BOOLEAN,
      true,
      'indisunique indisprimary indimmediate indisvalid indisready indislive',
    ),
    ...allAlways(BOOLEAN, false, 'indisexclusion indisclustered indcheckxmin indisreplident'),
    ...allAlways(TEXT, null, 'indexprs indpred'),
  },
});
