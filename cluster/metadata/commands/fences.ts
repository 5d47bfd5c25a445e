import type { ClusterState, TableId } from '../cluster-state.js';
import type { FinishFence } from '../generated/commands.js';
import type { FenceKind } from '../generated/state.js';
import type { Partition } from '../generated/table.js';
import { type Change, existingTable, putTable, without } from './change.js';

/** Starts the table's next epoch, and records that the partitions' shards have yet to learn it. */
export function raiseFence(
  state: ClusterState,
  tableId: TableId,
  effect: FenceKind,
  partitions: readonly Partition[],
): Change {
  const table = existingTable(state, tableId);
  const epoch = table.epoch + 1;
  const fence = { tableId, epoch, effect, shards: partitions.flatMap(({ shards }) => shards) };
  const placements = new Map(state.placements);
  for (const shard of fence.shards) {
    placements.set(shard, { ...placements.get(shard)!, minEpoch: epoch });
  }
  const fences = [...state.fences, fence];
  return { state: putTable(state, { ...table, epoch }).with({ placements, fences }), fence };
}

export function finishFence(state: ClusterState, { tableId, epoch }: FinishFence): Change {
  const fence = state.fences.find((each) => each.tableId === tableId && each.epoch === epoch);
  if (fence === undefined) return { state };
  const { placements } = state;
  return {
    state: state.with({
      fences: state.fences.filter((each) => each !== fence),
      placements: fence.effect === 'retire' ? without(placements, fence.shards) : placements,
    }),
  };
}
