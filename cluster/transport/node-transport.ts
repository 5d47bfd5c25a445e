import type { Clock, NodeId } from '../../raft/index.js';
import { type Logger, NO_BYTES, SqlError } from '../../values/index.js';
import { Listeners, repeat, type Unsubscribe } from '../waiting.js';
import { type Address, formatAddress, parseAddress } from './address.js';
import { Caller } from './caller.js';
import { CallerFrame, HandlerFrame, type Hello } from './generated/frames.js';
import { type Credentials, Handshake, type HandshakeOptions, NONCE_BYTES } from './handshake.js';
import { TICK_MS } from './limits.js';
import { Link, type LinkEvents } from './link.js';
import type { Connection, Listener, Network } from './network.js';
import { Peer } from './peer.js';
import { checkedBody, Responder } from './responder.js';
import type { Handler, Transport } from './transport-interface.js';

export interface TransportOptions {
  readonly node: NodeId;
  readonly clusterName: string;
  readonly secret: string | undefined;
  readonly network: Network;
  readonly clock: Clock;
  readonly logger: Logger;
}

/** How nodes introduce themselves, even before they have a cluster. */
export interface Greeter {
  greeting(): Uint8Array;
  /** A node has dialled this one, and has been given its greeting. */
  greeted(greeting: Uint8Array): void;
}

const REMEMBERED_REJECTIONS = 100;

/** A node's connections to the others, and the packets and calls that they carry. */
export class NodeTransport implements Transport {
  readonly localNode: NodeId;
  /** Until it is set, this node only exchanges greetings. */
  clusterId = '';
  greeter: Greeter = { greeting: () => NO_BYTES, greeted: () => undefined };
  onPacket: (from: NodeId, packet: Uint8Array) => void = () => undefined;
  /**
   * A link that carried the node's packets has closed. Each direction has its own, and the last
   * packets on one may arrive after the other has closed, so this is called for both.
   */
  onPacketsEnd: (from: NodeId) => void = () => undefined;
  readonly #options: TransportOptions;
  readonly #handlers = new Map<string, Handler>();
  readonly #peers = new Map<NodeId, Peer>();
  readonly #links = new Set<Link>();
  readonly #aliveListeners = new Listeners<[NodeId, boolean]>();
  readonly #rejections = new Set<string>();
  readonly #closing = new AbortController();
  readonly #localCaller = new Caller((frame) => this.#localResponder.receive(frame));
  readonly #localResponder: Responder;
  #members: ReadonlyMap<NodeId, { readonly address: string }> = new Map();
  #listener: Listener | undefined;
  #address = '';

