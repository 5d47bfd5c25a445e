import { arrayOf, BOOLEAN, INTEGER, REAL, SMALLINT, TEXT } from '../../../../values/index.js';
import { type KeyIndex, keyIndexesIn } from '../../inventory/constraints.js';
import { KEY_INDEX_METHOD_OID, SUPERUSER_OID } from '../../inventory/oids.js';
import type { RelationInfo } from '../../inventory/relation-info.js';
import { allAlways, always } from '../../system-table-columns.js';
import { systemTable } from '../../system-table.js';

interface Row {
  readonly oid: number;
  readonly name: string;
  readonly kind: 'r' | 'v' | 'i';
  /** For an index, its table. */
  readonly relation: RelationInfo;
  readonly columnCount: () => number;
}

const UNKNOWN_ROW_COUNT = -1;

function ofRelation(relation: RelationInfo): Row {
  const { oid, name, view, columns } = relation;
  return { oid, name, kind: view ? 'v' : 'r', relation, columnCount: () => columns().length };
}

function ofIndex({ indexOid, name, relation, columns }: KeyIndex): Row {
  return { oid: indexOid, name, kind: 'i', relation, columnCount: () => columns.length };
}

export const pgClass = systemTable<Row>({
  schema: 'pg_catalog',
  name: 'pg_class',
  description: 'The tables, views and system tables, and the indexes of their primary keys.',
  rows: ({ inventory: { relations } }) => [
    ...relations.map(ofRelation),
    ...keyIndexesIn(relations).map(ofIndex),
  ],
  columns: {
    oid: [INTEGER, ({ oid }) => oid],
    relname: [TEXT, ({ name }) => name],
    relnamespace: [INTEGER, ({ relation }) => relation.schemaOid],
    relkind: [TEXT, ({ kind }) => kind],
    relowner: always(INTEGER, SUPERUSER_OID),
    relam: [INTEGER, ({ kind }) => (kind === 'i' ? KEY_INDEX_METHOD_OID : 0)],
    relnatts: [SMALLINT, ({ columnCount }) => columnCount()],
    relchecks: [
      SMALLINT,
      ({ kind, relation }) => (kind === 'r' ? relation.table?.definition.checks.length : 0) ?? 0,
    ],
    relhasindex: [
      BOOLEAN,
      ({ kind, relation }) => kind === 'r' && relation.primaryKey !== undefined,
    ],
    relpersistence: always(TEXT, 'p'),
    relreplident: [TEXT, ({ kind }) => (kind === 'r' ? 'd' : 'n')],
    relispopulated: always(BOOLEAN, true),
    reltuples: always(REAL, UNKNOWN_ROW_COUNT),
    relpartbound: always(TEXT, null),
    ...allAlways(arrayOf(TEXT), null, 'relacl reloptions'),
    ...allAlways(
      INTEGER,
      0,
      `reltype reloftype relfilenode reltablespace relpages relallvisible reltoastrelid relrewrite
       relfrozenxid relminmxid`,
    ),
    ...allAlways(
      BOOLEAN,
      false,
      `relisshared relhasrules relhastriggers relhassubclass relrowsecurity relforcerowsecurity
       relispartition`,
    ),
  },
});
