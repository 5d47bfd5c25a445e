import type { Append, Heartbeat } from './generated/messages.js';
import type { LocalMember } from './local-member.js';
import { type MemberId, votersOf } from './membership.js';

/** An awake follower that misses this many heartbeats asks for one: its leader may be quiet. */
const ASK_AFTER_TICKS = 3;
/** The time that a candidate gets to use a pre-vote before its giver campaigns. */
const CANDIDATE_GRACE_TICKS = 3;

/** A voter or learner that takes entries from the leader of one term. */
export class Follower {
  readonly role = 'follower';
  leader: MemberId | undefined;
  quiet = false;
  /** Every member has the log up to here, says the leader. */
  replicatedIndex = 0;
  readonly #self: LocalMember;
  #silentTicks = 0;
  #timeoutTicks: number;
  /** The log is known to equal the leader's up to here. */
  #verifiedIndex = 0;
  /** What was synced when it last answered, or when the term began. */
  #acceptedIndex: number;
  #owesAnswer = false;

  constructor(self: LocalMember) {
    this.#self = self;
    this.#acceptedIndex = self.log.syncedIndex;
    this.#timeoutTicks = self.randomTimeoutTicks();
  }

  /** Whether it has heard from a leader so lately that it refuses challengers. */
  get isLoyal(): boolean {
    return this.leader !== undefined && this.#silentTicks < this.#self.limits.electionTicks;
  }

  /** Gives true when it is time for an election. */
  tick(): boolean {
    this.#silentTicks++;
    if (this.#silentTicks >= this.#timeoutTicks) {
      this.leader = undefined;
      return true;
    }
    if (this.leader !== undefined && this.#silentTicks >= ASK_AFTER_TICKS) {
      this.#self.send(this.leader, { kind: 'wake' });
    }
    return false;
  }

  wake(): void {
    this.quiet = false;
  }

  /** For a member that has no leader and cannot campaign, in a group that may be quiet. */
  callForLeader(): void {
    const self = this.#self;
    if (this.#silentTicks % self.limits.electionTicks !== 0) return;
    for (const voter of votersOf(self.log.membership)) {
      if (voter !== self.id) self.send(voter, { kind: 'wake' });
    }
  }

  heardFrom(leader: MemberId): void {
    if (this.leader === undefined) this.restartTimer();
    this.leader = leader;
    this.#silentTicks = 0;
    this.quiet = false;
  }

  restartTimer(): void {
    this.#silentTicks = 0;
    this.#timeoutTicks = this.#self.randomTimeoutTicks();
    this.quiet = false;
  }

  /** The other voters take turns to campaign, a tick or more apart. Gives this member's turn. */
  loseLeader(rotation: number): number {
    const { id, log } = this.#self;
    const survivors = votersOf(log.membership).filter((voter) => voter !== this.leader);
    const place = survivors.indexOf(id);
    const turn = place < 0 ? survivors.length : (place + rotation) % survivors.length;
    this.leader = undefined;
    this.quiet = false;
    // The next tick may be a moment away, so it does not count.
    this.#timeoutTicks = this.#silentTicks + 1 + turn;
    return turn;
  }

  makeWayForCandidate(): void {
    this.#timeoutTicks = Math.max(this.#timeoutTicks, this.#silentTicks + CANDIDATE_GRACE_TICKS);
  }

  append(leader: MemberId, { previousIndex, previousTerm, entries, commitIndex }: Append): void {
    const { log } = this.#self;
    // Committed entries match by definition, even those that are trimmed here.
    if (previousIndex > log.commitIndex && !log.has(previousIndex, previousTerm)) {
      const hintIndex = log.lastPossibleMatch(previousIndex, previousTerm);
      const hintTerm = log.termAt(hintIndex) ?? 0;
      this.#self.send(leader, { kind: 'rejected', previousIndex, hintIndex, hintTerm });
      return;
    }
    const firstNew = entries.findIndex(
      ({ index, term }) => index > log.commitIndex && !log.has(index, term),
    );
    if (firstNew >= 0) log.append(firstNew === 0 ? entries : entries.slice(firstNew));
    const lastIndex = previousIndex + entries.length;
    log.commitTo(Math.min(commitIndex, lastIndex));
    this.acknowledge(lastIndex);
  }

  /** Tells the leader that the logs agree up to the index, as soon as that much is synced. */
  acknowledge(index: number): void {
    this.#verifiedIndex = Math.max(this.#verifiedIndex, index, this.#self.log.commitIndex);
    this.#owesAnswer = true;
  }

  heartbeat(leader: MemberId, heartbeat: Heartbeat): void {
    const { log, rebuilding, canLead, surroundings } = this.#self;
    const durableIndex = surroundings.durableIndex();
    log.commitTo(heartbeat.commitIndex);
    this.replicatedIndex = heartbeat.replicatedIndex;
    const leaderKnowsAll = heartbeat.durableIndex === durableIndex && !rebuilding;
    this.quiet = heartbeat.quiet && heartbeat.commitIndex === log.lastIndex && leaderKnowsAll;
    this.#self.send(leader, {
      kind: 'heartbeatReply',
      readRound: heartbeat.readRound,
      durableIndex,
      quiet: this.quiet,
      cannotLead: !canLead,
      rebuilding,
    });
  }

  /** Sends one acknowledgement for all the appends that have reached the disk. */
  flush(): void {
    if (!this.#owesAnswer || this.leader === undefined) return;
    const index = Math.min(this.#verifiedIndex, this.#self.log.syncedIndex);
    this.#owesAnswer = index < this.#verifiedIndex;
    if (this.#owesAnswer && index <= this.#acceptedIndex) return;
    this.#acceptedIndex = index;
    this.#self.send(this.leader, { kind: 'accepted', index });
  }
}
