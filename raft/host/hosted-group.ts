import type { Log } from '../../log/index.js';
import type { Logger } from '../../values/index.js';
import { EntryType } from '../core/member-log.js';
import { type MembershipTarget, membersOf } from '../core/membership.js';
import { RaftCore } from '../core/raft-core.js';
import type { CoreLimits, Surroundings } from '../core/surroundings.js';
import type { Membership } from '../generated/position.js';
import type { Clock, Random } from './environment.js';
import type { Envelope, SnapshotEnvelope } from './generated/packet.js';
import {
  type GroupId,
  type GroupStatus,
  type MemberId,
  type NodeId,
  nodeOfMember,
  type RaftGroup,
  type StateMachine,
} from './group.js';
import { LogTrimmer } from './log-trimmer.js';
import type { Peers, PeerWatcher } from './peers.js';
import { MAX_UNSYNCED_BYTES, Requests } from './requests.js';
import type { Scheduled, Scheduler } from './scheduler.js';
import { GroupSnapshots } from './snapshot/group-snapshots.js';
import type { StreamSlots } from './snapshot/stream-slots.js';

/** How much of the log is read at a time for applying. */
const APPLY_BYTES = 256 * 2 ** 10;
const APPLY_ENTRIES = 1024;
/** In election timeouts. */
const SNAPSHOT_TIMEOUTS = 3;

/** What all groups of a node share. */
export interface SharedParts {
  readonly log: Log;
  readonly clock: Clock;
  readonly random: Random;
  readonly logger: Logger;
  readonly limits: CoreLimits;
  readonly peers: Peers;
  readonly scheduler: Scheduler;
  readonly sendingSlots: StreamSlots;
  readonly receivingSlots: StreamSlots;
  /** A number that an earlier run of this node is most unlikely to have come near. */
  readonly freshNumber: () => number;
}

/** Joins one member's core to its state machine, its callers and the other nodes. */
export class HostedGroup<Result> implements RaftGroup<Result>, Scheduled, PeerWatcher {
  readonly id: GroupId;
  readonly member: MemberId;
  readonly #machine: StateMachine<Result>;
  readonly #shared: SharedParts;
  readonly #core: RaftCore;
  readonly #requests: Requests<Result>;
  readonly #snapshots: GroupSnapshots;
  readonly #trimmer: LogTrimmer;
  readonly #listeners = new Set<() => void>();
  #announced:
    (Pick<GroupStatus, 'role' | 'term' | 'leader'> & { membership: Membership }) | undefined;
  #watchedNodes: NodeId[] = [];
  #reportedDurableIndex: number;
  #checkpoint: Promise<void> | undefined;
  /** Set when it stops, since its log may then be gone. */
  #finalStatus: GroupStatus | undefined;

