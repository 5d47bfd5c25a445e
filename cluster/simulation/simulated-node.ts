import { type DiskOperation, MemoryDisk } from '../../log/index.js';
import { type Clock, ProcessClock, type Random, sleep } from '../../raft/index.js';
import { inlineTaskRunner, MemoryCommitStore } from '../../shard/index.js';
import { type Logger, silentLogger } from '../../values/index.js';
import type { Cluster, ClusterOptions } from '../cluster-interface.js';
import { parseNodeSettings } from '../settings/node-settings.js';
import { type LowerLayers, startCluster } from '../start-cluster.js';
import type { MemoryNetwork } from '../transport/memory-network.js';

/** What the nodes of a simulated cluster share. */
export interface SimulatedWorld {
  readonly clock: Clock;
  readonly random: Random;
  readonly network: MemoryNetwork;
  readonly fatalErrors: Error[];
  readonly warnings: string[];
}

export interface StartOptions extends Partial<Pick<ClusterOptions, 'logger' | 'onFatal'>> {
  readonly layers?: LowerLayers;
}

/** A machine: one process at a time, over a disk and a commit store that outlive it. */
export class SimulatedNode {
  /** Read at each start. */
  readonly settings: Record<string, string>;
  disk!: MemoryDisk;
  commitStore!: MemoryCommitStore;
  /** The present process's, or the last one's. */
  clock: ProcessClock;
  /** The longest that an fsync or a change of the commit store takes. */
  syncMs = 1;
  /** Told as each operation of the disk begins. */
  onDiskOperation: ((operation: DiskOperation) => void) | undefined;
  readonly #world: SimulatedWorld;
  #cluster: Cluster | undefined;
  #frozen = false;

  constructor(world: SimulatedWorld, settings: Record<string, string>) {
    this.#world = world;
    this.settings = settings;
    this.clock = new ProcessClock(world.clock);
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

  async start({ layers, ...overrides }: StartOptions = {}): Promise<Cluster> {
    const { random, network, clock, fatalErrors } = this.#world;
    const { disk, commitStore } = this;
    const { wallOffsetMs } = this.clock;
    this.clock = Object.assign(new ProcessClock(clock), { wallOffsetMs });
    const options: ClusterOptions = {
      ...{ disk, commitStore, random, clock: this.clock, logger: this.#logger() },
      settings: parseNodeSettings(new Map(Object.entries(this.settings))),
      network: network.startProcess(this.host),
      taskRunner: inlineTaskRunner({ disk }),
      onFatal: (error) => fatalErrors.push(error),
      ...overrides,
    };
    return (this.#cluster = await startCluster(options, layers));
  }

  async stop(): Promise<void> {
    await this.cluster.close();
    this.#cluster = undefined;
  }

  /** Cuts the power, except that the peers see the connections close. */
  crash(): void {
    this.#endProcess();
    this.disk = this.disk.crash();
  }

  /** As SIGKILL does: unsynced writes stay in the page cache, where a later crash may lose them. */
  kill(): void {
    this.#endProcess();
    this.disk = this.disk.kill();
  }

  /** For a node that is not running. */
  wipe(): void {
    const { random } = this.#world;
    const synced = (): Promise<void> => sleep(this.clock, random() * this.syncMs);
    const delay = (operation: DiskOperation): Promise<void> => {
      this.onDiskOperation?.(operation);
      return operation.kind === 'sync' ? synced() : sleep(this.clock, 0);
    };
    this.disk = new MemoryDisk({ random, delay });
    this.commitStore = new MemoryCommitStore({ random, delay: synced });
  }

  /** As SIGSTOP does. */
  freeze(): void {
    this.#frozen = true;
    this.clock.freeze();
    this.#world.network.pause(this.host);
  }

  thaw(): void {
    this.#frozen = false;
    this.clock.thaw();
    this.#world.network.resume(this.host);
  }

  #endProcess(): void {
    this.clock.kill();
    this.#world.network.killProcess(this.host);
    this.thaw();
    this.#cluster = undefined;
    this.commitStore = this.commitStore.crash();
  }

  #logger(): Logger {
    const record = ({ err, ...details }: { err?: Error }, message: string): void => {
      const cause = err?.stack ?? '';
      this.#world.warnings.push(`${this.name}: ${message} ${JSON.stringify(details)} ${cause}`);
    };
    return { ...silentLogger, warn: record, error: record };
  }
}
