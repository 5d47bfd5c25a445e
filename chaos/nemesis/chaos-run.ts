import { spawnSync } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Clock, systemClock } from '../../raft/index.js';
import { seededRandom } from '../../values/index.js';
import { type Operation, type Violation, violation } from '../checkers/history.js';
import { allWorkloads } from '../workloads/all-workloads.js';
import { drive, judge, shuffled, type Workload } from '../workloads/workload.js';
import { httpClient, IMPATIENT, PATIENT, postgresClient } from './clients.js';
import { type FaultName, FAULTS } from './faults.js';
import { untilCopiesAgree, untilWhole } from './inspection.js';
import { LocalCluster } from './local-cluster.js';
import { commandPath, type LocalNode } from './local-node.js';
import { PartitionProxy } from './partition-proxy.js';
import { Supervisor } from './supervisor.js';

export interface ChaosOptions {
  /** Decides the faults and the statements, but not how real processes interleave. */
  readonly seed: number;
  readonly nodeCount: number;
  /** No fault begins after this time. */
  readonly durationMs: number;
  /** What all clients together aim for. */
  readonly statementsPerSecond: number;
  /** Only these, and each at least once however long that takes. The default is all. */
  readonly faults?: readonly FaultName[];
  readonly onFault?: (fault: FaultRecord) => void;
}

/** From the fault until the cluster was whole again. */
export interface FaultRecord {
  readonly fault: FaultName;
  readonly detail: string;
  readonly startMs: number;
  readonly endMs: number;
}

/** Times count from the start of the run. */
export interface ChaosResult {
  readonly options: ChaosOptions;
  readonly startedAt: Date;
  readonly operations: readonly Operation[];
  readonly faults: readonly FaultRecord[];
  readonly violations: readonly Violation[];
  /** By node name. */
  readonly logs: ReadonlyMap<string, string>;
}

/** Of all the statements aimed for, the share that each workload's reads, and its writes, must be. */
const MINIMUM_SUCCESS_SHARE = 0.01;
const CALM_MS = 2000;
/** So that flushes, merges and recovery from files happen all the time. */
const TABLE_PARAMETERS = `WITH ("translog.flush_threshold_size" = '2kb')`;

/** Runs every workload on a cluster of real processes while it breaks them, and checks the history. */
export async function runChaos(options: ChaosOptions): Promise<ChaosResult> {
  const cluster = await LocalCluster.create(options.nodeCount);
  const proxy = await PartitionProxy.between(cluster.nodes);
  try {
    return await new ChaosRun(options, cluster.nodes, proxy).play();
  } finally {
    await Promise.all([cluster.close(), proxy.close()]);
  }
}

