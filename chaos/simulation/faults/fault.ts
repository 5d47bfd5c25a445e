import type { Cluster } from '../../../cluster/index.js';
import type { Random } from '../../../raft/index.js';
import { pick } from '../../workloads/workload.js';
import type { Machine } from '../machine.js';
import type { World } from '../world.js';

export interface Strike {
  /** What was hit, for the trace. */
  readonly target: string;
  /** Called once, after a random time or when the faults end. */
  readonly heal?: () => void;
}

export interface Fault {
  /** How often it is chosen, relative to the others. */
  readonly weight: number;
  /** Gives undefined, and changes nothing, if it has no target now. */
  strike(world: World): Strike | undefined;
}

/** A fault that hits any one machine, and gives the way to heal it. */
export function onMachine(
  weight: number,
  hit: (machine: Machine, world: World) => Strike['heal'],
): Fault {
  return {
    weight,
    strike(world) {
      const machine = pick(world.random, world.machines);
      return { target: machine.name, heal: hit(machine, world) };
    },
  };
}

/** A fault that needs a machine which serves and is not frozen. */
export function onServing(
  weight: number,
  hit: (cluster: Cluster, machine: Machine, world: World) => Strike | undefined,
): Fault {
  return {
    weight,
    strike(world) {
      const machine = pickIfAny(
        world.random,
        world.machines.filter(({ cluster }) => cluster),
      );
      return machine && hit(machine.cluster!, machine, world);
    },
  };
}

export function pickIfAny<Item>(random: Random, items: readonly Item[]): Item | undefined {
  return items.length === 0 ? undefined : pick(random, items);
}

/** Spread evenly over the orders of magnitude. */
export function logUniform(random: Random, low: number, high: number): number {
  return low * (high / low) ** random();
}
