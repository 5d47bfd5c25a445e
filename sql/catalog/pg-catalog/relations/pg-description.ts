import { INTEGER, TEXT } from '../../../../values/index.js';
import type { RelationInfo } from '../../inventory/relation-info.js';
import { always } from '../../system-table-columns.js';
import { systemTable } from '../../system-table.js';

export const pgDescription = systemTable<RelationInfo & { classOid: number }>({
  schema: 'pg_catalog',
  name: 'pg_description',
  description: 'What each system table holds.',
  rows: ({ inventory: { relations } }) => {
    const classOid = relations.find(
      ({ schema, name }) => schema === 'pg_catalog' && name === 'pg_class',
    )!.oid;
    return relations
      .filter(({ description }) => description)
      .map((each) => ({ ...each, classOid }));
  },
  columns: {
    objoid: [INTEGER, ({ oid }) => oid],
    classoid: [INTEGER, ({ classOid }) => classOid],
    objsubid: always(INTEGER, 0),
    description: [TEXT, ({ description }) => description],
  },
});
