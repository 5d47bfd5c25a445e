import type { Log } from '../../log/index.js';
import type { Leader, Refusal } from '../core/leader.js';
import { checkTarget, hasReached, isJoint, type MembershipTarget } from '../core/membership.js';
import type { RaftCore } from '../core/raft-core.js';
import { type GroupId, type MemberId, RaftError, type RaftFailure } from './group.js';
import { PendingProposals } from './pending-proposals.js';
import { PendingReads } from './pending-reads.js';

const MAX_UNAPPLIED_ENTRIES = 16_384;
const MAX_UNAPPLIED_BYTES = 64 * 2 ** 20;
/** For all groups of the node together, whether it leads them or follows. */
export const MAX_UNSYNCED_BYTES = 128 * 2 ** 20;
/** In election timeouts: how long a read waits for the leader, and anything for an entry to apply. */
const READ_TIMEOUTS = 2;
const STALL_TIMEOUTS = 10;

const REFUSALS: Record<Refusal, string> = {
  transferring: 'is handing over its leadership',
  backlogFull: 'has too many writes waiting',
  changePending: 'is already changing its membership',
};

const ALREADY_DONE = Promise.resolve();

/** A change of membership or of leader. Its outcome is true, an error, or not yet known. */
interface Operation {
  readonly outcome: () => true | RaftError | undefined;
  readonly resolve: () => void;
  readonly reject: (error: RaftError) => void;
}

export interface RequestsOptions {
  readonly group: GroupId;
  readonly core: RaftCore;
  readonly log: Pick<Log, 'full' | 'unsyncedBytes'>;
  readonly electionTicks: number;
  readonly firstReadId: number;
}

/** Admits what callers ask of one member, and sees to it that every promise settles. */
export class Requests<Result> {
  readonly proposals = new PendingProposals<Result>();
  readonly reads: PendingReads;
  readonly #options: RequestsOptions;
  readonly #core: RaftCore;
  #operations: Operation[] = [];
  /** The leadership under which the pending proposals were appended. */
  #leadership: Leader | undefined;
  #stalledTicks = 0;
  #appliedAtLastTick = 0;
  #closed = false;

  constructor(options: RequestsOptions) {
    this.#options = options;
    this.#core = options.core;
    this.reads = new PendingReads(options.firstReadId);
  }

