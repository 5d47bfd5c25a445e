import type { Partition, Table } from '../../../cluster/index.js';
import { isSqlError } from '../../../values/index.js';
import { requireAccess } from '../../catalog/table-access.js';
import { partitionsToRead } from '../../execution/distribution/shard-choice.js';
import { conjunctsOf, idsOf, isVolatile, usesOnly } from '../../planner/expression.js';
import type { Scan } from '../../planner/plan.js';
import { pushFilters } from '../../planner/rules/push-filters.js';
import { simplify } from '../../planner/rules/simplify-expression.js';
import { submit } from '../definition/submit.js';
import { countRows } from '../read-partitions.js';
import { counted, type Execution, type Prepared } from '../statement.js';
import type { ChangeTarget } from './change-target.js';

/**
 * For a DELETE whose condition uses only partition columns, if any: it drops partitions, or
 * truncates a table that has none. Undefined if rows must be deleted one by one.
 */
export function prepareWholeDelete(target: ChangeTarget): Prepared['run'] | undefined {
  const { table } = target;
  const scan = scanOfWholePartitions(target);
  if (!scan) return undefined;
  if (table.definition.partitionColumns.length === 0) {
    if (conjunctsOf(scan.filter).length > 0) return undefined;
    requireAccess(table, 'write');
    return async (execution) => {
      const count = await countRows(table, table.partitions, execution);
      await submit({ kind: 'truncateTable', tableId: table.id, idents: [] }, execution);
      return counted(count);
    };
  }
  requireAccess(table, 'dropPartition');
  return async (execution) => {
    const partitions = partitionsToRead(table, scan, execution.environment).filter(
      ({ closed }) => !closed,
    );
    for (const partition of partitions) requireAccess(table, 'dropPartition', partition);
    if (partitions.length === 0) return counted(0);
    const count = await countIfAvailable(table, partitions, execution);
    const idents = partitions.map(({ ident }) => ident);
    await submit({ kind: 'dropPartitions', tableId: table.id, idents }, execution);
    return counted(count);
  };
}

function scanOfWholePartitions({ columns, place, rows }: ChangeTarget): Scan | undefined {
  const scan = pushFilters(rows);
  if (scan.kind !== 'scan' || place.query.boundary.hasSubqueries) return undefined;
  const ids = idsOf(columns.schema.partitionColumns.map(({ id }) => columns.storedColumn(id)));
  const filter = simplify(scan.filter);
  return usesOnly(filter, ids) && !isVolatile(filter) ? { ...scan, filter } : undefined;
}

/** A partition whose shards are lost can be dropped too. The count is then -1, for unknown. */
async function countIfAvailable(
  table: Table,
  partitions: readonly Partition[],
  execution: Execution,
): Promise<number> {
  try {
    return await countRows(table, partitions, execution);
  } catch (error) {
    if (isSqlError(error, 'shardUnavailable', 'nodeUnavailable', 'corruptData')) return -1;
    throw error;
  }
}
