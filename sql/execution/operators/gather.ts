import { assert, type Batch, batchBytes, type Value } from '../../../values/index.js';
import { memoize } from '../../memoize.js';
import { outputsOf, slotsOf } from '../../planner/plan-tree.js';
import type { Gather, Plan, SystemScan } from '../../planner/plan.js';
import { batchOf, chunkOf, type Chunks, chunksOf } from '../chunk.js';
import { batchesOf } from '../fragment-codec.js';
import type { MemoryAccount } from '../resources/memory.js';
import { openAccount, run, type Runtime } from '../runtime.js';

const cachedSlotsOf = memoize(slotsOf);

/** All of a plan's rows, in memory. */
export async function materialize(
  plan: Plan,
  runtime: Runtime,
  account: MemoryAccount,
): Promise<Batch[]> {
  const columns = outputsOf(plan);
  const batches: Batch[] = [];
  let bytes = 0;
  for await (const chunk of run(plan, runtime)) {
    const batch = batchOf(chunk, columns);
    account.require((bytes += batchBytes(batch)));
    batches.push(batch);
  }
  return batches;
}

export async function* gather(plan: Gather, runtime: Runtime): Chunks {
  const { coordinator, environment, profile, pacer, operationLimitBytes } = runtime;
  assert(coordinator, 'a gather runs at the root');
  const account = openAccount(runtime, 'A broadcast join');
  try {
    const supplied = new Map<number, Batch[]>();
    for (const side of plan.broadcasts) {
      supplied.set(side.slot, await materialize(side.plan, runtime, account));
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
