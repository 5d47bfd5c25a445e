import { outputsOf } from '../planner/plan-tree.js';
import type { Plan } from '../planner/plan.js';
import { batchOf, type Chunks, chunksOf } from './chunk.js';
import { Environment } from './compiler/environment.js';
import { Frame } from './generated/fragment.js';
import { aggregate } from './operators/aggregate.js';
import { expand } from './operators/expand.js';
import { gather, readSystemTable } from './operators/gather.js';
import { hashJoin } from './operators/hash-join.js';
import { recurse } from './operators/recursive.js';
import { filter, limit, project, union, values } from './operators/row-operators.js';
import { scan } from './operators/scan.js';
import { sort } from './operators/sort.js';
import { apply, bind } from './operators/subqueries.js';
import { window } from './operators/window.js';
import { Profile } from './profile.js';
import { Pacer } from './resources/pacer.js';
import type { ThreadResources } from './resources/thread-resources.js';
import type { Coordinator, Fragment, Piece, Runtime, ScanInput } from './runtime.js';

export interface Placement {
  readonly resources: ThreadResources;
  readonly signal: AbortSignal;
  readonly scanInput?: ScanInput;
  readonly coordinator?: Coordinator;
}

/** Runs a fragment on this thread, as fast as its output is pulled. */
export async function* executeFragment(
  fragment: Fragment,
  { resources, signal, scanInput, coordinator }: Placement,
): AsyncIterable<Piece> {
  const { plan, context, parameters, supplied, operationLimitBytes } = fragment;
  const environment = new Environment(context, resources.random, parameters);
  const profile = fragment.profiled ? new Profile() : undefined;
  const pacer = new Pacer(resources.clock, signal);
  const runtime: Runtime = {
    environment,
    supplied,
    operationLimitBytes,
    resources,
    signal,
    pacer,
    profile,
    scanInput,
    coordinator,
    execute,
  };
  const columns = outputsOf(plan);
  for await (const chunk of execute(plan, runtime)) {
    yield batchOf(chunk, columns);
    if (pacer.due) await pacer.pause();
  }
  if (profile) yield Frame.encode({ kind: 'profile', nodes: profile.export(plan) });
}

function execute(plan: Plan, runtime: Runtime): Chunks {
  const chunks = operatorFor(plan, runtime);
  return runtime.profile?.measure(plan, chunks, runtime.resources.clock) ?? chunks;
}

function operatorFor(plan: Plan, runtime: Runtime): Chunks {
  switch (plan.kind) {
    case 'scan':
      return scan(plan, runtime);
    case 'systemScan':
      return readSystemTable(plan, runtime);
    case 'values':
      return values(plan, runtime);
    case 'supplied':
      return chunksOf(runtime.supplied.get(plan.slot)!, plan.columns);
    case 'filter':
      return filter(plan, runtime);
    case 'project':
      return project(plan, runtime);
    case 'expand':
      return expand(plan, runtime);
    case 'aggregate':
      return aggregate(plan, runtime);
    case 'window':
      return window(plan, runtime);
    case 'sort':
      return sort(plan, runtime);
    case 'limit':
      return limit(plan, runtime);
    case 'join':
      return hashJoin(plan, runtime);
    case 'bind':
      return bind(plan, runtime);
    case 'apply':
      return apply(plan, runtime);
    case 'union':
      return union(plan, runtime);
    case 'recursive':
      return recurse(plan, runtime);
    case 'gather':
      return gather(plan, runtime);
  }
}
