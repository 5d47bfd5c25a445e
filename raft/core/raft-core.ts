import type { GroupLog, LogEntry } from '../../log/index.js';
import { assert } from '../../values/index.js';
import type { Position } from '../generated/position.js';
import { Candidate } from './candidate.js';
import { Follower } from './follower.js';
import type { Election, Message, VoteReply, VoteRequest } from './generated/messages.js';
import { Leader } from './leader.js';
import { LocalMember } from './local-member.js';
import { EntryType, MemberLog } from './member-log.js';
import { isMember, isSoleVoter, isVoter, type MemberId } from './membership.js';
import type { CoreLimits, Surroundings } from './surroundings.js';

type LeaderMessage = Extract<
  Message,
  { kind: 'append' | 'commit' | 'heartbeat' | 'readReply' | 'takeOver' }
>;

export interface CoreOptions {
  readonly id: MemberId;
  readonly store: GroupLog;
  /** Where the state machine is. */
  readonly applied: Position;
  readonly limits: CoreLimits;
  readonly surroundings: Surroundings;
}

/**
 * One member of one group: its terms, its elections and its changes of role. It waits for nothing
 * and reads no clock. The driver feeds it any number of ticks, messages and requests, calls `flush`,
 * syncs the store if `log.beginSync()` says so, and applies up to `log.applicableIndex`.
 */
export class RaftCore {
  readonly log: MemberLog;
  readonly #self: LocalMember;
  #state: Follower | Candidate | Leader;
  /** An election that waits, until the next tick, for a change of membership to be applied. */
  #deferred: Election | undefined;

  constructor({ id, store, applied, limits, surroundings }: CoreOptions) {
    this.log = new MemberLog(id, store, applied);
    this.#self = new LocalMember(id, this.log, limits, surroundings);
    this.#state = new Follower(this.#self);
    this.#leadIfAlone();
  }

  get role(): 'follower' | 'preCandidate' | 'candidate' | 'leader' {
    return this.#state.role;
  }

  get leader(): MemberId | undefined {
    return this.#state.leader;
  }

  /** What only a leader can do, while this member is one. */
  get leadership(): Leader | undefined {
    return this.#state.role === 'leader' ? this.#state : undefined;
  }

  /** A quiet member needs no ticks until a message, a request or `wake` ends its quiet. */
  get quiet(): boolean {
    return this.#state.quiet;
  }

  get rebuilding(): boolean {
    return this.#self.rebuilding;
  }

  /** Every member is known to have the log up to here. */
  get replicatedIndex(): number {
    return this.#state instanceof Candidate ? 0 : this.#state.replicatedIndex;
  }

