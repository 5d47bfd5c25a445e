import { memberId, nodeOfMember } from '../../../raft/index.js';
import type { ClusterState } from '../cluster-state.js';
import type { FinishMove, MoveShards } from '../generated/commands.js';
import type { Change } from './change.js';

export function moveShards(state: ClusterState, { moves }: MoveShards): Change {
  const placements = new Map(state.placements);
  for (const move of moves) {
    const placement = placements.get(move.shard);
    if (placement?.generation !== move.generation || move.nodes.length === 0) continue;
    const generation = placement.generation + 1;
    const present = [...placement.members, ...placement.leaving];
    // A node holds one copy of a shard at most, so one that was leaving stays as who it is.
    const members = move.nodes.map(
      (node) => present.find((each) => nodeOfMember(each) === node) ?? memberId(node, generation),
    );
    const leaving = present.filter((member) => !members.includes(member));
    placements.set(move.shard, { ...placement, members, leaving, generation, moving: true });
  }
  return { state: state.with({ placements }) };
}

export function finishMove(state: ClusterState, { shard, generation }: FinishMove): Change {
  const placement = state.placements.get(shard);
  if (placement?.generation !== generation) return { state };
  const settled = { ...placement, leaving: [], moving: false };
  return { state: state.with({ placements: new Map(state.placements).set(shard, settled) }) };
}
