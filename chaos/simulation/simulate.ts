import { setImmediate } from 'node:timers/promises';
import type { Cluster } from '../../cluster/index.js';
import { sleep } from '../../raft/index.js';
import { allWorkloads } from '../workloads/all-workloads.js';
import { below, judge, pick, type Workload } from '../workloads/workload.js';
import { compareCopies, unfinishedWork } from './checks/copies.js';
import { describeError } from './checks/errors.js';
import type { SimulationViolation } from './checks/violation.js';
import { Nemesis } from './faults/nemesis.js';
import { MachineClient } from './machine-client.js';
import type { Machine } from './machine.js';
import type { Counts } from './trace.js';
import { type SimulationOptions, World } from './world.js';

export interface SimulationResult {
  readonly seed: number;
  readonly violation: SimulationViolation | undefined;
  /** Of every Raft packet, event and reply, and of the time of each. */
  readonly digest: string;
  readonly simulatedMs: number;
  readonly events: Counts;
  readonly faults: Counts;
}

const LONGEST_BURST = 12;
const MAX_STATEMENTS_PER_MACHINE = 8;
/** How long a cluster without faults may take over any one step. */
const PATIENCE_MS = 60_000;
const POLL_MS = 200;

/** Runs one seed. Runs in one process must take turns. */
export async function simulate(
  seed: number,
  options: SimulationOptions = {},
): Promise<SimulationResult> {
  const world = new World(seed, options);
  const fail = (error: unknown): void => world.report('internalError', describeError(error));
  process.on('unhandledRejection', fail);
  let isOver = false;
  const run = new Run(world).play().catch(fail);
  void run.then(() => (isOver = true));
  await world.clock.runUntil(() => isOver || world.violation !== undefined, Infinity).catch(fail);
  // Node.js tells of unhandled rejections only when its event loop turns.
  await setImmediate();
  process.off('unhandledRejection', fail);
  const { violation, trace, clock } = world;
  const { digest, events, faults } = trace;
  return { seed, violation, digest, simulatedMs: clock.monotonicMs(), events, faults };
}

/** Stack traces are slow to make, so only a seed that fails gets them, in a second run. */
export async function simulateQuickly(
  seed: number,
  options: SimulationOptions,
): Promise<SimulationResult> {
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  const result = await simulate(seed, options);
  Error.stackTraceLimit = stackTraceLimit;
  const again = result.violation && (await simulate(seed, options));
  return again?.violation ? again : result;
}

/** A wait that runs out reports a violation, after which the clock stands still. */
class Run {
  readonly #world: World;
  readonly #workloads: Workload[];
  /** The machine of each statement that is under way. */
  readonly #statements: Machine[] = [];

  constructor(world: World) {
    const { clock, random, scenario } = world;
    const pairs = Object.entries(scenario.tableParameters).map(
      ([name, value]) => `"${name}" = '${value}'`,
    );
    this.#world = world;
    this.#workloads = allWorkloads({
      clock,
      random,
      tableParameters: `WITH (${pairs.join()})`,
    }).filter(({ name }) => scenario.workloads.includes(name));
  }

  async play(): Promise<void> {
    const { machines, scenario, trace } = this.#world;
    trace.remark('*', () => JSON.stringify(scenario));
    for (const machine of machines) machine.start();
    await this.#settle();
    for (const workload of this.#workloads) await workload.setUp(this.#clientOf(machines[0]!));
    const nemesis = new Nemesis(this.#world);
    for (let round = 0; round < scenario.rounds; round++) await this.#round(nemesis);
    nemesis.healAll();
    await this.#waitFor(
      () => this.#statements[0] && `A statement hangs on ${this.#statements[0].name}`,
    );
    do await this.#settle();
    while (!compareCopies(this.#clusters(), this.#world.report));
    for (const workload of this.#workloads) await this.#conclude(workload);
  }

  /** Statements take milliseconds, so a fault must come in the midst of a burst to hit any. */
  async #round(nemesis: Nemesis): Promise<void> {
    const { clock, random, scenario } = this.#world;
    const length = 1 + below(random, LONGEST_BURST);
    const faultAfter = below(random, length);
    for (let count = 0; count < length; count++) {
      this.#beginStatement();
      await sleep(clock, random() ** 2 * 4 * (scenario.latencyMs + scenario.syncMs));
      if (count === faultAfter) clock.soon(() => nemesis.strike());
    }
    await sleep(clock, random() ** 2 * scenario.longestPauseMs);
  }

  #beginStatement(): void {
    const { random, machines } = this.#world;
    const statements = this.#statements;
    const available = machines.filter(
      (machine) =>
        machine.process?.serving &&
        statements.filter((each) => each === machine).length < MAX_STATEMENTS_PER_MACHINE,
    );
    if (available.length === 0) return;
    const machine = pick(random, available);
    statements.push(machine);
    void pick(random, this.#workloads)
      .step(this.#clientOf(machine))
      .then(() => statements.splice(statements.indexOf(machine), 1));
  }

  /** A healed cluster must take statements on every node, and its answers must fit the model. */
  async #conclude(workload: Workload): Promise<void> {
    const { machines, random, report } = this.#world;
    const earlier = workload.operations.length;
    const clients = machines.map((machine) => this.#clientOf(machine));
    for (const client of clients) await workload.step(client);
    await workload.readAll(pick(random, clients));
    const [wrong] = judge(workload, 0);
    if (wrong) {
      const operations = wrong.operations.map((operation) => JSON.stringify(operation));
      report('wrongReply', [wrong.message, ...operations].join('\n'));
    }
    // Damage is a fault that heals only once something has come upon it.
    if (clients.some(({ metDamage }) => metDamage)) {
      await this.#settle();
      return this.#conclude(workload);
    }
    const failed = workload.operations
      .slice(earlier)
      .find(({ outcome }) => outcome === 'unavailable' || outcome === 'unknown');
    if (failed)
      report('noProgress', `A statement failed without a fault: ${JSON.stringify(failed)}`);
  }

  #settle(): Promise<void> {
    return this.#waitFor(() => {
      const down = this.#world.machines.find(({ cluster }) => cluster === undefined);
      return down ? `${down.name} does not start` : unfinishedWork(this.#clusters());
    });
  }

  async #waitFor(obstacle: () => string | undefined): Promise<void> {
    const { clock, report } = this.#world;
    const endMs = clock.monotonicMs() + PATIENCE_MS;
    for (let reason = obstacle(); reason !== undefined; reason = obstacle()) {
      if (clock.monotonicMs() > endMs) report('noProgress', reason);
      await sleep(clock, POLL_MS);
    }
  }

  #clusters(): Cluster[] {
    return this.#world.machines.map(({ cluster }) => cluster!);
  }

  #clientOf(machine: Machine): MachineClient {
    return new MachineClient(machine, this.#world.trace);
  }
}
