import { SqlError } from '../../../values/index.js';
import { defaultRoutingShardCount } from '../../routing/shard-number.js';
import { parameterValue, TABLE_PARAMETERS } from '../../settings/table-parameters.js';
import { type ClusterState, partitionOf } from '../cluster-state.js';
import type { FinishResharding, HoldTable, ReleaseHold } from '../generated/commands.js';
import type { Hold, Table } from '../generated/table.js';
import { type AbsentNodes, type Change, existingTable, putTable, without } from './change.js';
import { raiseFence } from './fences.js';
import { existingPartitions } from './partitions.js';
import { checkShardCount, placeShards } from './place-shards.js';

export function holdTable(
  state: ClusterState,
  { tableId, node, reshard }: HoldTable,
  absent: AbsentNodes,
): Change {
  const table = existingTable(state, tableId);
  if (table.hold) {
    throw new SqlError(
      'versionConflict',
      `Table '${table.schema}.${table.name}' is being changed by another statement`,
    );
  }
  const hold = { epoch: table.epoch + 1, node };
  if (!reshard) {
    return raiseFence(putTable(state, { ...table, hold }), tableId, 'exclude', table.partitions);
  }
  const { partition, shardCount } = reshard;
  checkShardCount(table.definition, shardCount);
  const held = existingPartitions(table, [partition]);
  const placed = placeShards(state, { ...table, epoch: hold.epoch }, held, shardCount, absent);
  const routingShardCount =
    parameterValue(TABLE_PARAMETERS.routingShards, table.definition) ??
    defaultRoutingShardCount(shardCount);
  const resharding = { partition, shards: placed.shards[0]!, routingShardCount };
  const holding = putTable(placed.state, { ...table, hold: { ...hold, resharding } });
  return raiseFence(holding, tableId, 'exclude', held);
}

export function releaseHold(state: ClusterState, { tableId, epoch }: ReleaseHold): Change {
  const table = state.tables.get(tableId);
  if (table?.hold?.epoch !== epoch) return { state };
  const placements = without(state.placements, table.hold.resharding?.shards ?? []);
  return { state: putTable(state, { ...table, hold: undefined }).with({ placements }) };
}

export function finishResharding(
  state: ClusterState,
  { tableId, epoch }: FinishResharding,
): Change {
  const table = existingTable(state, tableId);
  const { resharding } = existingHold(table, epoch);
  const old = resharding && partitionOf(table, resharding.partition);
  // After a later fence, such as that of a TRUNCATE, the copy may not be what the old shards hold.
  if (!old?.shards.every((shard) => state.placements.get(shard)!.minEpoch === epoch)) {
    throw interrupted(table);
  }
  const { shards, routingShardCount } = resharding!;
  const formerShards = [...old.formerShards, ...old.shards];
  const partitions = table.partitions.map((each) =>
    each === old ? { ...old, shards, routingShardCount, formerShards } : each,
  );
  const { definition, version } = table;
  const redefined =
    definition.partitionColumns.length > 0
      ? {}
      : { definition: { ...definition, shardCount: shards.length }, version: version + 1 };
  const swapped = putTable(state, { ...table, ...redefined, partitions, hold: undefined });
  return raiseFence(swapped, tableId, 'retire', [old]);
}

export function existingHold(table: Table, epoch: number): Hold {
  if (table.hold?.epoch === epoch) return table.hold;
  throw interrupted(table);
}

function interrupted({ schema, name }: Table): SqlError {
  return new SqlError(
    'versionConflict',
    `Table '${schema}.${name}' was left as it was: another statement changed it meanwhile, or the master lost touch with this node`,
  );
}
