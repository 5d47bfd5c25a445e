import { TEXT } from '../../../values/index.js';
import { systemTable } from '../system-table.js';
import { CONSTRAINT_NAME } from './name-columns.js';
import { type StandardConstraint, standardConstraints } from './table-constraints.js';

export const checkConstraints = systemTable<StandardConstraint>({
  schema: 'information_schema',
  name: 'check_constraints',
  description: 'The condition of each check and NOT NULL constraint.',
  rows: ({ inventory }) => standardConstraints(inventory).filter(({ kind }) => kind === 'check'),
  columns: {
    ...CONSTRAINT_NAME,
    check_clause: [TEXT, ({ expression }) => expression],
  },
});
