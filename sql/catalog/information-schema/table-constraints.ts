import { TEXT } from '../../../values/index.js';
import type { ConstraintInfo } from '../inventory/constraints.js';
import { columnsIn, type RelationColumn } from '../inventory/relation-info.js';
import { allAlways } from '../system-table-columns.js';
import { systemTable } from '../system-table.js';
import { CONSTRAINT_NAME, RELATION_NAME } from './name-columns.js';

type Row = Pick<ConstraintInfo, 'relation' | 'kind' | 'name'>;

/** The standard counts NOT NULL as a check. */
function notNullCheck({ relation, column }: RelationColumn): Row {
  const name = `${relation.schema}_${relation.name}_${column.path.join('.')}_not_null`;
  return { relation, kind: 'check', name };
}

export const tableConstraints = systemTable<Row>({
  schema: 'information_schema',
  name: 'table_constraints',
  description: 'The primary keys, checks and NOT NULL constraints.',
  rows: ({ inventory }) => [
    ...inventory.constraints,
    ...columnsIn(inventory.relations.filter(({ table }) => table))
      .filter(({ column }) => column.notNull)
      .map(notNullCheck),
  ],
  columns: {
    ...RELATION_NAME,
    ...CONSTRAINT_NAME,
    constraint_type: [TEXT, ({ kind }) => (kind === 'check' ? 'CHECK' : 'PRIMARY KEY')],
    ...allAlways(TEXT, 'NO', 'is_deferrable initially_deferred'),
  },
});
