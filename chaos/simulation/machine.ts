import type { Cluster, LowerLayers, SimulatedNode } from '../../cluster/index.js';
import { type DiskOperation, openLog } from '../../log/index.js';
import type { Clock, GroupId, NodeId, Random } from '../../raft/index.js';
import { openShardStore, type RecoveryStats, type ShardTask } from '../../shard/index.js';
import { type Database, inlineQueryWorkers, openDatabase } from '../../sql/index.js';
import type { Logger } from '../../values/index.js';
import { describeError, isDiskError, isForeseen } from './checks/errors.js';
import type { Observer } from './checks/observer.js';
import type { Report } from './checks/violation.js';
import type { Scenario } from './scenario.js';
import type { EventName, Trace } from './trace.js';

export interface MachineSurroundings {
  readonly scenario: Scenario;
  readonly clock: Clock;
  readonly random: Random;
  readonly trace: Trace;
  readonly observer: Observer;
  readonly report: Report;
}

/** From a start until its end. */
export interface NodeProcess {
  /** Undefined while it starts, and once it stops. */
  serving?: { readonly cluster: Cluster; readonly database: Database } | undefined;
  readonly onExit: Set<() => void>;
}

const LONGEST_RESTART_MS = 500;

/** Events that show nowhere but in a node's own log. */
const LOGGED_EVENTS: readonly (readonly [RegExp, EventName])[] = [
  [/which is torn/, 'torn tail cut'],
  [/The disk is full/, 'log full'],
  [/copy is damaged/, 'damage found'],
];

const LOG_OPERATIONS: Partial<Record<DiskOperation['kind'], EventName>> = {
  create: 'log file begun',
  remove: 'log file reclaimed',
  sync: 'log fsync',
};

/** A node with its SQL layer, and the supervisor that starts it again after a disk error. */
export class Machine {
  readonly node: SimulatedNode;
  process: NodeProcess | undefined;
  /** The ID in its data folder, once a process has served under it. */
  nodeId: NodeId | undefined;
  readonly #surroundings: MachineSurroundings;
  #shouldRun = false;

  constructor(node: SimulatedNode, surroundings: MachineSurroundings) {
    this.node = node;
    this.#surroundings = surroundings;
    node.syncMs = surroundings.scenario.syncMs;
    node.onDiskOperation = (operation) => this.#noteDiskOperation(operation);
    // The defaults depend on the computer that runs the simulation.
    Object.assign(node.settings, {
      'node.workers': '1',
      'memory.block_cache': '2mb',
      'memory.write_buffer': '16mb',
      'memory.query_limit': '64mb',
    });
  }

  get name(): string {
    return this.node.name;
  }

  /** Defined while it serves and is not frozen. */
  get cluster(): Cluster | undefined {
    return this.node.isRunning ? this.process?.serving?.cluster : undefined;
  }

  recoverySource(shard: GroupId): RecoveryStats['source'] | undefined {
    return this.process?.serving?.cluster.copies.get(shard)?.stats().recovery.source;
  }

  /** Starts a process if there is none, or else once the present one has stopped. */
  start(): void {
    this.#shouldRun = true;
    if (this.process) return;
    const process: NodeProcess = (this.process = { onExit: new Set() });
    this.#surroundings.trace.event('start', this.name);
    this.#boot(process).catch((error: unknown) => this.#fail(process, error));
  }

  /** It stays down until `start`. */
  end(how: 'crash' | 'kill'): void {
    this.#shouldRun = false;
    this.#exit(how);
  }

  /** Replaces its disk. It stays down until `start`. */
  wipe(): void {
    this.end('crash');
    this.node.wipe();
    this.nodeId = undefined;
  }

  /** As SIGTERM does, to a machine that serves. It stays down until `start`. */
  stop(): void {
    const process = this.process!;
    const { database } = process.serving!;
    this.#shouldRun = false;
    process.serving = undefined;
    database
      .close()
      .then(() => this.node.stop())
      .then(
        () => this.#exitSoon(process),
        (error: unknown) => this.#fail(process, error),
      );
  }

  async #boot(process: NodeProcess): Promise<void> {
    const { node } = this;
    const cluster = await node.start({
      layers: this.#layers(),
      logger: this.#logger(),
      onFatal: (error) => this.#fail(process, error),
    });
    this.nodeId = cluster.node.id;
    const parts = { disk: node.disk, clock: node.clock, random: this.#surroundings.random };
    const workers = inlineQueryWorkers(1, { ...parts, dataFolder: cluster.settings['path.data'] });
    process.serving = { cluster, database: await openDatabase({ ...parts, cluster, workers }) };
  }

  #layers(): LowerLayers {
    const { scenario, observer, trace } = this.#surroundings;
    return {
      openLog: (options) => openLog({ ...options, ...scenario.logLimits }),
      createRaftHost: (options) =>
        observer.createRaftHost(this, { ...options, limits: scenario.raftLimits }),
      openShardStore: ({ taskRunner, limits, ...options }) => {
        const run = (task: ShardTask) => {
          if (task.kind !== 'verify') trace.event(task.kind, this.name, task.output.path);
          return taskRunner.run(task);
        };
        const allLimits = { ...limits, ...scenario.storeLimits };
        return openShardStore({ ...options, taskRunner: { run }, limits: allLimits });
      },
    };
  }

  #logger(): Logger {
    const { trace, report } = this.#surroundings;
    const remark = ({ err, ...details }: { err?: Error }, message: string): void =>
      trace.remark(
        this.name,
        () => `| ${message} ${JSON.stringify(details)} ${err?.message ?? ''}`,
      );
    const warn = (details: { err?: Error }, message: string): void => {
      remark(details, message);
      const event = LOGGED_EVENTS.find(([pattern]) => pattern.test(message))?.[1];
      if (event) trace.event(event, this.name);
      if (details.err && !isForeseen(details.err)) {
        report('internalError', `${this.name}: ${message}: ${describeError(details.err)}`);
      }
    };
    return { debug: remark, info: remark, warn, error: warn };
  }

  #noteDiskOperation({ kind, path }: DiskOperation): void {
    const event = path.includes('/log/') ? LOG_OPERATIONS[kind] : undefined;
    if (event) this.#surroundings.trace.event(event, this.name, path);
  }

  #fail(process: NodeProcess, error: unknown): void {
    const { trace, report } = this.#surroundings;
    if (isDiskError(error)) trace.event('exit on a disk error', this.name, String(error));
    else report('internalError', `${this.name} stopped: ${describeError(error)}`);
    this.#exitSoon(process);
  }

  /** Not at once, since the process's own code is running and may still read its disk. */
  #exitSoon(process: NodeProcess): void {
    const { clock, random } = this.#surroundings;
    clock.soon(() => {
      if (this.process !== process) return;
      this.#exit('kill');
      clock.after(random() * LONGEST_RESTART_MS, () => this.#shouldRun && this.start());
    });
  }

  #exit(how: 'crash' | 'kill'): void {
    const listeners = this.process?.onExit ?? [];
    this.process = undefined;
    this.node[how]();
    for (const listener of listeners) listener();
  }
}