  constructor(options: TransportOptions) {
    this.#options = options;
    this.localNode = options.node;
    this.#localResponder = this.#responder(options.node, (frame) =>
      this.#localCaller.receive(frame),
    );
  }

  /** Gives the port that was bound, and the address that other nodes are told. */
  async listen(
    bind: Address,
    publish: { readonly host: string; readonly port: number | undefined },
  ): Promise<{ port: number; address: string }> {
    const { network, clock } = this.#options;
    this.#listener = await network.listen(bind, (connection) => this.#accept(connection));
    const { port } = this.#listener;
    this.#address = formatAddress({ host: publish.host, port: publish.port ?? port });
    repeat(clock, TICK_MS, this.#closing.signal, () => this.#tick());
    return { port, address: this.#address };
  }

  /** Keeps dialling these nodes. Any other is forgotten once it cannot be reached. */
  setMembers(members: ReadonlyMap<NodeId, { readonly address: string }>): void {
    const before = this.#members;
    this.#members = members;
    for (const [node, { address }] of members) {
      if (before.get(node)?.address !== address) this.introduce(node, address);
    }
  }

  /** Connects to a node of this cluster, unless it is connected already. */
  introduce(node: NodeId, address: string): void {
    if (node === this.localNode || this.clusterId === '' || this.#closing.signal.aborted) return;
    const peer = this.#peers.get(node) ?? this.#addPeer(node, address);
    if (!peer.alive) peer.address = address;
    peer.connect();
  }

  /** Exchanges greetings with whichever node is at the address. Undefined if that fails. */
  greet(address: string): Promise<Uint8Array | undefined> {
    return new Promise((resolve) => {
      const link = this.#dial(
        address,
        { lane: 'discovery', expectedNode: '' },
        {
          opened(_peer, greeting) {
            resolve(greeting);
            link.close('the greetings are exchanged');
            return () => undefined;
          },
          closed: () => resolve(undefined),
        },
      );
    });
  }

  /** Drops the packet if the node is unreachable or too far behind in reading. */
  sendPacket(node: NodeId, packet: Uint8Array): void {
    this.#peers.get(node)?.sendPacket(packet);
  }

  handle(service: string, handler: Handler): void {
    this.#handlers.set(service, handler);
  }

  async call(
    node: NodeId,
    service: string,
    request: Uint8Array,
    signal?: AbortSignal,
  ): Promise<Uint8Array> {
    const replies = this.#callerFor(node).stream(service, checkedBody(request), signal);
    for await (const reply of replies) return reply;
    throw new SqlError('internal', `"${service}" gave no reply`);
  }

  stream(
    node: NodeId,
    service: string,
    request: Uint8Array,
    signal?: AbortSignal,
  ): AsyncIterable<Uint8Array> {
    const start = () => this.#callerFor(node).stream(service, checkedBody(request), signal);
    return (async function* () {
      yield* start();
    })();
  }

  isAlive(node: NodeId): boolean {
    return node === this.localNode || this.#peers.get(node)?.alive === true;
  }

  /** The other nodes that are connected, members or not. */
  livingPeers(): NodeId[] {
    return [...this.#peers.keys()].filter((node) => this.isAlive(node));
  }

  onAliveChange(listener: (node: NodeId, alive: boolean) => void): Unsubscribe {
    return this.#aliveListeners.add(listener);
  }

  close(): void {
    const error = new SqlError('nodeUnavailable', 'This node is stopping');
    this.#closing.abort(error);
    this.#listener?.close();
    for (const link of [...this.#links]) link.close('this node is stopping');
    this.#localResponder.cancelAll(error);
    this.#localCaller.failAll(error);
  }

  #callerFor(node: NodeId): Caller {
    this.#closing.signal.throwIfAborted();
    if (node === this.localNode) return this.#localCaller;
    const peer = this.#peers.get(node);
    if (peer?.alive) return peer.caller();
    const name = peer === undefined ? node : `at ${peer.address}`;
    throw new SqlError('nodeUnavailable', `The node ${name} is not connected`);
  }

  #tick(): void {
    for (const link of [...this.#links]) link.tick();
    for (const [node, peer] of this.#peers) {
      if (peer.idle && !this.#members.has(node)) this.#peers.delete(node);
      else peer.connect();
    }
  }

  #addPeer(node: NodeId, firstAddress: string): Peer {
    const peer: Peer = new Peer(firstAddress, {
      dial: (address, lane, events) => this.#dial(address, { lane, expectedNode: node }, events),
      onPacket: (packet) => this.onPacket(node, packet),
      onAliveChange: (alive, reason) => {
        if (this.#closing.signal.aborted) return;
        const details = { node, address: peer.address };
        if (alive) this.#options.logger.info(details, 'Connected to a node');
        else this.#options.logger.warn({ ...details, reason }, 'Lost a node');
        if (!alive) this.onPacketsEnd(node);
        this.#aliveListeners.notify(node, alive);
      },
    });
    this.#peers.set(node, peer);
    return peer;
  }

  #dial(address: string, dial: HandshakeOptions['dial'], events: LinkEvents): Link {
    const connection = this.#options.network.connect(parseAddress(address)!);
    return this.#link(connection, this.#handshake(dial, address), events);
  }

  #accept(connection: Connection): void {
    let onClose: ((reason: string) => void) | undefined;
    const opened = ({ node, address, lane }: Hello, greeting: Uint8Array) => {
      if (lane === 'discovery') {
        this.greeter.greeted(greeting);
        return () => link.close('a greeting is all that this lane carries');
      }
      this.introduce(node, address);
      if (lane === 'raft') {
        const peer = this.#peers.get(node)!;
        peer.inboundRaft = link;
        onClose = () => peer.inboundRaft === link && this.onPacketsEnd(node);
        return (packet: Uint8Array) => this.onPacket(node, packet);
      }
      const calls = this.#responder(node, (frame) => link.send(HandlerFrame.encode(frame)));
      onClose = (reason) =>
        calls.cancelAll(new SqlError('nodeUnavailable', `The caller was lost: ${reason}`));
      return (frame: Uint8Array) => calls.receive(CallerFrame.decode(frame));
    };
    const closed = (reason: string) => onClose?.(reason);
    const link: Link = this.#link(connection, this.#handshake(), { opened, closed });
  }

  #link(connection: Connection, handshake: Handshake, events: LinkEvents): Link {
    const link: Link = new Link(connection, handshake, {
      ...events,
      closed: (reason) => {
        this.#links.delete(link);
        events.closed(reason);
      },
    });
    this.#links.add(link);
    return link;
  }

  #handshake(dial?: HandshakeOptions['dial'], dialled?: string): Handshake {
    const { node, clusterName, secret, network } = this.#options;
    const credentials: Credentials = {
      ...{ node, clusterName, secret },
      clusterId: this.clusterId,
      address: this.#address,
    };
    return new Handshake({
      credentials,
      dial,
      nonce: network.nonce(NONCE_BYTES),
      greeting: () => this.greeter.greeting(),
      onRejection: (reason, peer) => this.#reportRejection(reason, dialled ?? peer?.address),
    });
  }

  /** Nodes retry for ever, so each rejection is logged once. */
  #reportRejection(reason: string, address: string | undefined): void {
    const key = `${address} ${reason}`;
    if (this.#rejections.has(key)) return;
    if (this.#rejections.size >= REMEMBERED_REJECTIONS) this.#rejections.clear();
    this.#rejections.add(key);
    this.#options.logger.warn({ address, reason }, 'A connection between nodes was refused');
  }

  #responder(from: NodeId, send: (frame: HandlerFrame) => void): Responder {
    return new Responder({ from, send, handlers: this.#handlers, logger: this.#options.logger });
  }
}
