import { assert } from '../../values/index.js';
import type { Membership } from '../generated/position.js';

export type MemberId = string;
export type MembershipTarget = Pick<Membership, 'voters' | 'learners'>;

export function isJoint(membership: Membership): boolean {
  return membership.outgoingVoters.length > 0;
}

export function isVoter(membership: Membership, member: MemberId): boolean {
  return membership.voters.includes(member) || membership.outgoingVoters.includes(member);
}

export function isSoleVoter(membership: Membership, member: MemberId): boolean {
  return membership.voters.length === 1 && membership.voters[0] === member && !isJoint(membership);
}

export function isMember(membership: Membership, member: MemberId): boolean {
  return isVoter(membership, member) || membership.learners.includes(member);
}

export function votersOf(membership: Membership): MemberId[] {
  return [...new Set([...membership.voters, ...membership.outgoingVoters])];
}

export function membersOf(membership: Membership): MemberId[] {
  return [...new Set([...votersOf(membership), ...membership.learners])];
}

/** The highest value that a majority has reached: of both sets of voters, if there are two. */
export function quorumValue(membership: Membership, valueOf: (voter: MemberId) => number): number {
  const value = majorityValue(membership.voters, valueOf);
  if (!isJoint(membership)) return value;
  return Math.min(value, majorityValue(membership.outgoingVoters, valueOf));
}

export function hasQuorum(membership: Membership, agrees: (voter: MemberId) => boolean): boolean {
  return quorumValue(membership, (voter) => Number(agrees(voter))) === 1;
}

/** Counts instead of sorting: there are few voters, and this runs for every batch of writes. */
function majorityValue(voters: readonly MemberId[], valueOf: (voter: MemberId) => number): number {
  let best = 0;
  for (const voter of voters) {
    const value = valueOf(voter);
    if (value <= best) continue;
    let reached = 0;
    for (const other of voters) if (valueOf(other) >= value) reached++;
    if (reached * 2 > voters.length) best = value;
  }
  return best;
}

export function checkTarget({ voters, learners }: MembershipTarget): void {
  assert(voters.length > 0, 'a group needs a voter');
  const members = [...voters, ...learners];
  assert(new Set(members).size === members.length, `a member is named twice in ${members.join()}`);
}

export function hasReached(membership: Membership, target: MembershipTarget): boolean {
  return (
    !isJoint(membership) &&
    sameMembers(membership.voters, target.voters) &&
    sameMembers(membership.learners, target.learners)
  );
}

/** The next membership on the way to the target: a joint one if the voters differ. */
export function stepToward(current: Membership, target: MembershipTarget): Membership {
  return {
    voters: [...target.voters],
    outgoingVoters: sameMembers(current.voters, target.voters) ? [] : current.voters,
    learners: [...target.learners],
  };
}

function sameMembers(left: readonly MemberId[], right: readonly MemberId[]): boolean {
  return left.length === right.length && left.every((member) => right.includes(member));
}
