import { SqlError } from '../../values/index.js';
import { Caller } from './caller.js';
import { CallerFrame, HandlerFrame, type Lane } from './generated/frames.js';
import { CALL_QUEUE_BYTES, RAFT_QUEUE_BYTES } from './limits.js';
import type { Link, LinkEvents } from './link.js';

export interface PeerOptions {
  readonly dial: (address: string, lane: Lane, events: LinkEvents) => Link;
  readonly onPacket: (packet: Uint8Array) => void;
  readonly onAliveChange: (alive: boolean, reason: string) => void;
}

/** The two links that this node dials to another. They open and close as one. */
export class Peer {
  /** Where the next attempt to connect goes. */
  address: string;
  /** A link that the peer dialled, which carries our packets until our own is open. */
  inboundRaft: Link | undefined;
  readonly #options: PeerOptions;
  readonly #caller = new Caller((frame) => this.#links?.calls.send(CallerFrame.encode(frame)));
  #links: { readonly raft: Link; readonly calls: Link } | undefined;
  #alive = false;

  constructor(address: string, options: PeerOptions) {
    this.address = address;
    this.#options = options;
  }

  get alive(): boolean {
    return this.#alive;
  }

  /** Whether it is neither connected nor connecting, in either direction. */
  get idle(): boolean {
    return this.#links === undefined && this.inboundRaft?.isOpen !== true;
  }

  connect(): void {
    this.#links ??= {
      raft: this.#dial('raft', this.#options.onPacket),
      calls: this.#dial('calls', (frame) => this.#caller.receive(HandlerFrame.decode(frame))),
    };
  }

  sendPacket(packet: Uint8Array): void {
    const link = this.#links?.raft.isOpen ? this.#links.raft : this.inboundRaft;
    if (link && link.queuedBytes <= RAFT_QUEUE_BYTES) link.send(packet, true);
  }

  /** For a new call to a peer that is alive. */
  caller(): Caller {
    if (this.#links!.calls.queuedBytes <= CALL_QUEUE_BYTES) return this.#caller;
    throw new SqlError('overloaded', `Too much is waiting to be sent to node ${this.address}`);
  }

  #dial(lane: Lane, receive: (frame: Uint8Array) => void): Link {
    return this.#options.dial(this.address, lane, {
      opened: () => {
        if (this.#links?.raft.isOpen && this.#links.calls.isOpen) this.#setAlive(true, 'connected');
        return receive;
      },
      closed: (reason) => this.#disconnect(reason),
    });
  }

  #disconnect(reason: string): void {
    const links = this.#links;
    if (links === undefined) return;
    this.#links = undefined;
    links.raft.close(reason);
    links.calls.close(reason);
    if (!this.#alive) return;
    this.#setAlive(false, reason);
    const message = `The node at ${this.address} was lost: ${reason}`;
    this.#caller.failAll(new SqlError('nodeUnavailable', message));
  }

  #setAlive(alive: boolean, reason: string): void {
    this.#alive = alive;
    this.#options.onAliveChange(alive, reason);
  }
}
