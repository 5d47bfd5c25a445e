import type { Batch } from '../../../values/index.js';
import type { NodeSource, StatementSource } from '../../catalog/system-table.js';
import { memoize } from '../../memoize.js';
import { possibleRows } from '../../planner/estimates.js';
import { childrenOf } from '../../planner/plan-tree.js';
import type { Plan, SystemScan } from '../../planner/plan.js';
import { executeFragment } from '../execute.js';
import { batchesOf, decodePlan, framesOf, fromMessage, toMessage } from '../fragment-codec.js';
import type { Profile } from '../profile.js';
import type { ThreadResources } from '../resources/thread-resources.js';
import type { Coordinator, Fragment } from '../runtime.js';
import { Gatherer } from './gatherer.js';
import { INLINE_ROWS, LocalShards } from './local-shards.js';
import type { CallHandler, QueryWorkers } from './query-worker.js';
import { readSystemRows, serveSystemRows } from './system-rows.js';

/** Whether the part of a plan above its gathers may work on more rows than the main thread should. */
const needsWorker = memoize((plan: Plan): boolean => {
  if (plan.kind === 'gather') return plan.broadcasts.some((side) => needsWorker(side.plan));
  const children = childrenOf(plan);
  const onlyPassesRows =
    plan.kind === 'limit' ||
    plan.kind === 'union' ||
    plan.kind === 'bind' ||
    plan.kind === 'values';
  const isHeavy =
    !onlyPassesRows && [plan, ...children].some((node) => possibleRows(node) > INLINE_ROWS);
  return isHeavy || children.some((child) => needsWorker(child));
});

/** Runs whole plans for the statements that this node received. */
export class PlanRunner {
  readonly #workers: QueryWorkers;
  readonly #resources: ThreadResources;
  readonly #gatherer: Gatherer;

  /** It also starts serving the fragments that other nodes send. */
  constructor(node: NodeSource, workers: QueryWorkers, resources: ThreadResources) {
    this.#workers = workers;
    this.#resources = resources;
    this.#gatherer = new Gatherer(
      node.cluster,
      new LocalShards(node.cluster, workers, resources),
      resources,
    );
    serveSystemRows(node);
  }

  run(
    root: Fragment,
    source: StatementSource,
    signal: AbortSignal,
    profile?: Profile,
  ): AsyncGenerator<Batch, void> {
    const coordinator: Coordinator = {
      gather: (fragment, callSignal) => this.#gatherer.gather(fragment, source.state, callSignal),
      readSystemTable: (scan, callSignal) => readSystemRows(scan, source, callSignal),
    };
    const pieces = needsWorker(root.plan)
      ? this.#workers.stream(
          { kind: 'root', fragment: toMessage(root) },
          { signal, serve: serving(coordinator) },
        )
      : executeFragment(root, { resources: this.#resources, signal, coordinator });
    return batchesOf(pieces, root.plan, profile);
  }
}

function serving(coordinator: Coordinator): CallHandler {
  return (call, signal) =>
    framesOf(
      call.kind === 'gather'
        ? coordinator.gather(fromMessage(call.fragment), signal)
        : coordinator.readSystemTable(decodePlan(call.plan) as SystemScan, signal),
    );
}
