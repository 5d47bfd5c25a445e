import { MemoryDisk } from '../../log/index.js';
import { type Random, sleep } from '../../raft/index.js';
import { seededRandom, SimulatedClock } from '../../raft/testing/index.js';
import { inlineTaskRunner, MemoryCommitStore } from '../../shard/index.js';
import { type Logger, silentLogger } from '../../values/index.js';
import { type Cluster, MemoryNetwork, parseNodeSettings, startCluster } from '../index.js';
import { ProcessClock } from './process-clock.js';

type Settings = Record<string, string>;

/** Whole nodes on one simulated clock, network and set of disks. A seed replays a run exactly. */
export class TestCluster {
  readonly clock = new SimulatedClock();
  readonly random: Random;
  readonly network: MemoryNetwork;
  readonly nodes: TestNode[] = [];
  /** What was passed to `onFatal`. `run`, `until` and `advance` throw the first. */
  readonly fatalErrors: Error[] = [];
  /** The warnings and errors that were logged. */
  readonly warnings: string[] = [];
  #lastHost = 0;

  constructor(seed = 1) {
    this.random = seededRandom(seed);
    this.network = new MemoryNetwork(this.clock, this.random);
    this.network.faults.delayMs = () => 0.05 + this.random() * 0.2;
  }

  /** A running cluster of founders named n1, n2 and so on, who all see each other. */
  static async start(size: number, seed = 1): Promise<TestCluster> {
    const test = new TestCluster(seed);
    await test.run(Promise.all(test.addFounders(size).map((node) => node.start())));
    await test.settle();
    return test;
  }

  /** They are not started. A single one has no discovery settings. */
  addFounders(count: number): TestNode[] {
    const founders = Array.from({ length: count }, () => this.addNode());
    for (const { settings } of count > 1 ? founders : []) {
      settings['discovery.seed_hosts'] = founders.map(({ host }) => host).join();
      settings['cluster.initial_master_nodes'] = founders.map(({ name }) => name).join();
    }
    return founders;
  }

  /** It is not started. */
  addNode(settings: Settings = {}): TestNode {
    const defaults = { 'node.name': `n${this.nodes.length + 1}`, 'network.host': this.newHost() };
    const node = new TestNode(this, { ...defaults, 'path.data': '/data', ...settings });
    this.nodes.push(node);
    return node;
  }

  /** Starts one more node, which knows only the seed. */
  async join(seed = this.running[0]!): Promise<TestNode> {
    const node = this.addNode({ 'discovery.seed_hosts': seed.host });
    await this.run(node.start());
    return node;
  }

  newHost(): string {
    return `127.0.0.${++this.#lastHost}`;
  }

  get running(): TestNode[] {
    return this.nodes.filter((node) => node.isRunning);
  }

  nodeWithId(id: string | undefined): TestNode {
    const node = this.running.find(({ cluster }) => cluster.node.id === id);
    if (node === undefined) throw new Error(`No running node has the ID ${id}`);
    return node;
  }

  /** Cuts a node off from all others, until `network.heal`. */
  isolate(node: TestNode): void {
    const others = this.nodes.filter((other) => other !== node).map(({ host }) => host);
    this.network.partition([node.host], others);
  }

  /** Waits until the running nodes see each other and one master, and no move is under way. */
  settle(): Promise<void> {
    return this.until(() => {
      const clusters = this.running.map(({ cluster }) => cluster);
      const master = clusters[0]!.metadata.master;
      return clusters.every(
        (cluster) =>
          cluster.metadata.master === master &&
          cluster.livingNodes().some(({ id }) => id === master) &&
          cluster.livingNodes().length === clusters.length &&
          [...cluster.metadata.current.placements.values()].every(({ moving }) => !moving),
      );
    });
  }

  run<Result>(promise: Promise<Result>, limitMs?: number): Promise<Result> {
    return this.#checked(this.clock.run(promise, limitMs));
  }

  until(condition: () => boolean, limitMs?: number): Promise<void> {
    return this.#checked(this.clock.runUntil(condition, limitMs));
  }

  advance(durationMs: number): Promise<void> {
    return this.#checked(this.clock.advance(durationMs));
  }

  #checked<Result>(promise: Promise<Result>): Promise<Result> {
    return promise.finally(() => {
      if (this.fatalErrors.length > 0) throw this.fatalErrors[0]!;
    });
  }
}

/** A machine: one process at a time, over a disk and a commit store that outlive it. */
export class TestNode {
  /** Read at each start. */
  readonly settings: Settings;
  disk!: MemoryDisk;
  commitStore!: MemoryCommitStore;
  /** The present process's, or the last one's. */
  clock: ProcessClock;
  readonly #test: TestCluster;
  #cluster: Cluster | undefined;
  #frozen = false;

  constructor(test: TestCluster, settings: Settings) {
    this.#test = test;
    this.settings = settings;
    this.clock = new ProcessClock(test.clock);
    this.wipe();
  }

  get name(): string {
    return this.settings['node.name']!;
  }

  get host(): string {
    return this.settings['network.host']!;
  }

  get isRunning(): boolean {
    return this.#cluster !== undefined && !this.#frozen;
  }

  get cluster(): Cluster {
    if (this.#cluster === undefined) throw new Error(`${this.name} is not running`);
    return this.#cluster;
  }

  async start(): Promise<Cluster> {
    const { random, network, clock, fatalErrors } = this.#test;
    const { disk, commitStore } = this;
    this.clock = new ProcessClock(clock);
    this.#cluster = await startCluster({
      ...{ disk, commitStore, random, clock: this.clock, logger: this.#logger() },
      settings: parseNodeSettings(new Map(Object.entries(this.settings))),
      network: network.startProcess(this.host),
      taskRunner: inlineTaskRunner({ disk }),
      onFatal: (error) => fatalErrors.push(error),
    });
    return this.#cluster;
  }

  async stop(): Promise<void> {
    await this.cluster.close();
    this.#cluster = undefined;
  }

  /** Cuts the power, except that the peers see the connections close. */
  crash(): void {
    this.thaw();
    this.clock.kill();
    this.#test.network.killProcess(this.host);
    this.#cluster = undefined;
    this.disk = this.disk.crash();
    this.commitStore = this.commitStore.crash();
  }

  /** For a node that is not running. */
  wipe(): void {
    const { random } = this.#test;
    const shortly = (): Promise<void> => sleep(this.clock, random());
    this.disk = new MemoryDisk({
      random,
      delay: ({ kind }) => (kind === 'sync' ? shortly() : sleep(this.clock, 0)),
    });
    this.commitStore = new MemoryCommitStore({ random, delay: shortly });
  }

  /** As SIGSTOP does. */
  freeze(): void {
    this.#frozen = true;
    this.clock.freeze();
    for (const { host } of this.#test.nodes) this.#test.network.block(host, this.host);
  }

  thaw(): void {
    if (!this.#frozen) return;
    this.#frozen = false;
    this.clock.thaw();
    for (const { host } of this.#test.nodes) this.#test.network.unblock(host, this.host);
  }

  #logger(): Logger {
    const record = ({ err, ...details }: { err?: Error }, message: string): void => {
      const cause = err?.stack ?? '';
      this.#test.warnings.push(`${this.name}: ${message} ${JSON.stringify(details)} ${cause}`);
    };
    return { ...silentLogger, warn: record, error: record };
  }
}
