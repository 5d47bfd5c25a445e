import { INTEGER, TEXT } from '../../../values/index.js';
import type { RelationColumn } from '../inventory/relation-info.js';
import { systemTable } from '../system-table.js';
import { CONSTRAINT_NAME, RELATION_NAME } from './name-columns.js';

export const keyColumnUsage = systemTable<RelationColumn & { name: string; index: number }>({
  schema: 'information_schema',
  name: 'key_column_usage',
  description: "The columns of the primary keys of users' tables.",
  rows: ({ inventory }) =>
    inventory.constraints
      .filter(({ relation }) => relation.table)
      .flatMap(({ relation, name, columns = [] }) =>
        columns.map((column, index) => ({ relation, name, column, index })),
      ),
  columns: {
    ...RELATION_NAME,
    ...CONSTRAINT_NAME,
    column_name: [TEXT, ({ column }) => column.label],
    ordinal_position: [INTEGER, ({ index }) => index + 1],
  },
});