  tick(): void {
    const state = this.#state;
    this.#deferred = undefined;
    if (state.quiet) return;
    const timedOut = state.tick();
    if (state.role === 'leader') {
      if (timedOut || state.mustStepDown) this.#follow(this.log.term);
      // Followers that still hear it may be quiet. This tells them that it no longer leads.
      if (timedOut) this.#campaign('preVote');
    } else if (timedOut && !this.#campaign('preVote')) {
      (state.role === 'follower' ? state : this.#follow(this.log.term)).callForLeader();
    }
    this.#leadIfAlone();
  }

  wake(): void {
    if (!(this.#state instanceof Candidate)) this.#state.wake();
  }

  receive(from: MemberId, term: number, message: Message): void {
    switch (message.kind) {
      case 'append':
      case 'commit':
      case 'heartbeat':
      case 'readReply':
      case 'takeOver':
        if (term >= this.log.term) this.#obey(from, term, message);
        else this.#self.send(from, { kind: 'staleTerm' });
        return;
      case 'voteRequest':
        return this.#answerVoteRequest(from, term, message);
      default:
        // A removed member must not wake the group, let alone raise its term.
        if (!isMember(this.log.membership, from)) return;
        if (message.kind === 'wake') this.wake();
        else if (term > this.log.term) this.#follow(term);
        else if (message.kind === 'voteReply') this.#countVote(from, message);
        else if (term === this.log.term && message.kind !== 'staleTerm') {
          this.leadership?.receive(from, message);
        }
    }
  }

  /** Sends what the inputs since the last call have made due. */
  flush(): void {
    if (!(this.#state instanceof Candidate)) this.#state.flush();
  }

  /** The oldest sync that `log.beginSync()` asked for is done. */
  synced(): void {
    this.log.finishSync();
    this.#self.releaseHeldMessages();
  }

  /** Moves past the next applicable entry, and gives the position that the state machine gets. */
  advance(entry: LogEntry): Position {
    const position = this.log.advance(entry);
    if (entry.type === EntryType.membership) this.#reconsider();
    return position;
  }

  /** Asks for `readConfirmed`. The request may be lost, and IDs must not repeat after a restart. */
  requestRead(id: number): void {
    const { leader, leadership } = this;
    if (leadership) leadership.requestRead(this.#self.id, id);
    else if (leader !== undefined) this.#self.send(leader, { kind: 'readRequest', id });
  }

  campaign(): void {
    if (this.role === 'follower' || this.role === 'preCandidate') this.#campaign('preVote', true);
  }

  /**
   * The member's node is gone. If it led, the voters campaign in turn, without the usual timeout.
   * Groups pass different `rotation`s, so that their new leaders spread over the survivors.
   */
  memberLost(member: MemberId, rotation: number): void {
    const state = this.#state;
    this.wake();
    this.leadership?.followers.get(member)?.disconnected();
    if (state.role !== 'follower' || state.leader !== member) return;
    if (state.loseLeader(rotation) === 0) this.#campaign('preVote', true);
  }

  /** Stops leading, and asks the leader for a snapshot until `snapshotInstalled` repairs it. */
  rebuild(): void {
    this.#self.rebuilding = true;
    this.wake();
    this.#reconsider();
  }

  /** Whether the leader's snapshot must be installed. If the log will do, the leader is told. */
  needsSnapshot({ index, term }: Position): boolean {
    if (this.rebuilding) return true;
    if (index > this.log.commitIndex && !this.log.has(index, term)) return true;
    this.log.commitTo(index);
    if (this.#state.role === 'follower') this.#state.acknowledge(index);
    return false;
  }

  snapshotInstalled(position: Position, repaired: boolean): void {
    this.log.restore(position);
    if (repaired) this.#self.rebuilding = false;
    if (this.#state.role === 'follower') this.#state.acknowledge(position.index);
    this.#reconsider();
  }

  #obey(leader: MemberId, term: number, message: LeaderMessage): void {
    assert(term > this.log.term || this.role !== 'leader', `two leaders in term ${term}`);
    const follower = this.#follow(term);
    follower.heardFrom(leader);
    if (message.kind === 'append') return follower.append(leader, message);
    if (message.kind === 'heartbeat') return follower.heartbeat(leader, message);
    this.log.commitTo(message.commitIndex);
    if (message.kind === 'takeOver') this.#campaign('transfer');
    if (message.kind === 'readReply') {
      this.#self.surroundings.readConfirmed(message.id, message.index);
    }
  }

  /** Becomes or stays a follower, in this term or a later one. */
  #follow(term: number): Follower {
    if (term === this.log.term && this.#state.role === 'follower') return this.#state;
    if (term > this.log.term) this.log.setVote(term, undefined);
    this.#deferred = undefined;
    return (this.#state = new Follower(this.#self));
  }

  #campaign(election: Election, urgent = false): boolean {
    const { id, canLead } = this.#self;
    // Its voters are out of date, and a majority of them might miss the real majority.
    if (this.log.hasCommittedUnappliedChange) {
      this.#deferred = election;
      return false;
    }
    if (!canLead || !isVoter(this.log.membership, id)) return false;
    this.#state = new Candidate(this.#self, election, urgent);
    this.#concludeElection(this.#state);
    return true;
  }

  #concludeElection(candidate: Candidate): void {
    if (!candidate.hasWon) return;
    if (candidate.role === 'candidate') this.#state = new Leader(this.#self);
    else if (!this.#campaign('vote')) this.#follow(this.log.term);
  }

  /** It has no rival, and nothing that it sends or commits can overtake its vote's sync. */
  #leadIfAlone(): void {
    if (this.role === 'follower' && isSoleVoter(this.log.membership, this.#self.id)) {
      this.#campaign('vote');
    }
  }

  /** The membership in force has changed, or this member's fitness to lead. */
  #reconsider(): void {
    const deferred = this.#deferred;
    const { leadership } = this;
    this.#deferred = undefined;
    leadership?.reconsider();
    if (leadership && !leadership.mustStepDown) return;
    this.#follow(this.log.term);
    if (deferred) this.#campaign(deferred);
    this.#leadIfAlone();
  }

  #countVote(voter: MemberId, reply: VoteReply): void {
    const candidate = this.#state;
    if (!(candidate instanceof Candidate)) return;
    if (candidate.role === 'preCandidate' && this.log.has(reply.commitIndex, reply.commitTerm)) {
      this.log.commitTo(reply.commitIndex);
    }
    candidate.count(voter, reply);
    this.#concludeElection(candidate);
  }

  #answerVoteRequest(candidate: MemberId, term: number, request: VoteRequest): void {
    const { log } = this;
    const { election } = request;
    const lead = request.lastTerm - log.lastTerm || request.lastIndex - log.lastIndex;
    // The leader may be gone, and only a member that is awake finds that out.
    if (lead > 0 || isMember(log.membership, candidate)) this.wake();
    const state = this.#state;
    const wantedTerm = election === 'preVote' ? term + 1 : term;
    // A leader that campaigns for a later term has restarted or stepped down.
    if (state.role === 'follower' && state.leader === candidate && wantedTerm > log.term) {
      state.loseLeader(term);
    }
    const hasLeader = state.role === 'follower' ? state.isLoyal : state.role === 'leader';
    const granted =
      term >= log.term &&
      (election === 'transfer' || !hasLeader) &&
      (election === 'preVote'
        ? this.#grantPreVote(candidate, lead)
        : this.#grantVote(candidate, term, lead));
    this.#self.send(candidate, {
      kind: 'voteReply',
      election,
      requestTerm: term,
      granted,
      commitIndex: log.commitIndex,
      commitTerm: log.termAt(log.commitIndex)!,
    });
  }

  /** `lead` is positive if the candidate's log is ahead of this one, and negative if behind. */
  #grantPreVote(candidate: MemberId, lead: number): boolean {
    if (lead < 0) {
      // The group needs a leader, and this member is the better one.
      if (isMember(this.log.membership, candidate) && this.role !== 'candidate') {
        this.#campaign('preVote');
      }
      return false;
    }
    // Of two that ask at once, one withdraws, or they would split the real vote.
    const outranked = this.role === 'preCandidate' && (lead > 0 || candidate < this.#self.id);
    if (outranked || this.role === 'follower') this.#follow(this.log.term).makeWayForCandidate();
    return true;
  }

  #grantVote(candidate: MemberId, term: number, lead: number): boolean {
    const { log } = this;
    if (term > log.term) this.#follow(term);
    if (lead < 0 || (log.vote ?? candidate) !== candidate) return false;
    if (log.vote === undefined) log.setVote(term, candidate);
    this.#follow(term).restartTimer();
    return true;
  }
}
