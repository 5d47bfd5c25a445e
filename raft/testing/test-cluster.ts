import assert from 'node:assert/strict';
import { seededRandom } from '../../values/index.js';
import type { Position } from '../generated/position.js';
import type { Random } from '../host/environment.js';
import { Packet } from '../host/generated/packet.js';
import { foundingPosition, type GroupId, type NodeId } from '../host/group.js';
import { SimulatedClock } from '../simulation/simulated-clock.js';
import { type Copy, TestNode } from './test-node.js';

export interface TestClusterOptions {
  readonly seed?: number;
  /** One letter for each node. */
  readonly nodes?: string;
  readonly logFileBytes?: number;
}

/** Real hosts and logs on a simulated clock, network and disks. */
export class TestCluster {
  readonly clock = new SimulatedClock();
  readonly random: Random;
  readonly nodes: TestNode[];
  /** What any node's `onFatal` was given, which includes every disagreement about an entry. */
  readonly failures: Error[] = [];
  /** Per packet: the chances of loss, of a duplicate and of a long delay. */
  faults = { loss: 0, duplication: 0, delay: 0 };
  /** Sees every packet, and drops those for which it gives true. */
  intercept: ((from: NodeId, to: NodeId, packet: Packet) => boolean) | undefined;
  readonly #cuts = new Set<string>();
  readonly #entries = new Map<string, string>();

  static async start(options: TestClusterOptions = {}): Promise<TestCluster> {
    const cluster = new TestCluster(options);
    for (const node of cluster.nodes) {
      await cluster.clock.run(node.boot());
      // The nodes' ticks do not coincide.
      await cluster.clock.advance(cluster.random() * 100);
    }
    return cluster;
  }

  /** A quiet group 1 on the given nodes, which the first of them leads. */
  static async withGroup(voters = 'abc', options: TestClusterOptions = {}): Promise<TestCluster> {
    const cluster = await TestCluster.start(options);
    cluster.found(1, voters);
    await cluster.untilQuiet();
    return cluster;
  }

  private constructor({ seed = 1, nodes = 'abc', logFileBytes }: TestClusterOptions) {
    this.random = seededRandom(seed);
    this.nodes = Array.from(
      nodes,
      (id) =>
        new TestNode({
          id,
          clock: this.clock,
          random: this.random,
          logFileBytes,
          send: (to, packet) => this.#send(id, to, packet),
          onEntry: (group, position, command) => this.#checkEntry(group, position, command),
          onFatal: (error) => this.failures.push(error),
        }),
    );
  }

  node(id: NodeId): TestNode {
    return this.nodes.find((node) => node.id === id)!;
  }

  copy(node: NodeId, group: GroupId = 1): Copy {
    return this.node(node).copies.get(group)!;
  }

  copies(group: GroupId = 1): Copy[] {
    return this.nodes.flatMap((node) => (node.isRunning && node.copies.get(group)) || []);
  }

  /** The running member that leads the latest term. */
  leader(group: GroupId = 1): Copy | undefined {
    return this.copies(group)
      .filter((copy) => copy.group.status().role === 'leader')
      .sort((left, right) => right.group.status().term - left.group.status().term)[0];
  }

  /** Starts a group whose members are named after their nodes, and asks the first to campaign. */
  found(group: GroupId, nodes: string): void {
    const voters = Array.from(nodes);
    for (const id of voters) this.node(id).create(group, id, foundingPosition(voters));
    this.copy(voters[0]!, group).group.campaign();
  }

  /** Drops the packets from any of the first nodes to any of the second. */
  cut(senders: string, receivers: string): void {
    for (const from of senders) for (const to of receivers) this.#cuts.add(from + to);
  }

  partition(left: string, right: string): void {
    this.cut(left, right);
    this.cut(right, left);
  }

  heal(): void {
    this.#cuts.clear();
  }

  /** A crash that closes the node's connections, as SIGKILL does. */
  kill(id: NodeId): void {
    this.node(id).crash();
    for (const node of this.nodes) {
      const notice = () => node.run(() => node.process?.host.peerDisconnected(id));
      this.clock.after(1 + this.random() * 5, notice);
    }
  }

  /** Proposes the items at the present leader, and waits for their results. */
  write(items: string[], group: GroupId = 1): Promise<number[]> {
    const leader = this.leader(group)!.group;
    return this.clock.run(Promise.all(items.map((item) => leader.propose(Buffer.from(item)))));
  }

  /** Like the clock's `runUntil`, but it reports a node's failure as soon as there is one. */
  async until(condition: () => unknown, limitMs?: number): Promise<void> {
    await this.clock.runUntil(() => this.failures.length > 0 || Boolean(condition()), limitMs);
    if (this.failures[0]) throw this.failures[0];
  }

  /** How much simulated time passes before the condition holds. */
  async timeUntil(condition: () => unknown): Promise<number> {
    const startMs = this.clock.monotonicMs();
    await this.until(condition);
    return this.clock.monotonicMs() - startMs;
  }

  /** The messages of groups, and of snapshots, that are sent from now on. */
  recordMessages(): string[] {
    const kinds: string[] = [];
    this.intercept = (_from, _to, { envelopes, snapshotEnvelopes }) => {
      for (const { message } of [...envelopes, ...snapshotEnvelopes]) kinds.push(message.kind);
      return false;
    };
    return kinds;
  }

  untilQuiet(groups: GroupId[] = [1]): Promise<void> {
    const isQuiet = (id: GroupId) => this.copies(id).every(({ group }) => group.status().quiet);
    return this.until(() => groups.every(isQuiet));
  }

  #send(from: NodeId, to: NodeId, packet: Uint8Array): void {
    const { random, faults } = this;
    if (this.intercept?.(from, to, Packet.decode(packet)) || this.#cuts.has(from + to)) return;
    if (random() < faults.loss) return;
    const node = this.node(to);
    do {
      const delayMs = random() < faults.delay ? random() ** 4 * 3000 : 1;
      this.clock.after(delayMs, () => node.run(() => node.process?.host.receive(from, packet)));
    } while (random() < faults.duplication);
  }

  #checkEntry(group: GroupId, position: Position, command: string | undefined): void {
    const key = `${group}:${position.index}`;
    const entry = JSON.stringify([position, command]);
    assert.equal(entry, this.#entries.get(key) ?? entry, `copies disagree about entry ${key}`);
    this.#entries.set(key, entry);
  }
}
