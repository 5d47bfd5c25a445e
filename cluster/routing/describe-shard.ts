import type { ClusterState, ShardId } from '../metadata/cluster-state.js';

/** For error messages, as in "shard 2 of table 'doc.events'". */
export function describeShard(state: ClusterState, shard: ShardId): string {
  const placement = state.placements.get(shard);
  const table = placement && state.tables.get(placement.tableId);
  if (placement === undefined || table === undefined) return 'a shard that has been dropped';
  const partition = placement.partition === '' ? '' : `partition ${placement.partition} of `;
  return `shard ${placement.number} of ${partition}table '${table.schema}.${table.name}'`;
}
