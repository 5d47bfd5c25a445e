import { TABLE_PARAMETERS } from '../../../cluster/index.js';
import type { Random } from '../../../raft/index.js';
import type { ShardCopy } from '../../../shard/index.js';
import { pick } from '../../workloads/workload.js';
import { type Fault, onServing, pickIfAny } from './fault.js';

/** One more than the metadata has voters. */
const MAX_MACHINES = 6;

/** What an operator may do at the worst of moments. */
export const ADMINISTRATION = {
  'new node': {
    weight: 1,
    strike(world) {
      if (world.machines.length >= Math.min(MAX_MACHINES, world.scenario.founders + 2))
        return undefined;
      const machine = world.addMachine();
      machine.start();
      return { target: machine.name };
    },
  },
  'replica change': onServing(2, ({ metadata }, _, world) => {
    const table = pickIfAny(world.random, [...metadata.current.tables.values()]);
    if (table === undefined) return undefined;
    const { id: tableId, version, definition: old } = table;
    const replicas = chooseReplicas(world.random, world.scenario.isRedundant);
    const settings = new Map(old.settings).set(TABLE_PARAMETERS.replicas.name, replicas);
    const change = {
      tableId,
      version,
      definition: { ...old, settings },
      fence: world.random() < 0.3,
    };
    world.attempt(metadata.submit({ kind: 'replaceDefinition', ...change }));
    return { target: `${table.name} to ${replicas}` };
  }),
  'leader transfer': onCopies(1.5, (copy) => copy.group.transferLeadership()),
  'forced flush': onCopies(3, (copy) => copy.flush()),
  'forced merge': onCopies(3, (copy, random) =>
    copy.optimize(
      pick(random, [
        { maxSegments: 1 },
        { maxSegments: 1, flush: false },
        { onlyExpungeDeletes: true },
      ]),
    ),
  ),
} satisfies Record<string, Fault>;

export function chooseReplicas(random: Random, isRedundant: boolean): string {
  return pick(random, isRedundant ? ['2', '2', '0-1', '0-all'] : ['0', '0', '0-1', '0-all']);
}

/** Acts on every copy of one shard that can be reached. */
function onCopies(weight: number, act: (copy: ShardCopy, random: Random) => Promise<void>): Fault {
  return onServing(weight, ({ copies }, _, world) => {
    const shard = pickIfAny(world.random, copies.all())?.id;
    if (shard === undefined) return undefined;
    for (const { cluster } of world.machines) {
      const copy = cluster?.copies.get(shard);
      if (copy) world.attempt(act(copy, world.random));
    }
    return { target: `shard ${shard}` };
  });
}
