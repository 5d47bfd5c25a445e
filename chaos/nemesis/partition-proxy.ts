import { once } from 'node:events';
import { connect, createServer, type Server, type Socket } from 'node:net';
import { HandshakeFrame, parseAddress } from '../../cluster/index.js';
import { freePort, LOOPBACK } from './free-port.js';
import type { LocalNode } from './local-node.js';

const LENGTH_BYTES = 4;

/**
 * Carries all traffic between the nodes of a cluster, and can stop it from one node to another.
 * As on a real network, neither end is told: bytes and closes wait, and arrive when it heals.
 */
export class PartitionProxy {
  readonly #servers: Server[] = [];
  readonly #sockets = new Set<Socket>();
  readonly #byPublishedPort = new Map<number, LocalNode>();
  /** For each direction that is cut, the deliveries that wait. */
  readonly #held = new Map<string, (() => void)[]>();

  /** Changes the settings of the nodes, which must not be running yet. */
  static async between(nodes: readonly LocalNode[]): Promise<PartitionProxy> {
    const proxy = new PartitionProxy();
    for (const node of nodes) await proxy.#listenFor(node);
    const seeds = [...proxy.#byPublishedPort.keys()].map((port) => `${LOOPBACK}:${port}`).join();
    for (const [port, node] of proxy.#byPublishedPort) {
      const route = { 'transport.publish_port': port, 'discovery.seed_hosts': seeds };
      node.settings = { ...node.settings, ...route };
    }
    return proxy;
  }

  cutOneWay(senders: readonly LocalNode[], receivers: readonly LocalNode[]): void {
    for (const key of senders.flatMap((from) => receivers.map((to) => direction(from, to))))
      if (!this.#held.has(key)) this.#held.set(key, []);
  }

  cut(side: readonly LocalNode[], otherSide: readonly LocalNode[]): void {
    this.cutOneWay(side, otherSide);
    this.cutOneWay(otherSide, side);
  }

  heal(): void {
    const deliveries = [...this.#held.values()].flat();
    this.#held.clear();
    for (const deliver of deliveries) deliver();
  }

  /** Breaks every connection, and loses what was on its way. */
  reset(): void {
    for (const socket of this.#sockets) socket.destroy();
  }

  async close(): Promise<void> {
    this.#held.clear();
    this.reset();
    await Promise.all(this.#servers.map((server) => once(server.close(), 'close')));
  }

  async #listenFor(node: LocalNode): Promise<void> {
    const port = await freePort();
    const server = createServer({ allowHalfOpen: true }, (socket) => this.#accept(socket, node));
    this.#byPublishedPort.set(port, node);
    this.#servers.push(server);
    await once(server.listen(port, LOOPBACK), 'listening');
  }

  /** All connections come from loopback, so only the dialer's first frame says which node it is. */
  #accept(inbound: Socket, target: LocalNode): void {
    this.#track(inbound);
    let head = Buffer.alloc(0);
    const giveUp = (): void => void inbound.destroy();
    const readHello = (chunk: Buffer): void => {
      head = Buffer.concat([head, chunk]);
      const end = head.length < LENGTH_BYTES ? Infinity : LENGTH_BYTES + head.readUInt32LE();
      if (head.length < end) return;
      inbound.off('data', readHello).off('end', giveUp);
      const dialer = this.#authorOf(head.subarray(LENGTH_BYTES, end));
      if (dialer) this.#join(inbound, head, dialer, target);
      else giveUp();
    };
    inbound.on('data', readHello).on('end', giveUp);
  }

  #authorOf(frame: Uint8Array): LocalNode | undefined {
    try {
      const hello = HandshakeFrame.decode(frame);
      const address = hello.kind === 'hello' ? parseAddress(hello.address) : undefined;
      return address && this.#byPublishedPort.get(address.port);
    } catch {
      return undefined;
    }
  }

  #join(inbound: Socket, head: Buffer, dialer: LocalNode, target: LocalNode): void {
    const outbound = connect({ host: LOOPBACK, port: target.transportPort, allowHalfOpen: true });
    this.#track(outbound);
    this.#pass(direction(dialer, target), () => outbound.write(head));
    this.#relay(inbound, outbound, direction(dialer, target));
    this.#relay(outbound, inbound, direction(target, dialer));
  }

  #relay(source: Socket, sink: Socket, key: string): void {
    source.on('data', (chunk) => this.#pass(key, () => sink.write(chunk)));
    source.on('end', () => source.destroy());
    source.on('close', () => this.#pass(key, () => sink.destroySoon()));
  }

  #pass(key: string, deliver: () => void): void {
    if (!this.#held.get(key)?.push(deliver)) deliver();
  }

  #track(socket: Socket): void {
    this.#sockets.add(socket.setNoDelay(true));
    // A close follows every error.
    socket.on('error', () => undefined).on('close', () => this.#sockets.delete(socket));
  }
}

function direction(from: LocalNode, to: LocalNode): string {
  return `${from.name} ${to.name}`;
}
