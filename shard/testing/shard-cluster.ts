import { foundingPosition, type NodeId, RaftError, type Random } from '../../raft/index.js';
import { seededRandom, SimulatedClock } from '../../raft/testing/index.js';
import type {
  Outcome,
  Proposal,
  ShardCommand,
  ShardCopy,
  ShardOptions,
  StoreLimits,
} from '../index.js';
import { scanRows, type StoredRow } from './rows.js';
import { ShardNode } from './shard-node.js';

export const HOUR_MS = 3_600_000;

export interface ShardClusterOptions {
  readonly seed?: number;
  /** One letter for each node. */
  readonly nodes?: string;
  /** The nodes that found shard 1; all by default. */
  readonly founders?: string;
  readonly options?: Partial<ShardOptions>;
  readonly limits?: Partial<StoreLimits>;
}

/** Real shard stores, Raft hosts and logs on a simulated clock, network and disks. */
export class ShardCluster {
  readonly clock = new SimulatedClock();
  readonly random: Random;
  readonly nodes: ShardNode[];
  options: ShardOptions;
  /** Sees every packet. */
  onPacket: ((to: NodeId, packet: Uint8Array) => void) | undefined;
  readonly #failures: Error[] = [];
  #serial = 0;

  static async start(options: ShardClusterOptions = {}): Promise<ShardCluster> {
    const cluster = new ShardCluster(options);
    for (const node of cluster.nodes) await cluster.run(node.boot());
    await cluster.found(1, options.founders);
    return cluster;
  }

  private constructor({ seed = 1, nodes = 'a', options, limits = {} }: ShardClusterOptions) {
    this.random = seededRandom(seed);
    this.options = {
      indexes: new Map(),
      droppedColumns: [],
      codec: 'default',
      flushThresholdBytes: 2 ** 29,
      retentionLeasePeriodMs: 12 * HOUR_MS,
      historyRetentionMs: 0,
      maxConcurrentMerges: 1,
      ...options,
    };
    const { clock, random } = this;
    const onFatal = (error: Error) => void this.#failures.push(error);
    this.nodes = Array.from(nodes, (id) => {
      const send = (to: NodeId, packet: Uint8Array) => {
        this.onPacket?.(to, packet);
        clock.after(1, () => this.node(to).process?.host.receive(id, packet));
      };
      return new ShardNode({ id, clock, random, limits, send, onFatal });
    });
  }

  node(id: NodeId = 'a'): ShardNode {
    return this.nodes.find((node) => node.id === id)!;
  }

  copy(node: NodeId = 'a', shard = 1): ShardCopy {
    return this.node(node).store.get(shard)!;
  }

  leader(shard = 1): ShardCopy | undefined {
    const copies = this.nodes.flatMap((node) => node.process?.store.get(shard) ?? []);
    return copies.find(({ group }) => group.status().role === 'leader');
  }

  /** Starts a shard whose members are named after their nodes, and makes the first its leader. */
  async found(id: number, nodes = this.nodes.map((node) => node.id).join('')): Promise<void> {
    const voters = Array.from(nodes);
    for (const node of voters) await this.open(node, id, foundingPosition(voters));
    this.copy(voters[0], id).group.campaign();
    await this.until(() => this.leader(id));
  }

  open(node: NodeId, id = 1, founding?: ReturnType<typeof foundingPosition>): Promise<ShardCopy> {
    const options = { id, member: node, founding, options: () => this.options };
    this.node(node).assigned.set(id, options);
    return this.run(this.node(node).store.open(options));
  }

  /** A crash that closes the node's connections. */
  kill(id: NodeId): void {
    this.node(id).crash();
    for (const node of this.nodes) {
      this.clock.after(2, () => node.process?.host.peerDisconnected(id));
    }
  }

  async restart(id: NodeId = 'a'): Promise<void> {
    if (this.node(id).process) this.kill(id);
    await this.run(this.node(id).boot());
  }

  proposal(command: ShardCommand, fields: Partial<Proposal> = {}): Proposal {
    const serial = this.#serial++;
    return { sender: 'test', boot: 1, serial, lowWaterMark: serial, epoch: 0, command, ...fields };
  }

  /** Sends a proposal to whoever leads, again and again until there is an outcome. */
  async send(proposal: Proposal, shard = 1): Promise<Outcome> {
    return this.#retry(async () => {
      await this.until(() => this.leader(shard));
      return this.run(this.leader(shard)!.propose(proposal));
    });
  }

  write(command: ShardCommand, shard = 1): Promise<Outcome> {
    return this.send(this.proposal(command), shard);
  }

  /** A linearizable read on one node, which waits until that node can serve it. */
  async rows(node: NodeId = 'a', shard = 1): Promise<StoredRow[]> {
    const reader = await this.#retry(() => this.run(this.copy(node, shard).read()));
    try {
      return scanRows(this.node(node).store.scanner, reader.view);
    } finally {
      reader.release();
    }
  }

  async run<Result>(promise: Promise<Result>): Promise<Result> {
    let isSettled = false;
    void Promise.allSettled([promise]).then(() => (isSettled = true));
    await this.until(() => isSettled);
    return promise;
  }

  /** Like the clock's `runUntil`, but it reports a node's failure as soon as there is one. */
  async until(condition: () => unknown, limitMs?: number): Promise<void> {
    await this.clock.runUntil(() => this.#failures.length > 0 || Boolean(condition()), limitMs);
    if (this.#failures[0]) throw this.#failures[0];
  }

  async #retry<Result>(attempt: () => Promise<Result>): Promise<Result> {
    for (let triesLeft = 600; ; triesLeft--) {
      try {
        return await attempt();
      } catch (error) {
        if (!(error instanceof RaftError) || triesLeft === 0) throw error;
        await this.clock.advance(100);
      }
    }
  }
}