  constructor(id: GroupId, member: MemberId, machine: StateMachine<Result>, shared: SharedParts) {
    const { log, limits, logger, peers, scheduler, sendingSlots, receivingSlots } = shared;
    const { electionTicks } = limits;
    this.id = id;
    this.member = member;
    this.#machine = machine;
    this.#shared = shared;
    this.#reportedDurableIndex = machine.durable.index;
    const core = (this.#core = new RaftCore({
      id: member,
      store: log.group(id),
      applied: machine.applied,
      limits,
      surroundings: this.#surroundings(),
    }));
    const firstReadId = shared.freshNumber();
    this.#requests = new Requests({ group: id, core, log, electionTicks, firstReadId });
    this.#trimmer = new LogTrimmer(core, machine);
    this.#snapshots = new GroupSnapshots({
      group: id,
      member,
      core,
      machine,
      logger,
      sendingSlots,
      receivingSlots,
      timeoutTicks: SNAPSHOT_TIMEOUTS * electionTicks,
      send: (envelope) => {
        peers.sendSnapshot(nodeOfMember(envelope.to), envelope);
        scheduler.requestTurn();
      },
      update: (step) => this.#update(step),
      onInstalled: () => this.#requests.abandonProposals('was overtaken by a snapshot'),
    });
    this.#touch();
  }

  get leader(): MemberId | undefined {
    return this.#stopped ? undefined : this.#core.leader;
  }

  status(): GroupStatus {
    if (this.#finalStatus) return this.#finalStatus;
    const { role, leader, quiet, leadership, log } = this.#core;
    const { term, membership, firstIndex, lastIndex, commitIndex, appliedIndex } = log;
    const followers = [...(leadership?.followers.values() ?? [])].map((follower) => ({
      member: follower.member,
      matchIndex: follower.matchIndex,
      durableIndex: follower.durableIndex,
      inContact: follower.inContact,
      receivingSnapshot: follower.sendingSnapshot,
    }));
    const indexes = { firstIndex, lastIndex, commitIndex, appliedIndex };
    return { role, term, leader, membership, ...indexes, quiet, followers };
  }

  propose(command: Uint8Array): Promise<Result> {
    this.#touch();
    return this.#requests.propose(command);
  }

  readIndex(): Promise<void> {
    const read = this.#requests.readIndex();
    if (!this.#requests.reads.isEmpty) this.#touch();
    return read;
  }

  changeMembership(target: MembershipTarget): Promise<void> {
    this.#touch();
    return this.#requests.changeMembership(target);
  }

  transferLeadership(target?: MemberId): Promise<void> {
    this.#touch();
    return this.#requests.transferLeadership(target);
  }

  campaign(): void {
    this.#update(() => this.#core.campaign());
  }

  rebuild(): void {
    this.#update(() => {
      this.#core.rebuild();
      this.#requests.failAll('is rebuilding its copy on this node', 'notLeader');
      void this.#snapshots.abortAll();
    });
  }

  stateMachineChanged(): void {
    this.#update(() => this.#noticeDurableIndex());
  }

  trimLog(): void {
    this.#update(() => this.#trimmer.trimAll());
  }

  onChange(listener: () => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  receive({ from, term, message }: Envelope): void {
    // The leader will send it again, once this node's disk has caught up.
    if (message.kind === 'append' && this.#shared.log.unsyncedBytes >= MAX_UNSYNCED_BYTES) return;
    this.#core.receive(from, term, message);
    this.#touch();
  }

  receiveSnapshot(envelope: SnapshotEnvelope): void {
    this.#snapshots.receive(envelope);
    this.#touch();
  }

  peerLost(node: NodeId): void {
    const core = this.#core;
    const members = this.#knownMembers().filter((member) => nodeOfMember(member) === node);
    for (const member of members) core.memberLost(member, this.id + core.log.term);
    this.#touch();
  }

  peerReset(): void {
    this.#core.wake();
    this.#touch();
  }

  /** This node's disk is full, so another had better lead. */
  handOverIfPossible(): void {
    if (this.#core.leadership?.transferTo()) this.#touch();
  }

  /** The group's entries keep old files of the log alive. */
  releaseOldFiles(): void {
    if (this.#checkpoint || this.#core.rebuilding || this.#snapshots.isReceiving) return;
    this.#checkpoint = this.#machine
      .checkpoint()
      .then(() => {
        this.stateMachineChanged();
        this.#update(() => this.#trimmer.trimForSpace());
      })
      .catch((err: unknown) => {
        this.#shared.logger.warn({ err, group: this.id }, 'Could not checkpoint to trim the log');
      })
      .finally(() => (this.#checkpoint = undefined));
  }

  get needsTicks(): boolean {
    const { quiet, log } = this.#core;
    const isDone = log.appliedIndex === log.lastIndex && this.#requests.reads.isEmpty;
    return !this.#stopped && !(quiet && isDone && this.#snapshots.isIdle);
  }

  tick(): void {
    this.#noticeDurableIndex();
    this.#core.tick();
    this.#requests.tick();
    this.#snapshots.tick();
  }

  flush(): boolean {
    const core = this.#core;
    this.#announceChanges();
    if (this.#stopped) return false;
    const readId = this.#requests.reads.takeRequest();
    if (readId !== undefined) core.requestRead(readId);
    core.flush();
    this.#requests.settle();
    if (core.quiet) this.#trimmer.trimWhatNobodyNeeds();
    return core.log.beginSync();
  }

  synced(): void {
    this.#update(() => this.#core.synced());
  }

  get canApply(): boolean {
    const { log, rebuilding } = this.#core;
    const isHeld = this.#stopped || rebuilding || this.#snapshots.isReceiving;
    return log.appliedIndex < log.applicableIndex && !isHeld && !this.#machine.busy;
  }

  apply(deadlineMs: number): void {
    const { log } = this.#core;
    const { proposals } = this.#requests;
    const lastIndex = Math.min(log.applicableIndex, log.appliedIndex + APPLY_ENTRIES);
    for (const entry of log.entries(log.appliedIndex + 1, lastIndex + 1, APPLY_BYTES)) {
      const position = this.#core.advance(entry);
      if (entry.type === EntryType.command) {
        proposals.applied(entry.index, entry.term, this.#machine.apply(entry.data, position));
      } else {
        this.#machine.skip(position);
        this.#touch();
      }
      if (!this.canApply || this.#shared.clock.monotonicMs() >= deadlineMs) break;
    }
    this.#requests.reads.release(log.appliedIndex);
  }

  /** Resolves once the state machine is no longer in use. */
  async stop(): Promise<void> {
    this.#finalStatus = { ...this.status(), role: 'follower', leader: undefined, followers: [] };
    this.#shared.scheduler.forget(this);
    this.#requests.close();
    // The other members may be quiet, and would never notice that this one has gone.
    for (const node of this.#watchedNodes) this.#shared.peers.renewEpoch(node);
    this.#watch([]);
    await Promise.all([this.#snapshots.abortAll(), this.#checkpoint]);
  }

  get #stopped(): boolean {
    return this.#finalStatus !== undefined;
  }

  #surroundings(): Surroundings {
    const { id: group, member: from } = this;
    const { peers, log, random } = this.#shared;
    // The core asks during its construction, before there are any streams.
    const isReceiving = (): boolean =>
      (this.#snapshots as GroupSnapshots | undefined)?.isReceiving ?? false;
    return {
      send: (to, term, message) => peers.send(nodeOfMember(to), { group, from, to, term, message }),
      readConfirmed: (id, index) => this.#requests.reads.confirm(id, index),
      snapshotNeeded: (member) => this.#snapshots.sendTo(member),
      isReachable: (member) => peers.isAlive(nodeOfMember(member)),
      canLead: () => !log.full && !isReceiving(),
      durableIndex: () => this.#machine.durable.index,
      random,
    };
  }

  #touch(): void {
    if (!this.#stopped) this.#shared.scheduler.touch(this);
  }

  #update(step: () => void): void {
    if (this.#stopped) return;
    this.#shared.scheduler.guard(step);
    this.#touch();
  }

  #noticeDurableIndex(): void {
    const { index } = this.#machine.durable;
    this.#trimmer.trimWhatNobodyNeeds();
    if (index === this.#reportedDurableIndex) return;
    this.#reportedDurableIndex = index;
    // A follower that is awake gets a heartbeat, and its answer tells the leader.
    if (this.#core.role === 'follower') this.#core.wake();
  }

  #announceChanges(): void {
    const { role, leader, log } = this.#core;
    const { term, membership } = log;
    const last = this.#announced;
    const sameLeader = last?.term === term && last.leader === leader;
    if (sameLeader && last.role === role && last.membership === membership) return;
    this.#announced = { role, term, leader, membership };
    if (!sameLeader) this.#requests.reads.askAgain();
    this.#watch(this.#knownMembers().map(nodeOfMember));
    this.#shared.logger.debug({ group: this.id, ...this.#announced }, 'Raft group changed');
    for (const listener of [...this.#listeners]) listener();
  }

  /** A member that is behind may follow a leader of whose joining it has not heard. */
  #knownMembers(): MemberId[] {
    const { leader, log } = this.#core;
    const members = membersOf(log.membership);
    return leader === undefined || members.includes(leader) ? members : [...members, leader];
  }

  #watch(nodes: NodeId[]): void {
    const { peers } = this.#shared;
    for (const node of this.#watchedNodes) if (!nodes.includes(node)) peers.unwatch(node, this);
    for (const node of nodes) peers.watch(node, this);
    this.#watchedNodes = nodes;
  }
}
