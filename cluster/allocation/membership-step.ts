import type { GroupStatus, MemberId, Membership } from '../../raft/index.js';

export type WantedMembers = Pick<Membership, 'voters' | 'learners'>;

/** A member that is no more entries behind than this delays no commit for long. */
const CAUGHT_UP_ENTRIES = 64;

/**
 * What a group's leader should do next to reach the wanted members. Newcomers join as learners and
 * vote only once they have caught up, so a move never leaves the group with fewer working copies.
 */
export function nextMembershipStep(
  status: GroupStatus,
  wanted: WantedMembers,
): WantedMembers | 'wait' | 'done' {
  const { voters, learners, outgoingVoters } = status.membership;
  if (outgoingVoters.length > 0) return 'wait';
  const everyone = [...wanted.voters, ...wanted.learners];
  const learnersForNow = everyone.filter((member) => !voters.includes(member));
  if (!sameMembers(learners, learnersForNow)) return { voters, learners: learnersForNow };
  if (sameMembers(voters, wanted.voters)) return 'done';
  const ready = wanted.voters.filter((member) => isCaughtUp(status, member));
  const newcomersReady = wanted.voters.every(
    (each) => voters.includes(each) || ready.includes(each),
  );
  return newcomersReady && 2 * ready.length > wanted.voters.length ? wanted : 'wait';
}

export function isCaughtUp(status: GroupStatus, member: MemberId): boolean {
  if (member === status.leader) return true;
  const follower = status.followers.find((each) => each.member === member);
  if (follower === undefined || !follower.inContact || follower.receivingSnapshot) return false;
  return follower.matchIndex > 0 && follower.matchIndex + CAUGHT_UP_ENTRIES >= status.commitIndex;
}

function sameMembers(left: readonly MemberId[], right: readonly MemberId[]): boolean {
  return left.length === right.length && left.every((member) => right.includes(member));
}
