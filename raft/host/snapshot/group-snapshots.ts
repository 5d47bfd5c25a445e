import type { Logger } from '../../../values/index.js';
import type { Leader } from '../../core/leader.js';
import type { RaftCore } from '../../core/raft-core.js';
import type { Replicator } from '../../core/replicator.js';
import type { Position } from '../../generated/position.js';
import type { SnapshotEnvelope } from '../generated/packet.js';
import type { GroupId, MemberId, StateMachine } from '../group.js';
import { IncomingSnapshot } from './incoming-snapshot.js';
import { OutgoingSnapshot } from './outgoing-snapshot.js';
import type { StreamContext } from './stream-context.js';
import type { StreamSlots } from './stream-slots.js';

export interface SnapshotsOptions {
  readonly group: GroupId;
  readonly member: MemberId;
  readonly core: RaftCore;
  readonly machine: StateMachine<unknown>;
  readonly logger: Logger;
  readonly sendingSlots: StreamSlots;
  readonly receivingSlots: StreamSlots;
  readonly timeoutTicks: number;
  readonly send: (envelope: SnapshotEnvelope) => void;
  /** Runs a step that changes the core, unless the member has stopped. */
  readonly update: (step: () => void) => void;
  readonly onInstalled: () => void;
}

interface Outgoing {
  readonly snapshot: OutgoingSnapshot;
  readonly leadership: Leader;
  readonly follower: Replicator;
  readonly term: number;
}

interface Incoming {
  readonly snapshot: IncomingSnapshot;
  readonly term: number;
  readonly stream: number;
  /** Whether the state machine already knew of its damage when it described its holdings. */
  repairs: boolean;
}

/** The snapshot streams of one member: any number going out, and one coming in. */
export class GroupSnapshots {
  readonly #options: SnapshotsOptions;
  readonly #outgoing = new Map<number, Outgoing>();
  /** Kept after its end, to answer late messages and to recognize older streams. */
  #incoming: Incoming | undefined;
  #lastStream = 0;

  constructor(options: SnapshotsOptions) {
    this.#options = options;
  }

  get isReceiving(): boolean {
    return this.#incoming?.snapshot.isOpen ?? false;
  }

  get isIdle(): boolean {
    return this.#outgoing.size === 0 && !this.isReceiving;
  }

  sendTo(member: MemberId): void {
    const { core, sendingSlots, update } = this.#options;
    const leadership = core.leadership!;
    const follower = leadership.followers.get(member)!;
    const { term } = core.log;
    const stream = ++this.#lastStream;
    const context = this.#context(member, term, stream, sendingSlots);
    const snapshot = new OutgoingSnapshot(context, member);
    this.#outgoing.set(stream, { snapshot, leadership, follower, term });
    void snapshot.ended.then((index) => {
      this.#outgoing.delete(stream);
      update(() => follower.snapshotEnded(index));
    });
  }

  receive(envelope: SnapshotEnvelope): void {
    const { from, term, stream, message } = envelope;
    const outgoing = this.#outgoing.get(stream);
    const incoming = this.#incoming;
    if (outgoing?.term === term && outgoing.follower.member === from) {
      outgoing.snapshot.receive(message);
    } else if (incoming?.term === term && incoming.stream === stream) {
      incoming.snapshot.receive(message);
    } else if (message.kind === 'offer') {
      this.#considerOffer(envelope);
    } else if (message.kind === 'poll') {
      this.#sender(from, term, stream)({ kind: 'abort' });
    }
  }

  tick(): void {
    const { core } = this.#options;
    for (const { snapshot, leadership, follower } of this.#outgoing.values()) {
      const isWanted =
        core.leadership === leadership && leadership.followers.get(follower.member) === follower;
      if (isWanted && follower.inContact) snapshot.tick();
      else snapshot.abort();
    }
    if (this.#incoming?.term === core.log.term) this.#incoming.snapshot.tick();
    else void this.#incoming?.snapshot.abort();
  }

  /** Ends every stream, and resolves once the state machine is no longer used by any. */
  async abortAll(): Promise<void> {
    const outgoing = [...this.#outgoing.values()].map(({ snapshot }) => snapshot);
    for (const snapshot of outgoing) snapshot.abort();
    if (this.#incoming) this.#incoming.repairs = false;
    await Promise.all([this.#incoming?.snapshot.abort(), ...outgoing.map(({ ended }) => ended)]);
  }

  /** An offer that cannot be taken now is ignored, since the leader repeats it every tick. */
  #considerOffer({ from, term, stream, message }: SnapshotEnvelope): void {
    const { core, receivingSlots, update } = this.#options;
    const { log } = core;
    const previous = this.#incoming;
    if (term !== log.term || from !== core.leader) return;
    if (previous?.term === term && previous.stream > stream) return;
    if (previous?.snapshot.isOpen) return void previous.snapshot.abort();
    if (!receivingSlots.tryTake()) return;
    const snapshot = new IncomingSnapshot(this.#context(from, term, stream, receivingSlots), {
      minimumIndex: Math.max(log.appliedIndex, log.firstIndex - 1),
      needs: (position) => core.needsSnapshot(position),
      installed: (position) => update(() => this.#installed(position)),
      closed: () => update(() => core.wake()),
    });
    this.#incoming = { snapshot, term, stream, repairs: core.rebuilding };
    snapshot.receive(message);
  }

  #installed(position: Position): void {
    const { core, group, logger, onInstalled } = this.#options;
    core.snapshotInstalled(position, this.#incoming!.repairs);
    onInstalled();
    logger.debug({ group, index: position.index }, 'Installed a snapshot');
  }

  #context(peer: MemberId, term: number, stream: number, slots: StreamSlots): StreamContext {
    const { group, machine, logger, timeoutTicks } = this.#options;
    const warn: Logger['warn'] = (details, text) => logger.warn({ ...details, group, peer }, text);
    return { machine, slots, timeoutTicks, warn, send: this.#sender(peer, term, stream) };
  }

  #sender(to: MemberId, term: number, stream: number): StreamContext['send'] {
    const { group, member, send } = this.#options;
    return (message) => send({ group, from: member, to, term, stream, message });
  }
}
