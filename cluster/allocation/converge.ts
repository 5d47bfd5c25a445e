import type { Clock, RaftGroup } from '../../raft/index.js';
import { Patience } from '../waiting.js';
import { nextMembershipStep, type WantedMembers } from './membership-step.js';

/** How long it watches a newcomer catch up, before it leaves the rest to a later call. */
const WATCH_MS = 500;

export interface Convergence<Goal extends WantedMembers> {
  readonly group: RaftGroup<unknown>;
  /** From a linearizable read of the metadata. Undefined if there is nothing to do. */
  readonly readGoal: () => Promise<Goal | undefined>;
  readonly clock: Clock;
  readonly stopping: AbortSignal;
}

/**
 * On a group's leader: changes its members toward the goal, and gives the goal if it is reached.
 *
 * The former members may be deleted once a goal is reached, for two reasons. The goal is read within
 * the term in which it is acted on, so no leader pursues an older goal than its predecessor did.
 * And it is logged once more at the end: until then, a member may miss or forget that the joint
 * configuration was left, and wait for the former members' votes.
 */
export async function converge<Goal extends WantedMembers>(
  convergence: Convergence<Goal>,
): Promise<Goal | undefined> {
  const { group, readGoal, clock, stopping } = convergence;
  const { term, role } = group.status();
  const goal = role === 'leader' ? await readGoal() : undefined;
  if (goal === undefined) return undefined;
  // Confirms the leadership, and applies any change that an earlier leader had begun.
  await group.readIndex();
  const patience = new Patience(clock, WATCH_MS);
  const stillLeads = (): boolean => group.status().term === term && group.leader === group.member;
  while (stillLeads()) {
    const step = nextMembershipStep(group.status(), goal);
    if (step === 'done') {
      await group.changeMembership(goal);
      return stillLeads() ? goal : undefined;
    }
    if (step !== 'wait') await group.changeMembership(step);
    else if (!(await patience.pause(stopping))) break;
  }
  return undefined;
}
