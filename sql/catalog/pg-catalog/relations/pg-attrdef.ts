import { INTEGER, TEXT } from '../../../../values/index.js';
import { oidAllocator } from '../../inventory/oids.js';
import { columnsIn, expressionOf, type RelationColumn } from '../../inventory/relation-info.js';
import { systemTable } from '../../system-table.js';

export const pgAttrdef = systemTable<RelationColumn & { oid: number }>({
  schema: 'pg_catalog',
  name: 'pg_attrdef',
  description: 'The defaults of columns, and the expressions of generated columns.',
  rows: ({ inventory }) => {
    const oidOf = oidAllocator();
    return columnsIn(inventory.relations.filter(({ table }) => table))
      .filter(({ column }) => expressionOf(column) !== undefined)
      .map((row) => ({ ...row, oid: oidOf('default', row.relation.oid, row.column.position) }));
  },
  columns: {
    oid: [INTEGER, ({ oid }) => oid],
    adrelid: [INTEGER, ({ relation }) => relation.oid],
    adnum: [INTEGER, ({ column }) => column.position],
    adbin: [TEXT, ({ column }) => expressionOf(column)],
    adsrc: [TEXT, ({ column }) => expressionOf(column)],
  },
});
