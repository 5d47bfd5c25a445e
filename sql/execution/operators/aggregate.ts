import { memoize } from '../../memoize.js';
import { outputsOf } from '../../planner/plan-tree.js';
import type { Aggregate } from '../../planner/plan.js';
import { chunkOf, type Chunks, chunksOf } from '../chunk.js';
import { GroupTable } from '../grouping/group-table.js';
import { MAX_SPILL_DEPTH, PartitionedSpill } from '../hashing/partitioned-spill.js';
import { paced } from '../resources/pacer.js';
import { openAccount, run, type Runtime } from '../runtime.js';

const finalPhaseOf = memoize((plan: Aggregate): Aggregate => ({ ...plan, phase: 'final' }));

export function aggregate(plan: Aggregate, runtime: Runtime): Chunks {
  const input = run(plan.input, runtime);
  return plan.phase === 'partial'
    ? aggregatePartly(plan, input, runtime)
    : aggregateFully(plan, input, runtime, 0);
}

/** Short of memory, it passes on what it has and starts again: the final phase merges repeats. */
async function* aggregatePartly(plan: Aggregate, input: Chunks, runtime: Runtime): Chunks {
  const account = openAccount(runtime, 'GROUP BY');
  const columns = outputsOf(plan);
  let groups = new GroupTable(plan, runtime.environment);
  try {
    for await (const chunk of input) {
      groups.add(chunk);
      if (account.holds(groups.bytes)) continue;
      yield* chunksOf(groups.batches('partials'), columns);
      groups = new GroupTable(plan, runtime.environment);
    }
    yield* chunksOf(groups.batches('partials'), columns);
  } finally {
    account.release();
  }
}

/** Short of memory, it writes partial states to files by key, and then merges each file alone. */
async function* aggregateFully(
  plan: Aggregate,
  input: Chunks,
  runtime: Runtime,
  depth: number,
): Chunks {
  const { environment, resources, pacer } = runtime;
  const account = openAccount(runtime, 'GROUP BY');
  const keyTypes = plan.keys.map(({ column }) => column.type);
  let groups = new GroupTable(plan, environment);
  let spill: PartitionedSpill | undefined;
  const spillGroups = async (): Promise<void> => {
    spill ??= new PartitionedSpill(resources.spill, keyTypes, depth);
    for await (const batch of paced(groups.batches('partials'), pacer)) {
      await spill.append(batch, batch.vectors.slice(0, keyTypes.length));
    }
    groups = new GroupTable(plan, environment);
    account.release();
  };
  try {
    for await (const chunk of input) {
      groups.add(chunk);
      if (!account.holds(groups.bytes)) {
        if (keyTypes.length === 0 || depth === MAX_SPILL_DEPTH) throw account.exhausted();
        await spillGroups();
      }
      if (pacer.due) await pacer.pause();
    }
    if (!spill) {
      const columns = outputsOf(plan);
      for (const batch of groups.batches('results')) {
        yield chunkOf(batch, columns);
        if (pacer.due) await pacer.pause();
      }
      return;
    }
    await spillGroups();
    const partials = outputsOf({ ...plan, phase: 'partial' });
    for (const file of spill.files) {
      yield* aggregateFully(
        finalPhaseOf(plan),
        chunksOf(file.batches(), partials),
        runtime,
        depth + 1,
      );
      await file.remove();
    }
  } finally {
    account.release();
    await spill?.remove();
  }
}
