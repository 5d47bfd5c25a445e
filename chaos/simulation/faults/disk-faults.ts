import { METADATA_GROUP } from '../../../cluster/index.js';
import { nodeOfMember } from '../../../raft/index.js';
import { below, pick } from '../../workloads/workload.js';
import type { Machine } from '../machine.js';
import type { World } from '../world.js';
import { type Fault, logUniform, onMachine, pickIfAny, type Strike } from './fault.js';

export const DISK_FAULTS = {
  'slow disk': onMachine(1.5, ({ node }, { random, scenario }) => {
    node.syncMs = logUniform(random, 50, 1500);
    return () => (node.syncMs = scenario.syncMs);
  }),
  'failed fsync': onMachine(2, ({ node }) => {
    node.disk.failNextSync();
    return undefined;
  }),
  'failed commit': onMachine(1, ({ node }) => {
    node.commitStore.failNextChange(new Error('EIO: the commit store could not write'));
    return undefined;
  }),
  'full disk': onMachine(2, ({ node }, { random }) => {
    node.disk.capacityBytes = node.disk.usedBytes + below(random, 2000);
    return () => (node.disk.capacityBytes = Infinity);
  }),
  'damaged segment': destruction(3, ({ name, node, cluster }, { random }) => {
    const segments = (cluster?.copies.all() ?? []).flatMap((copy) => {
      const { path, segments } = copy.stats();
      return segments.map(({ generation }) => `${path}/${generation}.segment`);
    });
    const path = pickIfAny(random, segments);
    if (path === undefined) return undefined;
    const file = node.disk.openForReading(path);
    const position = below(random, file.size());
    file.close();
    node.disk.flipByte(path, position, pick(random, [1, 0x80, 0xff]));
    return { target: `${name} ${path} at ${position}` };
  }),
  wipe: destruction(2, (machine) => {
    machine.wipe();
    return { target: machine.name, heal: () => machine.start() };
  }),
} satisfies Record<string, Fault>;

/**
 * Raft survives the loss of a minority's data, and no more. Damage may lie unnoticed for any time,
 * so all of it hits one machine, and only while every group has two more voters that exist.
 */
function destruction(
  weight: number,
  hit: (machine: Machine, world: World) => Strike | undefined,
): Fault {
  const strike = (world: World): Strike | undefined => {
    const { scenario, machines } = world;
    if (!scenario.isRedundant || !isWhole(world)) return undefined;
    return hit(machines[scenario.fragileMachine]!, world);
  };
  return { weight, strike };
}

function isWhole({ machines, observer }: World): boolean {
  const { index } = observer.historyOf(METADATA_GROUP).committed;
  const informed = machines.find(
    ({ cluster }) => cluster?.metadata.status()?.appliedIndex === index,
  );
  const placements = informed?.cluster?.metadata.current.placements;
  if (placements === undefined) return false;
  const existing = machines.map(({ nodeId }) => nodeId);
  const isSound = (members: readonly string[]): boolean =>
    members.length >= 3 && members.every((member) => existing.includes(nodeOfMember(member)));
  const { voters, outgoingVoters } = observer.historyOf(METADATA_GROUP).committed.membership;
  return (
    isSound(voters) &&
    outgoingVoters.length === 0 &&
    [...placements.values()].every(({ members, moving }) => !moving && isSound(members))
  );
}
