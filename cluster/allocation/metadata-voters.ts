import type { NodeId } from '../../raft/index.js';
import type { WantedMembers } from './membership-step.js';
import { cheapestFirst } from './node-loads.js';
import type { Absences } from './plan-moves.js';

export const MAX_METADATA_VOTERS = 5;

/** A voter that is away for this long gives its seat to a learner, if there is one. */
const REPLACE_VOTER_AFTER_MS = 10_000;

/** Every node is a member of the metadata group. Voters keep their seats where they can. */
export function wantedMetadataMembers(
  nodes: readonly NodeId[],
  presentVoters: readonly NodeId[],
  absences: Absences,
): WantedMembers {
  const rank = (node: NodeId): number => {
    if (!presentVoters.includes(node)) return 1;
    return (absences.get(node) ?? 0) < REPLACE_VOTER_AFTER_MS ? 0 : 2;
  };
  const candidates = nodes.filter((node) => presentVoters.includes(node) || !absences.has(node));
  const voters = cheapestFirst(candidates, rank).slice(0, MAX_METADATA_VOTERS);
  return { voters, learners: nodes.filter((node) => !voters.includes(node)) };
}
