import { TEXT } from '../../../values/index.js';
import type { ConstraintInfo } from '../inventory/constraints.js';
import type { Inventory } from '../inventory/inventory.js';
import { columnsIn, columnSql, type RelationColumn } from '../inventory/relation-info.js';
import { allAlways } from '../system-table-columns.js';
import { systemTable } from '../system-table.js';
import { CONSTRAINT_NAME, RELATION_NAME } from './name-columns.js';

export type StandardConstraint = Omit<ConstraintInfo, 'oid'>;

function notNullCheck({ relation, column }: RelationColumn): StandardConstraint {
  const name = `${relation.schema}_${relation.name}_${column.path.join('.')}_not_null`;
  return { relation, kind: 'check', name, expression: `${columnSql(column)} IS NOT NULL` };
}

/** The standard counts NOT NULL as a check. */
export function standardConstraints({ constraints, relations }: Inventory): StandardConstraint[] {
  const stored = columnsIn(relations.filter(({ table }) => table));
  return [...constraints, ...stored.filter(({ column }) => column.notNull).map(notNullCheck)];
}

export const tableConstraints = systemTable<StandardConstraint>({
  schema: 'information_schema',
  name: 'table_constraints',
  description: 'The primary keys, checks and NOT NULL constraints.',
  rows: ({ inventory }) => standardConstraints(inventory),
  columns: {
    ...RELATION_NAME,
    ...CONSTRAINT_NAME,
    constraint_type: [TEXT, ({ kind }) => (kind === 'check' ? 'CHECK' : 'PRIMARY KEY')],
    ...allAlways(TEXT, 'NO', 'is_deferrable initially_deferred'),
  },
});