class ChaosRun {
  readonly #options: ChaosOptions;
  readonly #nodes: readonly LocalNode[];
  readonly #proxy: PartitionProxy;
  readonly #startedAt = new Date();
  readonly #originMs = performance.now();
  readonly #clock: Clock = {
    ...systemClock,
    monotonicMs: () => performance.now() - this.#originMs,
  };
  readonly #faults: FaultRecord[] = [];
  readonly #violations: Violation[] = [];
  readonly #supervisor = new Supervisor((message) => this.#violations.push(violation(message)));
  readonly #workloads: readonly Workload[];
  readonly #stopClients = new AbortController();

  constructor(options: ChaosOptions, nodes: readonly LocalNode[], proxy: PartitionProxy) {
    this.#options = options;
    this.#nodes = nodes;
    this.#proxy = proxy;
    const random = seededRandom(options.seed + 1);
    this.#workloads = allWorkloads({
      clock: this.#clock,
      random,
      tableParameters: TABLE_PARAMETERS,
    });
  }

  async play(): Promise<ChaosResult> {
    let clients: Promise<unknown> | undefined;
    try {
      await this.#setUp();
      clients = this.#runClients();
      await this.#injectFaults();
      this.#stopClients.abort();
      await clients;
      await this.#checkEndState();
    } catch (error) {
      this.#violations.push(violation(error instanceof Error ? error.message : String(error)));
    }
    this.#stopClients.abort();
    await this.#supervisor.kill(this.#nodes);
    await clients;
    const { statementsPerSecond, durationMs } = this.#options;
    const minimum = Math.ceil((MINIMUM_SUCCESS_SHARE * statementsPerSecond * durationMs) / 1000);
    return {
      options: this.#options,
      startedAt: this.#startedAt,
      operations: this.#workloads.flatMap(({ operations }) => operations),
      faults: this.#faults,
      violations: [
        ...this.#violations,
        ...this.#nodes.flatMap(loggedFailures),
        ...this.#workloads.flatMap((workload) => judge(workload, minimum)),
      ],
      logs: new Map(this.#nodes.map(({ name, log }) => [name, log])),
    };
  }

  async #setUp(): Promise<void> {
    this.#supervisor.launch(this.#nodes);
    await untilWhole(this.#nodes);
    const client = httpClient(this.#nodes[0]!, PATIENT);
    for (const workload of this.#workloads) await workload.setUp(client);
  }

  /** Each workload has two clients on every node: one for each protocol, and one of each temper. */
  #runClients(): Promise<unknown> {
    const pairs = this.#workloads.flatMap((workload, workloadNumber) =>
      this.#nodes.flatMap((node, nodeNumber) =>
        [httpClient, postgresClient].map((connect, protocolNumber) => {
          const isPatient = (workloadNumber + nodeNumber + protocolNumber) % 2 === 0;
          return { workload, client: connect(node, isPatient ? PATIENT : IMPATIENT) };
        }),
      ),
    );
    const pacing = {
      clock: this.#clock,
      random: seededRandom(this.#options.seed + 2),
      meanPauseMs: (1000 * pairs.length) / this.#options.statementsPerSecond,
      signal: this.#stopClients.signal,
    };
    return Promise.all(
      pairs.map(({ workload, client }) =>
        drive(workload, client, pacing).finally(() => client.close()),
      ),
    );
  }

  /** They are dealt like cards, so that all kinds come before any comes again. */
  async #injectFaults(): Promise<void> {
    const { seed, durationMs, faults, onFault } = this.#options;
    const clock = this.#clock;
    const random = seededRandom(seed);
    const stage = { nodes: this.#nodes, supervisor: this.#supervisor, proxy: this.#proxy, random };
    const endMs = clock.monotonicMs() + durationMs;
    let deck: FaultName[] = [];
    await sleep(CALM_MS);
    while (clock.monotonicMs() < endMs || this.#faults.length < (faults?.length ?? 0)) {
      if (this.#violations.length > 0) return;
      if (deck.length === 0)
        deck = shuffled(random, faults ?? (Object.keys(FAULTS) as FaultName[]));
      const record = { fault: deck.pop()!, detail: '', startMs: clock.monotonicMs(), endMs: 0 };
      const announce = (detail: string): void =>
        void Object.assign(record, { detail, startMs: clock.monotonicMs() });
      try {
        await FAULTS[record.fault]({ ...stage, announce });
        await untilWhole(this.#nodes);
      } finally {
        record.endMs = clock.monotonicMs();
        this.#faults.push(record);
        onFault?.(record);
      }
      await sleep(CALM_MS);
    }
  }

  async #checkEndState(): Promise<void> {
    for (const node of this.#nodes) {
      for (const workload of this.#workloads) {
        if (await workload.readAll(httpClient(node, PATIENT))) continue;
        const message = `After all had healed, ${node.name} could not read ${workload.name}`;
        this.#violations.push(violation(message, workload.operations.at(-1)));
      }
    }
    await untilCopiesAgree(this.#nodes[0]!);
    await this.#supervisor.kill(this.#nodes);
    for (const { name, dataFolder } of this.#nodes) {
      const args = [commandPath(), 'check', dataFolder];
      const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
      if (status !== 0) throw new Error(`The files of ${name} are damaged: ${stdout}${stderr}`);
    }
  }
}

/** A node logs its own bugs as errors, also those that no client hears of. */
function loggedFailures({ name, log }: LocalNode): Violation[] {
  return log
    .split('\n')
    .filter((line) => /^\{"level":"(error|fatal)"/.test(line) && !line.includes('damaged'))
    .map((line) => violation(`${name} logged an error: ${line}`));
}
