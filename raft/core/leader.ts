import type { LogEntry } from '../../log/index.js';
import { NO_BYTES } from '../../values/index.js';
import { Membership } from '../generated/position.js';
import type { Message } from './generated/messages.js';
import type { LocalMember } from './local-member.js';
import { EntryType } from './member-log.js';
import {
  hasQuorum,
  isJoint,
  isSoleVoter,
  isVoter,
  type MemberId,
  type MembershipTarget,
  membersOf,
  quorumValue,
  stepToward,
} from './membership.js';
import { ReadRounds } from './read-rounds.js';
import { Replicator } from './replicator.js';

export type FollowerMessage = Extract<
  Message,
  { kind: 'accepted' | 'rejected' | 'heartbeatReply' | 'readRequest' }
>;

/** Why nothing was appended. */
export type Refusal = 'transferring' | 'backlogFull' | 'changePending';

interface Transfer {
  readonly target: Replicator;
  remainingTicks: number;
  asked: boolean;
}

/** The leader of one term. Its methods take note; `flush` acts on all of it in one batch. */
export class Leader {
  readonly role = 'leader';
  readonly leader: MemberId;
  readonly followers = new Map<MemberId, Replicator>();
  quiet = false;
  readonly #self: LocalMember;
  /** The index of its first entry. Until that commits, it cannot know what else has. */
  readonly #termStartIndex: number;
  readonly #reads = new ReadRounds();
  /** The sizes of the last entries of the log, as far as they are its own and uncommitted. */
  readonly #uncommittedSizes: number[] = [];
  #uncommittedBytes = 0;
  /** Entries that reach the log together, and so share a write, at the next flush. */
  #batch: LogEntry[] = [];
  #transfer: Transfer | undefined;
  #idleTicks = 0;

  constructor(self: LocalMember) {
    this.#self = self;
    this.leader = self.id;
    this.#termStartIndex = self.log.lastIndex + 1;
    this.#trackMembers();
    this.#append(EntryType.termStart, NO_BYTES);
    this.#leaveJointMembership();
  }

  get isTransferring(): boolean {
    return this.#transfer !== undefined;
  }

  /** A removed or damaged leader stays only while it hands over. */
  get mustStepDown(): boolean {
    return this.#isUnfit && this.#transfer === undefined;
  }

  get replicatedIndex(): number {
    let index = this.#self.log.commitIndex;
    for (const { matchIndex } of this.followers.values()) index = Math.min(index, matchIndex);
    return index;
  }

  /** The index at which to read now, if no other member could have deposed this one. */
  get unchallengedReadIndex(): number | undefined {
    const { id, log } = this.#self;
    const isCurrent = log.commitIndex >= this.#termStartIndex;
    return isCurrent && isSoleVoter(log.membership, id) ? log.commitIndex : undefined;
  }

