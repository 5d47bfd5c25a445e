import type { Partition, Table } from '../../../../cluster/index.js';
import { requireAccess } from '../../../catalog/table-access.js';
import type { Execution } from '../../statement.js';
import { submit } from '../submit.js';
import { changeDefinition } from './change-definition.js';

/** Opening a table also opens the partitions that were closed on their own. */
export async function openOrClose(
  table: Table,
  partition: Partition | undefined,
  closed: boolean,
  execution: Execution,
): Promise<void> {
  if (partition) requireAccess(table, 'alter', partition);
  else {
    await changeDefinition(table, execution, (draft) => {
      draft.change({ closed });
      return { fence: closed };
    });
  }
  const partitions = partition
    ? [partition]
    : table.partitions.filter((each) => each.closed && !closed);
  if (partitions.length === 0) return;
  const idents = partitions.map(({ ident }) => ident);
  const change = { set: new Map<string, string>(), reset: [], closed, fence: closed };
  await submit({ kind: 'alterPartitions', tableId: table.id, idents, ...change }, execution);
}
