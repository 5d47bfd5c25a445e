import { pickWeighted } from '../../workloads/workload.js';
import type { World } from '../world.js';
import { FAULTS, type FaultName } from './all-faults.js';
import type { Fault } from './fault.js';

/** A fault that finds no target makes way for another, so many times. */
const ATTEMPTS = 4;

/** Chooses the faults of a run, and heals each after a while. They overlap freely. */
export class Nemesis {
  readonly #world: World;
  readonly #repairs = new Set<() => void>();

  constructor(world: World) {
    this.#world = world;
  }

  strike(): void {
    const { random, scenario, trace } = this.#world;
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      const name = pickWeighted(random, scenario.faults as Record<FaultName, number>);
      const fault: Fault = FAULTS[name];
      const strike = fault.strike(this.#world);
      if (strike === undefined) continue;
      trace.fault(name, strike.target);
      if (strike.heal) this.#healLater(`${name} ${strike.target}`, strike.heal);
      return;
    }
  }

  healAll(): void {
    for (const repair of this.#repairs) repair();
    // These faults lie in wait for a write, which may come long after the healing.
    for (const { node } of this.#world.machines) {
      node.disk.cancelFailure();
      node.commitStore.cancelFailure();
    }
  }

  #healLater(description: string, heal: () => void): void {
    const { clock, random, scenario, trace } = this.#world;
    const repair = (): void => {
      timer.cancel();
      this.#repairs.delete(repair);
      trace.remark('*', () => `healed: ${description}`);
      heal();
    };
    const timer = clock.after(random() ** 2 * scenario.longestFaultMs, repair);
    this.#repairs.add(repair);
  }
}