  get #isUnfit(): boolean {
    const { id, log, rebuilding } = this.#self;
    return rebuilding || !isVoter(log.membership, id);
  }

  /** Gives the index of the new entry. */
  propose(command: Uint8Array): number | Refusal {
    if (this.#transfer) return 'transferring';
    const bytes = this.#uncommittedBytes;
    if (bytes > 0 && bytes + command.length > this.#self.limits.uncommittedBytes) {
      return 'backlogFull';
    }
    return this.#addToBatch(EntryType.command, command);
  }

  proposeMembership(target: MembershipTarget): number | Refusal {
    const { log } = this.#self;
    if (this.#transfer) return 'transferring';
    if (log.hasUnappliedChange) return 'changePending';
    return this.#appendMembership(stepToward(log.membership, target));
  }

  requestRead(requester: MemberId, id: number): void {
    this.wake();
    this.#reads.add(requester, id, Math.max(this.#self.log.commitIndex, this.#termStartIndex));
  }

  /** Starts to hand over to the target, or to the best-placed voter. False if there is none. */
  transferTo(member?: MemberId): boolean {
    if (this.#transfer) return member === undefined || member === this.#transfer.target.member;
    const { log, limits } = this.#self;
    const target = [...this.followers.values()]
      .filter((follower) => log.membership.voters.includes(follower.member))
      .filter((follower) =>
        member === undefined ? follower.inContact && follower.canLead : follower.member === member,
      )
      .sort((left, right) => right.matchIndex - left.matchIndex)[0];
    if (target === undefined) return false;
    this.wake();
    this.#transfer = { target, remainingTicks: limits.electionTicks, asked: false };
    return true;
  }

  /** To be called when the membership in force, or this member's own fitness, has changed. */
  reconsider(): void {
    this.wake();
    this.#trackMembers();
    this.#leaveJointMembership();
    const target = this.#transfer?.target.member;
    if (target !== undefined && !isVoter(this.#self.log.membership, target)) {
      this.#transfer = undefined;
    }
    if (this.#isUnfit) this.transferTo();
  }

  receive(from: MemberId, message: FollowerMessage): void {
    const follower = this.followers.get(from);
    if (follower === undefined) return;
    follower.silentTicks = 0;
    switch (message.kind) {
      case 'accepted':
        return follower.accepted(message.index);
      case 'rejected':
        return follower.rejected(message);
      case 'heartbeatReply':
        if (this.quiet && !message.quiet) this.wake();
        return follower.heartbeatAnswered(message);
      case 'readRequest':
        return this.requestRead(from, message.id);
    }
  }

  /** Gives true when it no longer hears from a majority. */
  tick(): boolean {
    this.quiet = this.#allAreQuiet();
    if (this.quiet) return false;
    for (const follower of this.followers.values()) follower.tick();
    if (!this.#majority((follower) => follower.answers)) return true;
    if (this.#transfer) {
      this.#transfer.asked = false;
      if (--this.#transfer.remainingTicks === 0) this.#transfer = undefined;
    }
    const { log } = this.#self;
    const idle = log.commitIndex === log.lastIndex && this.#reads.isEmpty && !this.#transfer;
    this.#idleTicks = idle ? this.#idleTicks + 1 : 0;
    this.#sendHeartbeats(this.followers.values());
    return false;
  }

  wake(): void {
    if (this.#idleTicks === 0) return;
    this.#idleTicks = 0;
    this.quiet = false;
    for (const follower of this.followers.values()) follower.quiet = false;
  }

  flush(): void {
    this.#writeBatch();
    this.#advanceCommit();
    for (const follower of this.followers.values()) follower.flush();
    if (!this.#reads.isEmpty) this.#serveReads();
    const transfer = this.#transfer;
    if (transfer?.asked === false && transfer.target.matchIndex === this.#self.log.lastIndex) {
      const { member, commitIndex } = transfer.target;
      transfer.asked = true;
      this.#self.send(member, { kind: 'takeOver', commitIndex });
    }
  }

  #addToBatch(type: number, data: Uint8Array): number {
    const { log } = this.#self;
    const index = log.lastIndex + this.#batch.length + 1;
    this.#batch.push({ index, term: log.term, type, data });
    this.#uncommittedSizes.push(data.length);
    this.#uncommittedBytes += data.length;
    return index;
  }

  #writeBatch(): void {
    if (this.#batch.length === 0) return;
    this.#self.log.append(this.#batch);
    this.#batch = [];
    this.wake();
  }

  #append(type: number, data: Uint8Array): number {
    const index = this.#addToBatch(type, data);
    this.#writeBatch();
    return index;
  }

  #appendMembership(membership: Membership): number {
    return this.#append(EntryType.membership, Membership.encode(membership));
  }

  #leaveJointMembership(): void {
    const { membership, hasUnappliedChange } = this.#self.log;
    if (isJoint(membership) && !hasUnappliedChange) {
      this.#appendMembership({ ...membership, outgoingVoters: [] });
    }
  }

  #trackMembers(): void {
    const self = this.#self;
    const members = membersOf(self.log.membership).filter((member) => member !== self.id);
    for (const member of this.followers.keys()) {
      if (!members.includes(member)) this.followers.delete(member);
    }
    for (const member of members) {
      if (this.followers.has(member)) continue;
      this.followers.set(member, new Replicator(self, member, self.log.lastIndex + 1));
    }
  }

  /** The leader's own disk is one voice among the others, so its fsync runs beside the sending. */
  readonly #matchIndexOf = (voter: MemberId): number =>
    this.followers.get(voter)?.matchIndex ?? this.#self.log.syncedIndex;

  readonly #readRoundOf = (voter: MemberId): number =>
    this.followers.get(voter)?.readRound ?? this.#reads.round;

  #advanceCommit(): void {
    const { log } = this.#self;
    if (log.commitIndex === log.lastIndex) return;
    const index = quorumValue(log.membership, this.#matchIndexOf);
    // An older term's entry can still be overwritten, even when a majority has it.
    if (index < this.#termStartIndex) return;
    log.commitTo(index);
    while (this.#uncommittedSizes.length > log.lastIndex - log.commitIndex) {
      this.#uncommittedBytes -= this.#uncommittedSizes.shift()!;
    }
  }

  #serveReads(): void {
    const self = this.#self;
    const { membership, commitIndex } = self.log;
    if (this.#reads.beginRound()) {
      const followers = [...this.followers.values()];
      this.#sendHeartbeats(followers.filter(({ member }) => isVoter(membership, member)));
    }
    if (commitIndex < this.#termStartIndex) return;
    const round = quorumValue(membership, this.#readRoundOf);
    for (const { requester, id, index } of this.#reads.takeConfirmed(round)) {
      const follower = this.followers.get(requester);
      if (requester === self.id) self.surroundings.readConfirmed(id, index);
      else if (follower) {
        self.send(requester, { kind: 'readReply', id, index, commitIndex: follower.commitIndex });
      }
    }
  }

  #sendHeartbeats(followers: Iterable<Replicator>): void {
    const { replicatedIndex } = this;
    const idle = this.#idleTicks >= this.#self.limits.quietAfterTicks;
    for (const follower of followers) {
      follower.sendHeartbeat(this.#reads.round, replicatedIndex, idle);
    }
  }

  /** Followers on dead nodes are excused, since the return of a node wakes its groups. */
  #allAreQuiet(): boolean {
    const { limits, surroundings } = this.#self;
    if (this.#idleTicks < limits.quietAfterTicks) return false;
    for (const { quiet, member } of this.followers.values()) {
      if (!quiet && surroundings.isReachable(member)) return false;
    }
    return this.#majority((follower) => follower.quiet);
  }

  /** Whether the followers that pass the test make a quorum, with the leader if it still votes. */
  #majority(test: (follower: Replicator) => boolean): boolean {
    return hasQuorum(this.#self.log.membership, (voter) => {
      const follower = this.followers.get(voter);
      return follower === undefined || test(follower);
    });
  }
}
