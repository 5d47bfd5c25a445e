import { below, pick } from '../../workloads/workload.js';
import type { Machine } from '../machine.js';
import type { EventName } from '../trace.js';
import type { World } from '../world.js';
import { type Fault, logUniform, onMachine, onServing } from './fault.js';
import { isolate } from './network-faults.js';

const DAY_MS = 86_400_000;

export const PROCESS_FAULTS = {
  crash: onMachine(3, (machine) => takeDown(machine, 'crash')),
  kill: onMachine(2, (machine) => takeDown(machine, 'kill')),
  'silent crash': onMachine(2, (machine, world) => {
    const repairs = [isolate(world, machine), takeDown(machine, 'crash')];
    return () => repairs.forEach((repair) => repair());
  }),
  'crash of all': {
    weight: 1,
    strike({ machines, clock, random }) {
      for (const machine of machines) machine.end('crash');
      const heal = (): void => {
        for (const machine of machines) clock.after(random() * 300, () => machine.start());
      };
      return { target: '', heal };
    },
  },
  stop: onServing(1, (_, machine) => {
    machine.stop();
    return { target: machine.name, heal: () => machine.start() };
  }),
  pause: onServing(3, (_, { name, node }) => {
    node.freeze();
    return { target: name, heal: () => node.thaw() };
  }),
  'clock jump': onMachine(2, ({ node }, { random }) => {
    node.clock.wallOffsetMs +=
      pick(random, [-1, 1]) * Math.round(logUniform(random, 100, 400 * DAY_MS));
    return undefined;
  }),
  'crash in an fsync': ambush(['log fsync'], restart),
  'crash after a vote': ambush(['vote'], restart),
  'crash after a commit': ambush(['entry committed'], restart),
  'reset after a commit': ambush(['entry committed'], ({ node }, { machines, network }) => {
    for (const other of machines) network.reset(other.node.host, node.host);
  }),
  'crash in storage work': ambush(
    ['flush', 'merge', 'log file begun', 'log file reclaimed'],
    restart,
  ),
  'crash in a recovery': ambush(['snapshot begun', 'membership change', 'start'], restart),
  'crash of a new leader': ambush(['election'], restart),
  'isolation of a new leader': ambush(['election'], (machine, world) => {
    world.clock.after(logUniform(world.random, 100, 3000), isolate(world, machine));
  }),
} satisfies Record<string, Fault>;

function takeDown(machine: Machine, how: 'crash' | 'kill'): () => void {
  machine.end(how);
  return () => machine.start();
}

function restart(machine: Machine, { clock, random }: World): void {
  // A machine that is down already stays so for as long as its own fault says.
  if (machine.process) clock.after(logUniform(random, 0.1, 500), takeDown(machine, 'crash'));
}

/** Waits for the moments that a random time would rarely hit, and strikes just after a few. */
function ambush(
  triggers: readonly EventName[],
  hit: (machine: Machine, world: World) => void,
): Fault {
  return {
    weight: 1.5,
    strike(world) {
      const { clock, random, trace, machines, scenario } = world;
      let remaining = 1 + below(random, 4);
      const listener = (event: EventName, node: string): void => {
        if (remaining === 0 || !triggers.includes(event) || random() < 0.5) return;
        remaining--;
        clock.after(random() ** 3 * 4 * (scenario.syncMs + scenario.latencyMs), () => {
          trace.fault('ambush sprung', `on ${node} after ${event}`);
          hit(
            machines.find(({ name }) => name === node)!,
            world,
          );
        });
      };
      trace.listeners.add(listener);
      return { target: 'is lying in wait', heal: () => trace.listeners.delete(listener) };
    },
  };
}
