import { mkdtempSync, rmSync } from 'node:fs';
import { constants, tmpdir } from 'node:os';
import { join } from 'node:path';
import { freePort, LOOPBACK } from './free-port.js';
import { LocalNode, type NodeSettings } from './local-node.js';

export interface LocalClusterOptions {
  /** Given to every node, over the ones chosen here. */
  readonly settings?: NodeSettings;
  /** Flags for Node.js itself, such as `--cpu-prof`. */
  readonly nodeOptions?: readonly string[];
}

/**
 * Processes of the built command on free loopback ports, named n1, n2 and so on, with their data
 * in a temporary folder. If this process ends before `close`, it takes them and the folder along.
 */
export class LocalCluster {
  static readonly #open = new Set<LocalCluster>();

  /** Holds the nodes' data and logs, and any other file that should go when the cluster does. */
  readonly folder = mkdtempSync(join(tmpdir(), 'flotilla-'));
  readonly nodes: LocalNode[] = [];
  readonly #options: LocalClusterOptions;

  private constructor(options: LocalClusterOptions) {
    this.#options = options;
    if (LocalCluster.#open.size === 0) LocalCluster.#watchForExit('on');
    LocalCluster.#open.add(this);
  }

  /** Chooses the ports and folders of a cluster, and launches nothing. */
  static async create(size: number, options: LocalClusterOptions = {}): Promise<LocalCluster> {
    const cluster = new LocalCluster(options);
    for (let count = 0; count < size; count++) await cluster.#createNode();
    if (size === 1) return cluster;
    const discovery = {
      'discovery.seed_hosts': cluster.#seedHosts(),
      'cluster.initial_master_nodes': cluster.nodes.map((node) => node.name).join(),
    };
    for (const node of cluster.nodes) node.settings = { ...discovery, ...node.settings };
    return cluster;
  }

  /** Resolves once every node answers and sees all the others. */
  static async start(size: number, options: LocalClusterOptions = {}): Promise<LocalCluster> {
    const cluster = await LocalCluster.create(size, options);
    try {
      await cluster.restart();
    } catch (error) {
      await cluster.close();
      throw error;
    }
    return cluster;
  }

  /** Kills every node at once. */
  async kill(): Promise<void> {
    await Promise.all(this.nodes.map((node) => node.kill()));
  }

  /** Kills the nodes that run, launches all, and waits until they are one cluster. */
  async restart(): Promise<void> {
    await this.kill();
    for (const node of this.nodes) node.launch();
    await Promise.all(this.nodes.map((node) => node.ready(this.nodes.length)));
  }

  /** Starts one more node, and waits until it has joined. */
  async addNode(settings: NodeSettings = {}): Promise<LocalNode> {
    const seeds = this.#seedHosts();
    const node = await this.#createNode();
    node.settings = { 'discovery.seed_hosts': seeds, ...node.settings, ...settings };
    await node.restart(this.nodes.filter((other) => other.isRunning).length + 1);
    return node;
  }

  async close(): Promise<void> {
    await this.kill();
    this.#discard();
  }

  async #createNode(): Promise<LocalNode> {
    const name = `n${this.nodes.length + 1}`;
    const settings = {
      'node.name': name,
      'path.data': join(this.folder, name),
      'path.repo': join(this.folder, 'repo'),
      'network.host': LOOPBACK,
      'http.port': await freePort(),
      'psql.port': await freePort(),
      'transport.tcp.port': await freePort(),
      ...this.#options.settings,
    };
    const logFile = join(this.folder, `${name}.log`);
    const node = new LocalNode(settings, logFile, this.#options.nodeOptions);
    this.nodes.push(node);
    return node;
  }

  #seedHosts(): string {
    return this.nodes.map((node) => `${LOOPBACK}:${node.transportPort}`).join();
  }

  /** Synchronous, so that it can run while this process exits. */
  #discard(): void {
    for (const node of this.nodes) void node.kill();
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 5 });
    LocalCluster.#open.delete(this);
    if (LocalCluster.#open.size === 0) LocalCluster.#watchForExit('off');
  }

  static #watchForExit(method: 'on' | 'off'): void {
    process[method]('exit', LocalCluster.#discardAll);
    // Left to themselves, these signals end the process without an exit event.
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process[method](signal, exitOnSignal);
  }

  static readonly #discardAll = (): void => {
    for (const cluster of LocalCluster.#open) cluster.#discard();
  };
}

function exitOnSignal(signal: NodeJS.Signals): void {
  process.exit(128 + constants.signals[signal]);
}
