import { type Random, SimulatedClock } from '../../raft/index.js';
import { seededRandom } from '../../values/index.js';
import { MemoryNetwork } from '../transport/memory-network.js';
import { SimulatedNode } from './simulated-node.js';

type Settings = Record<string, string>;

/** Whole nodes on one simulated clock, network and set of disks. A seed replays a run exactly. */
export class SimulatedCluster {
  readonly clock = new SimulatedClock();
  readonly random: Random;
  readonly network: MemoryNetwork;
  readonly nodes: SimulatedNode[] = [];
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
  static async start(size: number, seed = 1): Promise<SimulatedCluster> {
    const simulated = new SimulatedCluster(seed);
    await simulated.run(Promise.all(simulated.addFounders(size).map((node) => node.start())));
    await simulated.settle();
    return simulated;
  }

  /** They are not started. A single one has no discovery settings. */
  addFounders(count: number): SimulatedNode[] {
    const founders = Array.from({ length: count }, () => this.addNode());
    for (const { settings } of count > 1 ? founders : []) {
      settings['discovery.seed_hosts'] = founders.map(({ host }) => host).join();
      settings['cluster.initial_master_nodes'] = founders.map(({ name }) => name).join();
    }
    return founders;
  }

  /** It is not started. */
  addNode(settings: Settings = {}): SimulatedNode {
    const defaults = { 'node.name': `n${this.nodes.length + 1}`, 'network.host': this.newHost() };
    const node = new SimulatedNode(this, { ...defaults, 'path.data': '/data', ...settings });
    this.nodes.push(node);
    return node;
  }

  /** Starts one more node, which knows only the seed. */
  async join(seed = this.running[0]!): Promise<SimulatedNode> {
    const node = this.addNode({ 'discovery.seed_hosts': seed.host });
    await this.run(node.start());
    return node;
  }

  newHost(): string {
    return `127.0.0.${++this.#lastHost}`;
  }

  get running(): SimulatedNode[] {
    return this.nodes.filter((node) => node.isRunning);
  }

  nodeWithId(id: string | undefined): SimulatedNode {
    const node = this.running.find(({ cluster }) => cluster.node.id === id);
    if (node === undefined) throw new Error(`No running node has the ID ${id}`);
    return node;
  }

  /** Cuts a node off from all others, until `network.heal`. */
  isolate(node: SimulatedNode): void {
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
