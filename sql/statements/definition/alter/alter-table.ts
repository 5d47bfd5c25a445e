import type { Table } from '../../../../cluster/index.js';
import { SqlError } from '../../../../values/index.js';
import type { Analysis } from '../../../analyzer/context.js';
import { requireAccess } from '../../../catalog/table-access.js';
import type * as syntax from '../../../parser/index.js';
import { namedPartitions } from '../../named-partitions.js';
import { counted, type Execution, type Handler, type Prepared } from '../../statement.js';
import { addColumns } from './add-columns.js';
import { dropColumns } from './drop-columns.js';
import { dropConstraint } from './drop-constraint.js';
import { openOrClose } from './open-or-close.js';
import { renameColumns } from './rename-columns.js';
import { prepareRename } from './rename-relation.js';
import { setDefault } from './set-default.js';
import { prepareParameters } from './set-parameters.js';

const UNCOUNTED = counted(-1);

export const alterTable: Handler<syntax.AlterTable> = {
  command: 'ALTER TABLE',
  prepare(statement, analysis) {
    const { table: target, action } = statement;
    if (target.partition.length > 0) requirePartitionAction(statement);
    if (action.kind === 'rename') return uncounted(prepareRename(target.name, action.to, analysis));
    const table = analysis.catalog.table(target.name, analysis.searchPath, 'ALTER TABLE');
    const partitionIn = namedPartition(table, statement, analysis);
    if (action.kind === 'set' || action.kind === 'reset') {
      const alter = prepareParameters(table, action, statement.only, analysis);
      return { run: async (execution) => counted(await alter(partitionIn(execution), execution)) };
    }
    requireAccess(table, 'alter');
    return uncounted((execution) => {
      switch (action.kind) {
        case 'addColumns':
          return addColumns(table, action.columns, execution);
        case 'dropColumns':
          return dropColumns(table, action.columns, execution);
        case 'renameColumns':
          return renameColumns(table, action.renames, execution);
        case 'setDefault':
          return setDefault(table, action.column, action.expression, execution);
        case 'dropConstraint':
          return dropConstraint(table, action.name, execution);
        case 'open':
        case 'close':
          return openOrClose(table, partitionIn(execution), action.kind === 'close', execution);
      }
    });
  },
};

function uncounted(alter: (execution: Execution) => Promise<unknown>): Prepared {
  return { run: (execution) => alter(execution).then(() => UNCOUNTED) };
}

function requirePartitionAction({ action, only }: syntax.AlterTable): void {
  if (only) throw new SqlError('syntax', 'ONLY and PARTITION cannot be used together');
  if (['set', 'reset', 'open', 'close'].includes(action.kind)) return;
  throw new SqlError('unsupported', 'A partition allows only SET, RESET, OPEN and CLOSE');
}

function namedPartition(
  table: Table,
  { table: { partition } }: syntax.AlterTable,
  analysis: Analysis,
) {
  const partitionsIn = namedPartitions(table, partition, analysis);
  return ({ environment }: Execution) =>
    partition.length > 0 ? partitionsIn(environment)[0] : undefined;
}
