import { MemoryDisk, openLog } from '../../log/index.js';
import {
  type Clock,
  createRaftHost,
  type NodeId,
  type RaftHost,
  type Random,
  sleep,
} from '../../raft/index.js';
import { silentLogger } from '../../values/index.js';
import {
  MemoryCommitStore,
  type OpenShardOptions,
  openShardStore,
  runShardTask,
  type ShardStore,
  type ShardTask,
  type StoreLimits,
} from '../index.js';

export const SHARDS_DIRECTORY = '/shards';

export interface ShardNodeOptions {
  readonly id: NodeId;
  readonly clock: Clock;
  readonly random: Random;
  readonly limits: Partial<StoreLimits>;
  readonly send: (to: NodeId, packet: Uint8Array) => void;
  readonly onFatal: (error: Error) => void;
}

/** One process at a time. The log has a disk of its own, so a test can fill or count the other. */
export class ShardNode {
  readonly id: NodeId;
  disk: MemoryDisk;
  commitStore: MemoryCommitStore;
  process: { readonly host: RaftHost; readonly store: ShardStore } | undefined;
  /** The copies that each boot opens. */
  readonly assigned = new Map<number, OpenShardOptions>();
  /** The messages of warnings and errors. */
  readonly warnings: string[] = [];
  /** Runs before each task, and may hold it. */
  beforeTask: ((task: ShardTask) => Promise<void> | undefined) | undefined;
  /** Runs before each write to the shards' disk or to the commit store. */
  beforeStep: (() => void) | undefined;
  readonly #options: ShardNodeOptions;
  #logDisk: MemoryDisk;
  #life = 0;

  constructor(options: ShardNodeOptions) {
    const { random } = options;
    this.id = options.id;
    this.#options = options;
    const pause = () => sleep(this.#clock(), random() * 2);
    const step = () => pause().then(() => this.beforeStep?.());
    this.#logDisk = new MemoryDisk({ random, delay: pause });
    this.disk = new MemoryDisk({ random, delay: step });
    this.commitStore = new MemoryCommitStore({ random, delay: step });
  }

  get store(): ShardStore {
    return this.process!.store;
  }

  async boot(): Promise<void> {
    const { random, send, onFatal, limits } = this.#options;
    const { disk, commitStore } = this;
    const warn = (_details: object, message: string) => void this.warnings.push(message);
    const logger = { ...silentLogger, warn, error: warn };
    const common = { logger, onFatal, random, clock: this.#clock() };
    const log = await openLog({ ...common, disk: this.#logDisk, directory: '/log' });
    const host = createRaftHost({ ...common, node: this.id, log, network: { send } });
    const run = async (task: ShardTask) => {
      const posted = structuredClone(task);
      await this.beforeTask?.(task);
      return structuredClone(await runShardTask(posted, { disk }));
    };
    const store = await openShardStore({
      ...common,
      directory: SHARDS_DIRECTORY,
      disk,
      commitStore,
      taskRunner: { run },
      raftHost: host,
      limits,
    });
    await Promise.all(Array.from(this.assigned.values(), (options) => store.open(options)));
    this.process = { host, store };
  }

  crash(): void {
    this.#life++;
    this.process = undefined;
    this.#logDisk = this.#logDisk.crash();
    this.disk = this.disk.crash();
    this.commitStore = this.commitStore.crash();
  }

  /** The paths of all shard files. */
  async files(): Promise<string[]> {
    const paths = [];
    for (const folder of await this.disk.list(SHARDS_DIRECTORY)) {
      const path = `${SHARDS_DIRECTORY}/${folder}`;
      paths.push(...(await this.disk.list(path)).map((name) => `${path}/${name}`));
    }
    return paths;
  }

  /** The present process's clock, whose callbacks die with it. */
  #clock(): Clock {
    const { clock } = this.#options;
    const life = this.#life;
    const after = (delayMs: number, callback: () => void) =>
      clock.after(delayMs, () => life === this.#life && callback());
    return {
      wallMs: () => clock.wallMs(),
      monotonicMs: () => clock.monotonicMs(),
      after,
      soon: (callback) => void after(0, callback),
    };
  }
}
