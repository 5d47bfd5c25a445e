import { assert } from '../../values/index.js';
import { ownerOf } from '../core/member-log.js';
import { DEFAULT_LIMITS } from '../core/surroundings.js';
import type { Timer } from './environment.js';
import { Packet } from './generated/packet.js';
import type { GroupId, MemberId, NodeId, RaftGroup, StateMachine } from './group.js';
import {
  DEFAULT_TIMING,
  type RaftHost,
  type RaftHostOptions,
  type RaftTiming,
} from './host-interface.js';
import { HostedGroup, type SharedParts } from './hosted-group.js';
import { Peers } from './peers.js';
import { Scheduler } from './scheduler.js';
import { StreamSlots } from './snapshot/stream-slots.js';

const OUTGOING_SNAPSHOTS = 4;
const INCOMING_SNAPSHOTS = 8;

type AnyGroup = Omit<HostedGroup<unknown>, 'propose'>;

export function createRaftHost(options: RaftHostOptions): RaftHost {
  return new MultiGroupHost(options);
}

class MultiGroupHost implements RaftHost {
  readonly #options: RaftHostOptions;
  readonly #timing: RaftTiming;
  readonly #shared: SharedParts;
  readonly #groups = new Map<GroupId, AnyGroup>();
  readonly #removals = new Set<() => void>();
  #timer: Timer;
  #ticks = 0;
  #closing: Promise<unknown> | undefined;

  constructor(options: RaftHostOptions) {
    const { node, log, network, clock, random, logger } = options;
    this.#options = options;
    this.#timing = { ...DEFAULT_TIMING, ...options.timing };
    const { electionTicks, tickMs } = this.#timing;
    const freshNumber = (): number =>
      Math.floor(random() * 2 ** 48) + Math.abs(Math.floor(clock.wallMs())) * 2 ** 8;
    const peers = new Peers({
      node,
      network,
      timeoutTicks: electionTicks,
      firstEpoch: freshNumber(),
    });
    this.#shared = {
      log,
      clock,
      random,
      logger,
      peers,
      freshNumber,
      limits: { ...DEFAULT_LIMITS, ...options.limits, electionTicks },
      scheduler: new Scheduler({
        clock,
        log,
        sendPackets: () => peers.flush(),
        onError: (error) => this.#fail(error),
      }),
      sendingSlots: new StreamSlots(OUTGOING_SNAPSHOTS),
      receivingSlots: new StreamSlots(INCOMING_SNAPSHOTS),
    };
    this.#timer = clock.after(tickMs, this.#onTimer);
  }

  start<Result>(id: GroupId, member: MemberId, machine: StateMachine<Result>): RaftGroup<Result> {
    const { log } = this.#options;
    assert(this.#closing === undefined, 'the Raft host has stopped');
    assert(!this.#groups.has(id), `Raft group ${id} is already started`);
    if ((ownerOf(log.group(id)) ?? member) !== member) log.remove(id);
    const group = new HostedGroup(id, member, machine, this.#shared);
    this.#groups.set(id, group);
    return group;
  }

  async remove(id: GroupId): Promise<void> {
    const { log } = this.#options;
    const stopped = this.#groups.get(id)?.stop();
    this.#groups.delete(id);
    log.remove(id);
    // On a full disk the sync waits for room, which must not keep the node from stopping.
    const dropped = new Promise<void>((resolve) => {
      this.#removals.add(resolve);
      void log.sync().then(() => {
        this.#removals.delete(resolve);
        resolve();
      });
    });
    await Promise.all([stopped, dropped]);
  }

  storedGroups(): GroupId[] {
    return this.#options.log.groupIds();
  }

  receive(from: NodeId, bytes: Uint8Array): void {
    const packet = this.#decode(from, bytes);
    if (packet === undefined) return;
    this.#shared.scheduler.guard(() => {
      this.#shared.peers.heard(from, packet);
      for (const envelope of packet.envelopes) this.#addressee(envelope)?.receive(envelope);
      for (const envelope of packet.snapshotEnvelopes) {
        this.#addressee(envelope)?.receiveSnapshot(envelope);
      }
    });
  }

  peerDisconnected(node: NodeId): void {
    this.#shared.scheduler.guard(() => this.#shared.peers.lose(node));
  }

  async close(): Promise<void> {
    this.#timer.cancel();
    this.#shared.scheduler.stop();
    this.#closing ??= Promise.all([...this.#groups.values()].map((group) => group.stop()));
    this.#groups.clear();
    for (const giveUp of this.#removals) giveUp();
    await this.#closing;
  }

  #decode(from: NodeId, bytes: Uint8Array): Packet | undefined {
    try {
      return Packet.decode(bytes);
    } catch (err) {
      this.#options.logger.warn({ err, from }, 'Dropped a malformed Raft packet');
      return undefined;
    }
  }

  /** A message for another incarnation is not for this one, which has promised nothing of its. */
  #addressee({ group, to }: { group: GroupId; to: MemberId }): AnyGroup | undefined {
    const hosted = this.#groups.get(group);
    return hosted?.member === to ? hosted : undefined;
  }

  readonly #onTimer = (): void => {
    const { clock, peers, scheduler } = this.#shared;
    this.#timer = clock.after(this.#timing.tickMs, this.#onTimer);
    scheduler.guard(() => {
      // Groups tick first, so that an election which a lost peer starts gets a whole tick.
      scheduler.tick();
      peers.tick();
      if (++this.#ticks % this.#timing.electionTicks === 0) this.#tendLog();
    });
  };

  #tendLog(): void {
    const { log } = this.#options;
    if (log.full) {
      for (const group of this.#groups.values()) group.handOverIfPossible();
      log.retry();
    }
    for (const id of log.groupsToTrim()) this.#groups.get(id)?.releaseOldFiles();
  }

  #fail(error: unknown): void {
    if (this.#closing) return;
    void this.close();
    this.#options.onFatal(error instanceof Error ? error : new Error(String(error)));
  }
}
