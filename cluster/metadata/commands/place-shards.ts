import { memberId } from '../../../raft/index.js';
import { SqlError } from '../../../values/index.js';
import { copiesWanted } from '../../allocation/copies-wanted.js';
import { NodeLoads } from '../../allocation/node-loads.js';
import { placeNewShards } from '../../allocation/place-new-shards.js';
import {
  type HasParameters,
  parameterValue,
  TABLE_PARAMETERS,
} from '../../settings/table-parameters.js';
import type { ClusterState, ShardId } from '../cluster-state.js';
import type { Partition, Table } from '../generated/table.js';
import type { AbsentNodes } from './change.js';

/** Keeps a mistaken partition column from exhausting the nodes. */
const MAX_SHARDS_PER_NODE = 10_000;
const MAX_SHARDS_PER_PARTITION = 1024;

/** Makes new shards for each of the partitions, and leaves it to the caller to put them there. */
export function placeShards(
  state: ClusterState,
  { id: tableId, epoch: minEpoch, definition }: Table,
  partitions: readonly Partition[],
  shardCount: number,
  absent: AbsentNodes,
): { state: ClusterState; shards: ShardId[][] } {
  checkShardLimit(state, partitions.length * shardCount);
  const loads = NodeLoads.of(state.placements.values());
  const placements = new Map(state.placements);
  const nodes = [...state.nodes.keys()];
  let { lastShardId } = state;
  const shards = partitions.map((partition) => {
    const replicas = parameterValue(TABLE_PARAMETERS.replicas, definition, partition);
    const copies = copiesWanted(replicas, nodes.length);
    return placeNewShards({ shardCount, copies, nodes, absent }, loads).map((chosen, number) => {
      const shard = ++lastShardId;
      const members = chosen.map((node) => memberId(node, 0));
      placements.set(shard, {
        ...{ shard, tableId, partition: partition.ident, number, minEpoch },
        ...{ founders: members, members, leaving: [], generation: 0, moving: false },
      });
      return shard;
    });
  });
  return { state: state.with({ placements, lastShardId }), shards };
}

export function checkShardCount(definition: HasParameters, shardCount: number): void {
  if (shardCount > MAX_SHARDS_PER_PARTITION) {
    const limit = `A table or partition may have at most ${MAX_SHARDS_PER_PARTITION} shards`;
    throw new SqlError('limitExceeded', `${limit}, and not ${shardCount}`);
  }
  const routingShards = parameterValue(TABLE_PARAMETERS.routingShards, definition) ?? shardCount;
  if (routingShards % shardCount !== 0) {
    throw new SqlError(
      'invalidSetting',
      `number_of_routing_shards (${routingShards}) must be a multiple of the number of shards (${shardCount})`,
    );
  }
}

function checkShardLimit(state: ClusterState, added: number): void {
  const limit = MAX_SHARDS_PER_NODE * state.nodes.size;
  if (state.placements.size + added <= limit) return;
  throw new SqlError(
    'limitExceeded',
    `This would add ${added} shards to the cluster's ${state.placements.size}, and its limit is ` +
      `${limit}. Use fewer shards or coarser partitions, or add nodes`,
  );
}
