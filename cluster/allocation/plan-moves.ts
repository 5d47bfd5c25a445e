import { type NodeId, nodeOfMember } from '../../raft/index.js';
import type { ClusterState } from '../metadata/cluster-state.js';
import type { ShardMove } from '../metadata/generated/commands.js';
import { parameterValue, TABLE_PARAMETERS } from '../settings/table-parameters.js';
import { copiesWanted } from './copies-wanted.js';
import { cheapestFirst, NodeLoads } from './node-loads.js';

/** For how many milliseconds each unreachable node has been away. */
export type Absences = ReadonlyMap<NodeId, number>;

/** The moves that give each shard the copies that it should have, on nodes that are not lost. */
export function planMoves(state: ClusterState, absences: Absences): ShardMove[] {
  const living = new Set([...state.nodes.keys()].filter((node) => !absences.has(node)));
  const loads = NodeLoads.of(state.placements.values());
  const moves: ShardMove[] = [];
  for (const { definition, partitions } of state.tables.values()) {
    for (const partition of partitions) {
      const replicas = parameterValue(TABLE_PARAMETERS.replicas, definition, partition);
      const delayMs = parameterValue(TABLE_PARAMETERS.nodeLeftDelay, definition, partition);
      const wanted = copiesWanted(replicas, state.nodes.size);
      const isLost = (node: NodeId): boolean =>
        !state.nodes.has(node) || (absences.get(node) ?? -1) >= delayMs;
      for (const shard of partition.shards) {
        const { members, leaving, generation } = state.placements.get(shard)!;
        const holders = members.map(nodeOfMember);
        if (holders.length === wanted && !holders.some(isLost)) continue;
        // With no copy left to copy from, the shard waits for one to return.
        if (![...holders, ...leaving.map(nodeOfMember)].some((node) => living.has(node))) continue;
        loads.remove(holders);
        const nodes = chooseHolders(holders, wanted, living, isLost, loads);
        const changed = nodes.length !== holders.length || nodes.some((n) => !holders.includes(n));
        loads.add(changed ? nodes : holders);
        if (changed) moves.push({ shard, generation, nodes });
      }
    }
  }
  return moves;
}

function chooseHolders(
  holders: readonly NodeId[],
  wanted: number,
  living: ReadonlySet<NodeId>,
  isLost: (node: NodeId) => boolean,
  loads: NodeLoads,
): NodeId[] {
  const absence = (node: NodeId): number => Number(!living.has(node));
  const copies = (node: NodeId): number => loads.copies(node);
  const spare = [...living].filter((node) => !holders.includes(node));
  const chosen = [
    ...cheapestFirst(
      holders.filter((node) => !isLost(node)),
      absence,
      copies,
    ),
    ...cheapestFirst(spare, copies),
    // A lost copy that nothing can replace may yet return.
    ...holders.filter(isLost),
  ].slice(0, wanted);
  return cheapestFirst(chosen, absence, (node) => loads.leaders(node));
}
