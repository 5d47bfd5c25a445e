import { type MemoryNetwork, SimulatedCluster } from '../../cluster/index.js';
import type { Random, SimulatedClock } from '../../raft/index.js';
import { describeError, isForeseen } from './checks/errors.js';
import { Observer } from './checks/observer.js';
import type { Report, SimulationViolation } from './checks/violation.js';
import { Machine } from './machine.js';
import { chooseScenario, type Scenario } from './scenario.js';
import { Trace } from './trace.js';

export interface SimulationOptions {
  /** Replaces parts of what the seed would choose. */
  readonly scenario?: Partial<Scenario>;
  /** Gets the trace, line by line. */
  readonly print?: ((line: string) => void) | undefined;
}

/** The machines of one run, and what they have in common. */
export class World {
  readonly scenario: Scenario;
  readonly clock: SimulatedClock;
  readonly random: Random;
  readonly network: MemoryNetwork;
  readonly trace: Trace;
  readonly observer: Observer;
  readonly machines: Machine[];
  /** The first. What follows a broken promise proves nothing more. */
  violation: SimulationViolation | undefined;
  readonly #cluster: SimulatedCluster;

  constructor(seed: number, { scenario, print }: SimulationOptions) {
    const { clock, random, network } = (this.#cluster = new SimulatedCluster(seed));
    this.clock = clock;
    this.random = random;
    this.network = network;
    this.scenario = { ...chooseScenario(random), ...scenario };
    this.trace = new Trace(clock, print);
    this.observer = new Observer(this.trace, this.report);
    const founders = this.#cluster.addFounders(this.scenario.founders);
    this.machines = founders.map((node) => new Machine(node, this));
    this.calmNetwork();
  }

  readonly report: Report = (kind, message) => {
    this.trace.remark('!', () => `${kind}: ${message}`);
    this.violation ??= { kind, message };
  };

  /** It is not started. */
  addMachine(): Machine {
    const seeds = this.machines.map(({ node }) => node.host).join();
    const machine = new Machine(this.#cluster.addNode({ 'discovery.seed_hosts': seeds }), this);
    this.machines.push(machine);
    return machine;
  }

  calmNetwork(): void {
    const delayMs = (): number => this.scenario.latencyMs * (0.5 + this.random());
    this.network.faults = { delayMs, copies: () => 1 };
  }

  /** For work that nobody waits for, and that faults may defeat. */
  attempt(work: Promise<unknown>): void {
    work.catch((error: unknown) => {
      if (!isForeseen(error)) this.report('internalError', describeError(error));
    });
  }
}
