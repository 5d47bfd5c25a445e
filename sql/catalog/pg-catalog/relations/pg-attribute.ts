import {
  arrayDepth,
  arrayOf,
  BOOLEAN,
  INTEGER,
  pgTypeOf,
  SMALLINT,
  TEXT,
  typeModifierOf,
} from '../../../../values/index.js';
import { type KeyIndex, keyIndexesIn } from '../../inventory/constraints.js';
import { columnsIn, expressionOf, type RelationColumn } from '../../inventory/relation-info.js';
import { allAlways, always } from '../../system-table-columns.js';
import { systemTable } from '../../system-table.js';
import { collationOf, isPassedByValue } from '../pg-type.js';

const IDENTITIES = { never: '', byDefault: 'd', always: 'a' };

function ofIndex({ relation, indexOid, columns }: KeyIndex): RelationColumn[] {
  return columns.map((column, index) => ({
    relation: { ...relation, oid: indexOid },
    column: { ...column, position: index + 1, record: undefined },
  }));
}

export const pgAttribute = systemTable<RelationColumn>({
  schema: 'pg_catalog',
  name: 'pg_attribute',
  description: 'The columns of all relations, and the known keys of their objects.',
  rows: ({ inventory }) => [
    ...columnsIn(inventory.relations),
    ...keyIndexesIn(inventory.relations).flatMap(ofIndex),
  ],
  columns: {
    attrelid: [INTEGER, ({ relation }) => relation.oid],
    attname: [TEXT, ({ column }) => column.label],
    attnum: [INTEGER, ({ column }) => column.position],
    atttypid: [INTEGER, ({ column }) => pgTypeOf(column.type).oid],
    atttypmod: [INTEGER, ({ column }) => typeModifierOf(column.type)],
    attlen: [SMALLINT, ({ column }) => pgTypeOf(column.type).length],
    attndims: [INTEGER, ({ column }) => arrayDepth(column.type)],
    attbyval: [BOOLEAN, ({ column }) => isPassedByValue(pgTypeOf(column.type))],
    attcollation: [INTEGER, ({ column }) => collationOf(pgTypeOf(column.type))],
    attnotnull: [BOOLEAN, ({ column }) => column.notNull],
    atthasdef: [BOOLEAN, ({ column }) => expressionOf(column) !== undefined],
    attidentity: [TEXT, ({ column }) => IDENTITIES[column.record?.identity ?? 'never']],
    attgenerated: [
      TEXT,
      ({ column }) => (column.record?.generatedExpression === undefined ? '' : 's'),
    ],
    attislocal: always(BOOLEAN, true),
    attinhcount: always(INTEGER, 0),
    attstorage: always(TEXT, 'p'),
    attcompression: always(TEXT, ''),
    attalign: always(TEXT, null),
    ...allAlways(INTEGER, -1, 'attstattarget attcacheoff'),
    ...allAlways(BOOLEAN, false, 'attisdropped atthasmissing'),
    ...allAlways(arrayOf(TEXT), null, 'attacl attoptions attfdwoptions attmissingval'),
  },
});
