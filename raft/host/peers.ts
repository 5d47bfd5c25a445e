import { type Envelope, Packet, type SnapshotEnvelope } from './generated/packet.js';
import type { NodeId } from './group.js';
import type { RaftNetwork } from './host-interface.js';

/** A packet goes out before the end of the turn once its payload is this large. */
const PACKET_BYTES = 2 * 2 ** 20;
/** What an envelope is reckoned to weigh without its payload. */
const ENVELOPE_BYTES = 100;

/** A group that has a member on another node. */
export interface PeerWatcher {
  /** The node is silent, or its connection has closed. */
  peerLost(node: NodeId): void;
  /** The node is back, has restarted, or has lost track of this one. */
  peerReset(): void;
}

class Link {
  readonly node: NodeId;
  readonly watchers = new Set<PeerWatcher>();
  epoch: number;
  peerEpoch: number | undefined;
  peerIsWatching = false;
  alive = true;
  silentTicks = 0;
  envelopes: Envelope[] = [];
  snapshotEnvelopes: SnapshotEnvelope[] = [];
  queuedBytes = 0;

  constructor(node: NodeId, epoch: number) {
    this.node = node;
    this.epoch = epoch;
  }
}

export interface PeersOptions {
  readonly node: NodeId;
  readonly network: RaftNetwork;
  readonly timeoutTicks: number;
  /** Must differ from the epochs that this node used before its restart. */
  readonly firstEpoch: number;
}

/**
 * The other nodes: one packet to each per turn, and at least one per tick. Those packets stand in
 * for the heartbeats of all quiet groups. Whichever end sees the link break wakes its groups and
 * changes its epoch, which wakes the groups at the other end, even if that end saw nothing wrong.
 *
 * Silence is counted in ticks, not in time, and a stalled process gets one late tick, not many. So
 * it reads what its peers sent meanwhile before it can think them lost.
 */
export class Peers {
  readonly #options: PeersOptions;
  readonly #links = new Map<NodeId, Link>();
  readonly #due = new Set<Link>();
  #nextEpoch: number;

  constructor(options: PeersOptions) {
    this.#options = options;
    this.#nextEpoch = options.firstEpoch;
  }

  isAlive(node: NodeId): boolean {
    return this.#links.get(node)?.alive ?? node !== this.#options.node;
  }

  watch(node: NodeId, watcher: PeerWatcher): void {
    this.#link(node)?.watchers.add(watcher);
  }

  unwatch(node: NodeId, watcher: PeerWatcher): void {
    this.#links.get(node)?.watchers.delete(watcher);
  }

  /** Wakes the groups on that node which have a member here. */
  renewEpoch(node: NodeId): void {
    const link = this.#links.get(node);
    if (link) link.epoch = this.#nextEpoch++;
  }

  send(node: NodeId, envelope: Envelope): void {
    const link = this.#link(node);
    if (link === undefined) return;
    const { message } = envelope;
    let bytes = 0;
    if (message.kind === 'append') for (const { data } of message.entries) bytes += data.length;
    link.envelopes.push(envelope);
    this.#queued(link, bytes);
  }

  sendSnapshot(node: NodeId, envelope: SnapshotEnvelope): void {
    const link = this.#link(node);
    if (link === undefined) return;
    const { message } = envelope;
    link.snapshotEnvelopes.push(envelope);
    this.#queued(link, message.kind === 'chunk' ? (message.data?.length ?? 0) : 0);
  }

  flush(): void {
    for (const link of this.#due) this.#transmit(link);
  }

  /** To be called before the packet's messages are delivered. */
  heard(node: NodeId, { epoch, watching }: Packet): void {
    const link = this.#link(node);
    if (link === undefined) return;
    const unbroken = link.alive && link.peerEpoch === epoch;
    link.alive = true;
    link.silentTicks = 0;
    link.peerEpoch = epoch;
    link.peerIsWatching = watching;
    if (!unbroken) for (const watcher of link.watchers) watcher.peerReset();
  }

  lose(node: NodeId): void {
    const link = this.#links.get(node);
    if (!link?.alive) return;
    link.alive = false;
    link.peerIsWatching = false;
    this.renewEpoch(node);
    for (const watcher of link.watchers) watcher.peerLost(node);
  }

  tick(): void {
    for (const link of this.#links.values()) {
      if (++link.silentTicks >= this.#options.timeoutTicks) this.lose(link.node);
      if (link.watchers.size > 0 || link.peerIsWatching) this.#due.add(link);
      else if (!link.alive) this.#links.delete(link.node);
    }
  }

  /** There is no link to this node itself: any other member here is a former incarnation. */
  #link(node: NodeId): Link | undefined {
    let link = this.#links.get(node);
    if (link === undefined && node !== this.#options.node) {
      link = new Link(node, this.#nextEpoch++);
      this.#links.set(node, link);
    }
    return link;
  }

  #queued(link: Link, payloadBytes: number): void {
    link.queuedBytes += ENVELOPE_BYTES + payloadBytes;
    if (link.queuedBytes >= PACKET_BYTES) this.#transmit(link);
    else this.#due.add(link);
  }

  #transmit(link: Link): void {
    const { epoch, envelopes, snapshotEnvelopes } = link;
    const watching = link.watchers.size > 0;
    link.envelopes = [];
    link.snapshotEnvelopes = [];
    link.queuedBytes = 0;
    this.#due.delete(link);
    const packet = Packet.encode({ epoch, watching, envelopes, snapshotEnvelopes });
    this.#options.network.send(link.node, packet);
  }
}
