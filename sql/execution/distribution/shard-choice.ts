import { type Partition, type ShardId, shardNumberOf, type Table } from '../../../cluster/index.js';
import { batchFromRows } from '../../../values/index.js';
import { partitionValuesOf } from '../../catalog/partitions.js';
import { requireAccess } from '../../catalog/table-access.js';
import { ID_NUMBER_COLUMN, ID_PREFIX_COLUMN, schemaOf } from '../../catalog/table-schema.js';
import { generatedId, keyTextOf, primaryKeyId } from '../../functions/operators/stored-rows.js';
import { memoize } from '../../memoize.js';
import { conjunctsOf, idsOf, isVolatile, junction, usesOnly } from '../../planner/expression.js';
import type { Scan } from '../../planner/plan.js';
import { chunkOf, selectedRows } from '../chunk.js';
import type { Environment } from '../compiler/environment.js';
import { rowSelector } from '../compiler/select-rows.js';
import { conditionsOf, keysOf } from '../scan-conditions.js';
import { prunePartitions } from './prune-partitions.js';

/** The shards that can hold rows which pass the scan's filter. Closed partitions are left out. */
export function shardsToRead(table: Table, scan: Scan, environment: Environment): ShardId[] {
  const routingValues = routingValuesOf(table, scan, environment);
  const partitions = partitionsToRead(table, scan, environment);
  return prunePartitions(table, partitions, scan, environment).flatMap((partition) => {
    if (partition.closed) return [];
    requireAccess(table, 'read', partition);
    if (!routingValues) return partition.shards;
    return [
      ...new Set(routingValues.map((value) => partition.shards[shardNumberOf(value, partition)]!)),
    ];
  });
}

/** The values by which the wanted rows were routed, if the filter leaves only a few. */
export function routingValuesOf(
  table: Table,
  scan: Scan,
  environment: Environment,
): string[] | undefined {
  const { routingColumn, idColumns } = schemaOf(table.definition);
  const columns = routingColumn ? [routingColumn] : idColumns;
  if (columns.length === 0) {
    const ids = keysOf([ID_PREFIX_COLUMN, ID_NUMBER_COLUMN], conditionsOf(scan, environment));
    return ids?.map(([prefix, number]) => generatedId(prefix as string, number as number));
  }
  const keys = keysOf(
    columns.map(({ id }) => id),
    conditionsOf(scan, environment),
  );
  const textsOf = columns.map(({ type }) => keyTextOf(type));
  return keys?.map((key) => primaryKeyId(key.map((value, index) => textsOf[index]!(value))));
}

const partitionFilters = memoize((table: Table) =>
  memoize((scan: Scan) => {
    const { partitionColumns } = schemaOf(table.definition);
    const used = partitionColumns.flatMap(({ id }, position) =>
      scan.columns
        .filter(({ stored }) => stored === id)
        .map(({ column }) => ({ column, position })),
    );
    const columns = used.map(({ column }) => column);
    const ids = idsOf(columns);
    const tests = conjunctsOf(scan.filter).filter(
      (test) => usesOnly(test, ids) && !isVolatile(test),
    );
    const rows = table.partitions.map((partition) =>
      used.map(({ position }) => partitionValuesOf(partition)[position]!),
    );
    return {
      filter: junction('and', tests),
      partitions: chunkOf(
        batchFromRows(
          columns.map(({ type }) => type),
          rows,
        ),
        columns,
      ),
    };
  }),
);

/** Runs the part of the filter that uses only partition columns over the partitions' values. */
export function partitionsToRead(
  table: Table,
  scan: Scan,
  environment: Environment,
): readonly Partition[] {
  if (table.definition.partitionColumns.length === 0 || table.partitions.length === 0)
    return table.partitions;
  const { filter, partitions } = partitionFilters(table)(scan);
  const passed = rowSelector(filter, environment)(partitions);
  return passed ? Array.from(selectedRows(passed), (row) => table.partitions[row]!) : [];
}
