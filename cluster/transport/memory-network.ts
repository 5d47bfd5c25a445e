import type { Clock, Random } from '../../raft/index.js';
import { formatAddress, isLoopbackHost } from './address.js';
import type { Connection, ConnectionEvents, Network } from './network.js';

/** How the network misbehaves. Hosts are named as in their addresses. */
export interface NetworkFaults {
  /** How long a frame takes. Only expendable frames overtake each other. */
  delayMs(from: string, to: string): number;
  /** How often an expendable frame arrives: 0 loses it and 2 repeats it. */
  copies(from: string, to: string): number;
}

const FIRST_FREE_PORT = 40_000;

/** Hosts that talk through memory, on any clock. */
export class MemoryNetwork {
  faults: NetworkFaults = { delayMs: () => 0.1, copies: () => 1 };
  readonly #clock: Clock;
  readonly #random: Random;
  readonly #processes = new Map<string, Network>();
  readonly #listeners = new Map<string, (connection: Connection) => void>();
  readonly #ends = new Set<MemoryConnection>();
  /** What waits on each blocked route, oldest first. */
  readonly #blocked = new Map<string, (() => void)[]>();
  /** What waits for each paused host. */
  readonly #paused = new Map<string, (() => void)[]>();
  #lastPort = FIRST_FREE_PORT;

  constructor(clock: Clock, random: Random) {
    this.#clock = clock;
    this.#random = random;
  }

  /** The network as a new process on the host sees it. Any earlier one there is killed. */
  startProcess(host: string): Network {
    this.killProcess(host);
    const isRunning = (): boolean => this.#processes.get(host) === view;
    const view: Network = {
      listen: ({ port: wanted }, accept) => {
        const port = wanted === 0 ? ++this.#lastPort : wanted;
        const address = formatAddress({ host, port });
        if (this.#listeners.has(address)) {
          const error = new Error(`listen EADDRINUSE: address already in use ${address}`);
          return Promise.reject(Object.assign(error, { code: 'EADDRINUSE' }));
        }
        if (isRunning()) this.#listeners.set(address, accept);
        const close = () => isRunning() && this.#listeners.delete(address);
        return Promise.resolve({ port, close });
      },
      connect: (address) => {
        const [near, far] = [this.#end(host, address.host), this.#end(address.host, host)];
        if (!isRunning()) return near;
        [near.other, far.other] = [far, near];
        this.#ends.add(near);
        near.inOrder(() => {
          const accept = this.#listeners.get(formatAddress(address));
          if (accept === undefined) return far.close();
          this.#ends.add(far);
          accept(far);
        });
        return near;
      },
      nonce: (length) => Uint8Array.from({ length }, () => this.#random() * 256),
    };
    this.#processes.set(host, view);
    return view;
  }

  /** Closes the process's connections, as its kernel would. Block it first for a silent death. */
  killProcess(host: string): void {
    this.#processes.delete(host);
    const prefix = formatAddress({ host, port: 0 }).slice(0, -1);
    for (const address of [...this.#listeners.keys()]) {
      if (address.startsWith(prefix)) this.#listeners.delete(address);
    }
    for (const end of [...this.#ends]) if (end.host === host) end.close();
  }

  /** Breaks the connections between two hosts. Both notice. */
  reset(first: string, second: string): void {
    for (const end of [...this.#ends]) {
      if (end.host === first && end.remoteHost === second) end.fail('ECONNRESET');
    }
  }

  /** Holds back all that goes one way, until the route is unblocked. */
  block(from: string, to: string): void {
    if (!this.#blocked.has(route(from, to))) this.#blocked.set(route(from, to), []);
  }

  unblock(from: string, to: string): void {
    release(this.#blocked, route(from, to));
  }

  /** Blocks both directions between each host of one side and each of the other. */
  partition(side: readonly string[], otherSide: readonly string[]): void {
    for (const from of side) {
      for (const to of otherSide) {
        this.block(from, to);
        this.block(to, from);
      }
    }
  }

  heal(): void {
    for (const key of [...this.#blocked.keys()]) release(this.#blocked, key);
  }

  /** Holds back all that goes to a host, whose process reads nothing. `heal` does not end it. */
  pause(host: string): void {
    if (!this.#paused.has(host)) this.#paused.set(host, []);
  }

  resume(host: string): void {
    release(this.#paused, host);
  }

  #deliver(from: string, to: string, arrive: () => void): void {
    const waiting = this.#blocked.get(route(from, to)) ?? this.#paused.get(to);
    if (waiting) waiting.push(() => this.#deliver(from, to, arrive));
    else arrive();
  }

  #end(host: string, remoteHost: string): MemoryConnection {
    const end: MemoryConnection = new MemoryConnection(host, remoteHost, {
      carry: (arrive) =>
        this.#clock.after(this.faults.delayMs(host, remoteHost), () =>
          this.#deliver(host, remoteHost, arrive),
        ),
      copies: () => this.faults.copies(host, remoteHost),
      closed: () => this.#ends.delete(end),
    });
    return end;
  }
}

function release(held: Map<string, (() => void)[]>, key: string): void {
  const waiting = held.get(key) ?? [];
  held.delete(key);
  for (const deliver of waiting) deliver();
}

function route(from: string, to: string): string {
  return `${from} ${to}`;
}

interface Wire {
  carry(arrive: () => void): void;
  copies(): number;
  closed(): void;
}

/** What a frame's length takes on a real wire, so that even an empty frame counts as received. */
const FRAMING_BYTES = 4;

class MemoryConnection implements Connection {
  readonly host: string;
  readonly remoteHost: string;
  readonly loopback: boolean;
  other: MemoryConnection | undefined;
  queuedBytes = 0;
  receivedBytes = 0;
  maxFrameBytes = 0;
  readonly #wire: Wire;
  readonly #underWay: (() => void)[] = [];
  #events: ConnectionEvents | undefined;
  #closed = false;

  constructor(host: string, remoteHost: string, wire: Wire) {
    this.host = host;
    this.remoteHost = remoteHost;
    this.loopback = isLoopbackHost(remoteHost);
    this.#wire = wire;
  }

  attach(events: ConnectionEvents): void {
    this.#events = events;
  }

  send(frame: Uint8Array, expendable = false): void {
    const { other } = this;
    if (this.#closed || other === undefined) return;
    for (let copies = expendable ? this.#wire.copies() : 1; copies > 0; copies--) {
      const copy = new Uint8Array(frame);
      const arrive = (): void => {
        this.queuedBytes -= copy.length;
        other.#receive(copy);
      };
      this.queuedBytes += copy.length;
      // Nothing may overtake a frame of the handshake.
      if (expendable && this.#underWay.length === 0) this.#wire.carry(arrive);
      else this.inOrder(arrive);
    }
  }

  /** Each arrival runs the oldest action, so the order holds whatever the delays are. */
  inOrder(action: () => void): void {
    this.#underWay.push(action);
    this.#wire.carry(() => this.#underWay.shift()!());
  }

  close(): void {
    if (this.#closed) return;
    this.#closed = true;
    this.#wire.closed();
    this.inOrder(() => this.other?.fail('the peer closed the connection'));
  }

  fail(reason: string): void {
    if (this.#closed) return;
    this.close();
    this.#events?.closed(reason);
  }

  #receive(frame: Uint8Array): void {
    if (this.#closed) return;
    this.receivedBytes += FRAMING_BYTES + frame.length;
    if (frame.length > this.maxFrameBytes) this.fail('a frame is past the limit');
    else this.#events?.frame(frame);
  }
}
