import type { LogEntry } from '../../log/index.js';
import type { HeartbeatReply, Rejected } from './generated/messages.js';
import type { LocalMember } from './local-member.js';
import type { MemberId } from './membership.js';

/**
 * The leader's side of one follower. It probes, one append at a time, until it knows where the two
 * logs agree, and from then on streams appends without waiting, as far as its window allows.
 */
export class Replicator {
  readonly member: MemberId;
  matchIndex = 0;
  nextIndex: number;
  streaming = false;
  sendingSnapshot = false;
  silentTicks = 0;
  /** As of its last answer to a heartbeat. */
  readRound = 0;
  durableIndex = 0;
  quiet = false;
  canLead = true;
  readonly #self: LocalMember;
  #inflight: { readonly lastIndex: number; readonly bytes: number }[] = [];
  #inflightBytes = 0;
  #awaitingProbe = false;
  /** A tick has passed since the follower last made progress. */
  #stalled = false;
  #sentCommitIndex = 0;

  constructor(self: LocalMember, member: MemberId, nextIndex: number) {
    this.#self = self;
    this.member = member;
    this.nextIndex = nextIndex;
  }

  get answers(): boolean {
    return this.silentTicks < this.#self.limits.electionTicks;
  }

  get inContact(): boolean {
    return this.answers && this.#self.surroundings.isReachable(this.member);
  }

  /** Beyond its match index, the follower's entries may be another leader's. */
  get commitIndex(): number {
    return Math.min(this.#self.log.commitIndex, this.matchIndex);
  }

  tick(): void {
    this.silentTicks++;
    this.#stalled = true;
  }

  /** Sends whatever the follower lacks and has room for. */
  flush(): void {
    const { log } = this.#self;
    if (this.#awaitingProbe) return;
    if (this.nextIndex < log.firstIndex) {
      this.#requestSnapshot();
    } else if (!this.streaming) {
      this.#sendAppend(this.#nextEntries());
      this.#awaitingProbe = true;
    } else {
      while (this.nextIndex <= log.lastIndex && this.#hasRoom()) this.#stream();
      this.#announceCommit();
    }
  }

  sendHeartbeat(readRound: number, replicatedIndex: number, idle: boolean): void {
    const { commitIndex, durableIndex } = this;
    const quiet = idle && this.matchIndex === this.#self.log.lastIndex;
    this.#sentCommitIndex = Math.max(this.#sentCommitIndex, commitIndex);
    this.#self.send(this.member, {
      kind: 'heartbeat',
      commitIndex,
      readRound,
      replicatedIndex,
      durableIndex,
      quiet,
    });
  }

  accepted(index: number): void {
    if (index <= this.matchIndex && (this.streaming || index < this.nextIndex - 1)) return;
    this.matchIndex = Math.max(this.matchIndex, index);
    this.nextIndex = Math.max(this.nextIndex, index + 1);
    this.streaming = true;
    this.#awaitingProbe = false;
    this.#stalled = false;
    while (this.#inflight.length > 0 && this.#inflight[0]!.lastIndex <= index) {
      this.#inflightBytes -= this.#inflight.shift()!.bytes;
    }
  }

  rejected({ previousIndex, hintIndex, hintTerm }: Rejected): void {
    const answersOlderProbe = !this.streaming && previousIndex !== this.nextIndex - 1;
    if (previousIndex <= this.matchIndex || answersOlderProbe) return;
    const possibleIndex = this.#self.log.lastPossibleMatch(hintIndex, hintTerm);
    this.#probeFrom(Math.max(this.matchIndex, Math.min(possibleIndex, previousIndex - 1)) + 1);
  }

  heartbeatAnswered(reply: HeartbeatReply): void {
    this.readRound = Math.max(this.readRound, reply.readRound);
    this.durableIndex = reply.durableIndex;
    this.quiet = reply.quiet;
    this.canLead = !reply.cannotLead;
    if (!this.#stalled) return;
    this.#stalled = false;
    this.#awaitingProbe = false;
    if (reply.rebuilding) this.#requestSnapshot();
    // An append or its acknowledgement may be lost. The answer to an empty one tells which.
    const unanswered = this.streaming && this.matchIndex < this.nextIndex - 1;
    if (unanswered && this.nextIndex >= this.#self.log.firstIndex) this.#sendAppend([]);
  }

  /** What was in flight is probably lost, so nothing more is sent until the follower answers. */
  disconnected(): void {
    this.#probeFrom(this.nextIndex);
    this.#awaitingProbe = true;
    this.#stalled = true;
  }

  /** The index is that of the snapshot if it arrived. A failure is retried after the next tick. */
  snapshotEnded(index: number | undefined): void {
    this.sendingSnapshot = false;
    if (index !== undefined && index >= this.nextIndex) this.#probeFrom(index + 1);
    else if (this.nextIndex < this.#self.log.firstIndex) this.#awaitingProbe = true;
  }

  #probeFrom(nextIndex: number): void {
    this.nextIndex = nextIndex;
    this.streaming = false;
    this.#awaitingProbe = false;
    this.#inflight = [];
    this.#inflightBytes = 0;
  }

  #requestSnapshot(): void {
    if (this.sendingSnapshot || !this.inContact) return;
    this.sendingSnapshot = true;
    this.#self.surroundings.snapshotNeeded(this.member);
  }

  #hasRoom(): boolean {
    const { inflightAppends, inflightBytes } = this.#self.limits;
    return this.#inflight.length < inflightAppends && this.#inflightBytes < inflightBytes;
  }

  #stream(): void {
    const entries = this.#nextEntries();
    let bytes = 0;
    for (const { data } of entries) bytes += data.length;
    this.#sendAppend(entries);
    this.nextIndex += entries.length;
    this.#inflight.push({ lastIndex: this.nextIndex - 1, bytes });
    this.#inflightBytes += bytes;
  }

  #nextEntries(): LogEntry[] {
    const { log, limits } = this.#self;
    if (this.nextIndex > log.lastIndex) return [];
    return log.entries(this.nextIndex, log.lastIndex + 1, limits.appendBytes);
  }

  #sendAppend(entries: readonly LogEntry[]): void {
    const { log } = this.#self;
    const { commitIndex } = log;
    const previousIndex = this.nextIndex - 1;
    const previousTerm = log.termAt(previousIndex)!;
    this.#sentCommitIndex = Math.min(commitIndex, previousIndex + entries.length);
    this.#self.send(this.member, {
      kind: 'append',
      previousIndex,
      previousTerm,
      entries,
      commitIndex,
    });
  }

  /** While appends are in flight their answers bring another chance, so this sends nothing. */
  #announceCommit(): void {
    const { commitIndex } = this;
    if (commitIndex <= this.#sentCommitIndex || this.#inflight.length > 0) return;
    this.#sentCommitIndex = commitIndex;
    this.#self.send(this.member, { kind: 'commit', commitIndex });
  }
}
