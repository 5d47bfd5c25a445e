import { assert, type Batch, batchBytes, type Value } from '../../../values/index.js';
import { memoize } from '../../memoize.js';
import { outputsOf, rewriteUpward, slotsOf } from '../../planner/plan-tree.js';
import type { Gather, Plan, SystemScan } from '../../planner/plan.js';
import { batchOf, chunkOf, type Chunks, chunksOf } from '../chunk.js';
import { batchesOf } from '../fragment-codec.js';
import type { MemoryAccount } from '../resources/memory.js';
import { openAccount, run, type Runtime } from '../runtime.js';

const cachedSlotsOf = memoize(slotsOf);

/** It goes to every node and every worker, each of which builds its own hash table. */
const MAX_BROADCAST_BYTES = 32 * 2 ** 20;

/** The rows of the sides to broadcast, or undefined if they turn out to be too large. */
async function broadcastRows(
  plan: Gather,
  runtime: Runtime,
  account: MemoryAccount,
): Promise<Map<number, Batch[]> | undefined> {
  const supplied = new Map<number, Batch[]>();
  let bytes = 0;
  for (const side of plan.broadcasts) {
    const columns = outputsOf(side.plan);
    const batches: Batch[] = [];
    for await (const chunk of run(side.plan, runtime)) {
      const batch = batchOf(chunk, columns);
      bytes += batchBytes(batch);
      if (bytes > MAX_BROADCAST_BYTES || !account.holds(bytes)) return undefined;
      batches.push(batch);
    }
    supplied.set(side.slot, batches);
  }
  return supplied;
}

/** The same rows with only the scan at the shards, so that the joins run here and can spill. */
const withoutBroadcasts = memoize(({ fragment, broadcasts }: Gather): Plan =>
  rewriteUpward(fragment, (node) => {
    if (node.kind === 'scan') return { kind: 'gather', fragment: node, broadcasts: [] };
    return node.kind === 'supplied'
      ? broadcasts.find(({ slot }) => slot === node.slot)!.plan
      : node;
  }),
);

export async function* gather(plan: Gather, runtime: Runtime): Chunks {
  const { coordinator, environment, profile, pacer, operationLimitBytes } = runtime;
  assert(coordinator, 'a gather runs at the root');
  const account = openAccount(runtime, 'A broadcast join');
  try {
    const supplied = await broadcastRows(plan, runtime, account);
    if (!supplied) {
      account.release();
      yield* run(withoutBroadcasts(plan), runtime);
      return;
    }
    const parameters = new Map<number, Value>();
    for (const slot of cachedSlotsOf(plan.fragment))
      parameters.set(slot, environment.parameter(slot));
    const { context } = environment;
    const profiled = profile !== undefined;
    const pieces = coordinator.gather(
      { plan: plan.fragment, context, parameters, supplied, operationLimitBytes, profiled },
      runtime.signal,
    );
    const columns = outputsOf(plan);
    for await (const batch of batchesOf(pieces, plan.fragment, profile)) {
      yield chunkOf(batch, columns);
      if (pacer.due) await pacer.pause();
    }
  } finally {
    account.release();
  }
}

export function readSystemTable(plan: SystemScan, { coordinator, signal }: Runtime): Chunks {
  assert(coordinator, 'a system table is read at the root');
  return chunksOf(batchesOf(coordinator.readSystemTable(plan, signal), plan), plan.columns);
}
