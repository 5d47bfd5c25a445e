import { pick } from '../../workloads/workload.js';
import type { Machine } from '../machine.js';
import type { World } from '../world.js';
import { type Fault, logUniform, type Strike } from './fault.js';

type Route = readonly [from: Machine, to: Machine];

export const NETWORK_FAULTS = {
  delay: disturbance((world) => {
    const { random, network, scenario } = world;
    const [share, longestMs] = [logUniform(random, 0.02, 1), logUniform(random, 20, 1500)];
    network.faults.delayMs = () => random() * (random() < share ? longestMs : scenario.latencyMs);
    return `${share.toFixed(2)} of frames, by up to ${longestMs.toFixed()} ms`;
  }),
  loss: disturbance((world) => repeatPackets(world, 0)),
  duplication: disturbance((world) => repeatPackets(world, 2)),
  isolation: blockage(3, (world) => routesOf(world, pick(world.random, world.machines))),
  partition: blockage(2, (world) => {
    const side = world.machines.filter(() => world.random() < 0.5);
    return allRoutes(world).filter(([from, to]) => side.includes(from) !== side.includes(to));
  }),
  'broken link': blockage(1, (world) => {
    const ends = [pick(world.random, world.machines), pick(world.random, world.machines)];
    return allRoutes(world).filter((route) => route.every((end) => ends.includes(end)));
  }),
  'one-way partition': blockage(2, (world) => {
    const [machine, end] = [pick(world.random, world.machines), pick(world.random, [0, 1])];
    return allRoutes(world).filter((route) => route[end] === machine && world.random() < 0.8);
  }),
  'connection reset': {
    weight: 2,
    strike(world) {
      const routes = allRoutes(world).filter(() => world.random() < 0.4);
      for (const [from, to] of routes) world.network.reset(from.node.host, to.node.host);
      return routes.length > 0 ? { target: describeRoutes(routes) } : undefined;
    },
  },
} satisfies Record<string, Fault>;

/** Cuts a machine off, and gives the way to heal that. */
export function isolate(world: World, machine: Machine): () => void {
  return block(world, routesOf(world, machine));
}

function disturbance(begin: (world: World) => string): Fault {
  return {
    weight: 1.5,
    strike: (world) => ({ target: begin(world), heal: () => world.calmNetwork() }),
  };
}

function repeatPackets({ random, network }: World, copies: number): string {
  const share = logUniform(random, 0.05, 0.6);
  network.faults.copies = () => (random() < share ? copies : 1);
  return `${share.toFixed(2)} of Raft's packets`;
}

function blockage(weight: number, choose: (world: World) => Route[]): Fault {
  const strike = (world: World): Strike | undefined => {
    const routes = choose(world);
    if (routes.length === 0) return undefined;
    return { target: describeRoutes(routes), heal: block(world, routes) };
  };
  return { weight, strike };
}

/** What is held back arrives late, as with TCP, unless the connection is reset first. */
function block({ network, random }: World, routes: readonly Route[]): () => void {
  const hosts = routes.map(([from, to]) => [from.node.host, to.node.host] as const);
  for (const [from, to] of hosts) network.block(from, to);
  return () => {
    if (random() < 0.3) for (const [from, to] of hosts) network.reset(to, from);
    for (const [from, to] of hosts) network.unblock(from, to);
  };
}

function allRoutes({ machines }: World): Route[] {
  return machines.flatMap((from) =>
    machines.filter((to) => to !== from).map((to) => [from, to] as const),
  );
}

function routesOf(world: World, machine: Machine): Route[] {
  return allRoutes(world).filter((route) => route.includes(machine));
}

function describeRoutes(routes: readonly Route[]): string {
  return routes.map(([from, to]) => `${from.name}>${to.name}`).join(' ');
}
