import { SqlError } from '../../../values/index.js';
import { defaultRoutingShardCount } from '../../routing/shard-number.js';
import {
  canonicalParameter,
  parameterValue,
  TABLE_PARAMETERS,
} from '../../settings/table-parameters.js';
import { type ClusterState, partitionOf } from '../cluster-state.js';
import type {
  AlterPartitions,
  CreatePartitions,
  DropPartitions,
  NewPartition,
  TruncateTable,
} from '../generated/commands.js';
import type { Partition, Table } from '../generated/table.js';
import { type AbsentNodes, type Change, existingTable, putTable, without } from './change.js';
import { raiseFence } from './fences.js';
import { placeShards } from './place-shards.js';

export function createPartitions(
  state: ClusterState,
  { tableId, partitions }: CreatePartitions,
  absent: AbsentNodes,
): Change {
  const table = partitionedTable(state, tableId);
  const distinct = new Map(partitions.map((partition) => [partition.ident, partition]));
  const missing = [...distinct.values()].filter(({ ident }) => !partitionOf(table, ident));
  return { state: missing.length > 0 ? addPartitions(state, table, missing, absent) : state };
}

export function dropPartitions(state: ClusterState, { tableId, idents }: DropPartitions): Change {
  const table = partitionedTable(state, tableId);
  const dropped = new Set(idents.flatMap((ident) => partitionOf(table, ident) ?? []));
  if (dropped.size === 0) return { state };
  const partitions = table.partitions.filter((partition) => !dropped.has(partition));
  return raiseFence(putTable(state, { ...table, partitions }), tableId, 'retire', [...dropped]);
}

export function alterPartitions(state: ClusterState, command: AlterPartitions): Change {
  const table = existingTable(state, command.tableId);
  const chosen = new Set(existingPartitions(table, command.idents));
  checkParameters(command.set);
  const alter = (partition: Partition): Partition => ({
    ...partition,
    settings: new Map([...without(partition.settings, command.reset), ...command.set]),
    closed: command.closed ?? partition.closed,
  });
  const partitions = table.partitions.map((each) => (chosen.has(each) ? alter(each) : each));
  const altered = putTable(state, { ...table, partitions });
  return command.fence ? raiseFence(altered, table.id, 'exclude', [...chosen]) : { state: altered };
}

export function truncateTable(state: ClusterState, { tableId, idents }: TruncateTable): Change {
  const table = existingTable(state, tableId);
  const partitions = idents.length > 0 ? existingPartitions(table, idents) : table.partitions;
  return raiseFence(state, tableId, 'truncate', partitions);
}

export function addPartitions(
  state: ClusterState,
  table: Table,
  wanted: readonly NewPartition[],
  absent: AbsentNodes,
): ClusterState {
  const { definition } = table;
  const { shardCount } = definition;
  const routingShardCount =
    parameterValue(TABLE_PARAMETERS.routingShards, definition) ??
    defaultRoutingShardCount(shardCount);
  const empty = wanted.map(({ ident, values }): Partition => ({
    ident,
    // The values are a view of the log entry, which they should not keep in memory.
    values: new Uint8Array(values),
    ...{ shards: [], formerShards: [], routingShardCount, settings: new Map(), closed: false },
  }));
  const placed = placeShards(state, table, empty, shardCount, absent);
  const added = empty.map((partition, index) => ({ ...partition, shards: placed.shards[index]! }));
  return putTable(placed.state, { ...table, partitions: [...table.partitions, ...added] });
}

/** Every node reads these later, when it is too late to refuse them. */
export function checkParameters(settings: ReadonlyMap<string, string>): void {
  for (const [name, value] of settings) canonicalParameter(name, value);
}

function partitionedTable(state: ClusterState, tableId: number): Table {
  const table = existingTable(state, tableId);
  if (table.definition.partitionColumns.length > 0) return table;
  throw new SqlError('invalidArgument', `Table '${table.schema}.${table.name}' is not partitioned`);
}

export function existingPartitions(table: Table, idents: readonly string[]): Partition[] {
  return [...new Set(idents)].map((ident) => {
    const partition = partitionOf(table, ident);
    if (partition !== undefined) return partition;
    throw new SqlError(
      'unknownPartition',
      `No partition for table '${table.schema}.${table.name}' with ident '${ident}' exists`,
    );
  });
}
