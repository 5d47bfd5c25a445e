import type { Clock, RaftGroup } from '../../raft/index.js';

const LONGEST_GAP_MS = 256;

/**
 * Spares a group that has just started its first election timeout. The other members may start a
 * moment later and miss the request, so it is repeated. Pre-vote keeps it from deposing a leader.
 */
export function campaignUntilLed(group: RaftGroup<unknown>, clock: Clock, gapMs = 2): void {
  if (group.leader !== undefined) return;
  group.campaign();
  if (gapMs <= LONGEST_GAP_MS) clock.after(gapMs, () => campaignUntilLed(group, clock, 2 * gapMs));
}