  propose(command: Uint8Array): Promise<Result> {
    const leadership = this.#admitWrite();
    if (leadership instanceof RaftError) return Promise.reject(leadership);
    const index = this.#isBacklogged() ? 'backlogFull' : leadership.propose(command);
    if (typeof index === 'string') return Promise.reject(this.#error('busy', REFUSALS[index]));
    return this.proposals.add(index, this.#core.log.term, command.length);
  }

  readIndex(): Promise<void> {
    const { leader, leadership, rebuilding, log } = this.#core;
    if (this.#closed || rebuilding || leader === undefined) {
      return Promise.reject(this.#error('notLeader', 'cannot serve reads here now'));
    }
    const index = leadership?.unchallengedReadIndex;
    return index !== undefined && index <= log.appliedIndex ? ALREADY_DONE : this.reads.add();
  }

  async changeMembership(target: MembershipTarget): Promise<void> {
    checkTarget(target);
    const { log } = this.#core;
    const leadership = this.#admitWrite();
    if (leadership instanceof RaftError) throw leadership;
    const index = leadership.proposeMembership(target);
    if (typeof index === 'string') throw this.#error('busy', REFUSALS[index]);
    return this.#await(() => {
      const leads = this.#core.leadership === leadership;
      const applied = log.appliedIndex >= index && !isJoint(log.membership);
      // A leader that removed itself is still needed until another knows that it has.
      if (leads) return applied && !leadership.isTransferring ? true : undefined;
      return (applied && hasReached(log.membership, target)) || this.#deposed();
    });
  }

  async transferLeadership(target: MemberId | undefined): Promise<void> {
    const { leadership } = this.#core;
    if (this.#closed || leadership === undefined) return;
    if (!leadership.transferTo(target)) {
      throw this.#error('busy', `cannot hand its leadership to ${target ?? 'any other voter'} now`);
    }
    return this.#await(() => {
      if (this.#core.leadership !== leadership) return true;
      if (leadership.isTransferring) return undefined;
      return this.#error('busy', 'found no voter that took over its leadership in time');
    });
  }

  /** To be called whenever the core may have changed, and before more entries are applied. */
  settle(): void {
    const { leader, log } = this.#core;
    this.#noticeLeadership();
    if (!this.reads.isEmpty) {
      this.reads.release(log.appliedIndex);
      if (leader === undefined) {
        this.reads.failUnconfirmed(() => this.#error('notLeader', 'has no leader'));
      }
    }
    if (this.#operations.length > 0) this.#settleOperations();
  }

  tick(): void {
    const { electionTicks } = this.#options;
    const { appliedIndex, lastIndex } = this.#core.log;
    this.reads.tick();
    if (this.reads.unconfirmedTicks > READ_TIMEOUTS * electionTicks) {
      this.reads.failUnconfirmed(() => this.#error('notLeader', 'got no answer from its leader'));
    }
    const waiting = appliedIndex < lastIndex || !this.reads.isEmpty;
    const stalled = waiting && appliedIndex === this.#appliedAtLastTick;
    this.#appliedAtLastTick = appliedIndex;
    this.#stalledTicks = stalled ? this.#stalledTicks + 1 : 0;
    if (stalled && this.#stalledTicks % (STALL_TIMEOUTS * electionTicks) === 0) {
      this.failAll('has applied nothing for too long', 'busy');
    }
  }

  /** The pending commands will not be applied one by one here, so their results are lost. */
  abandonProposals(reason: string): void {
    this.proposals.failAll(() => this.#error('outcomeUnknown', reason));
  }

  close(): void {
    this.#closed = true;
    this.failAll('has stopped on this node', 'notLeader');
  }

  #admitWrite(): Leader | RaftError {
    const { leadership } = this.#core;
    if (this.#closed || !leadership) return this.#error('notLeader', 'is not led by this node');
    if (this.#options.log.full) return this.#error('diskFull', 'has no disk space for its log');
    this.#noticeLeadership();
    return leadership;
  }

  #isBacklogged(): boolean {
    const { lastIndex, appliedIndex } = this.#core.log;
    const hasGivenUp =
      this.#stalledTicks >= STALL_TIMEOUTS * this.#options.electionTicks &&
      appliedIndex === this.#appliedAtLastTick;
    return (
      hasGivenUp ||
      Math.max(lastIndex - appliedIndex, this.proposals.count) >= MAX_UNAPPLIED_ENTRIES ||
      this.proposals.bytes >= MAX_UNAPPLIED_BYTES ||
      this.#options.log.unsyncedBytes >= MAX_UNSYNCED_BYTES
    );
  }

  #noticeLeadership(): void {
    const { leadership, log } = this.#core;
    if (leadership === this.#leadership) return;
    this.#leadership = leadership;
    this.#stalledTicks = 0;
    this.proposals.failUncommitted(log, () => this.#deposed());
  }

  #await(outcome: Operation['outcome']): Promise<void> {
    return new Promise((resolve, reject) => this.#operations.push({ outcome, resolve, reject }));
  }

  #settleOperations(): void {
    this.#operations = this.#operations.filter((operation) => {
      const outcome = operation.outcome();
      if (outcome === true) operation.resolve();
      else if (outcome) operation.reject(outcome);
      return outcome === undefined;
    });
  }

  failAll(reason: string, readFailure: RaftFailure): void {
    this.abandonProposals(reason);
    this.reads.failAll(() => this.#error(readFailure, reason));
    for (const { reject } of this.#operations.splice(0)) {
      reject(this.#error('outcomeUnknown', reason));
    }
  }

  #deposed(): RaftError {
    return this.#error('outcomeUnknown', 'lost its leader before the entry was known to commit');
  }

  #error(failure: RaftFailure, reason: string): RaftError {
    const leader = this.#closed ? undefined : this.#core.leader;
    return new RaftError(failure, `Raft group ${this.#options.group} ${reason}`, leader);
  }
}
