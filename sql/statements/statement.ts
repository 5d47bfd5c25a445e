import type { ClusterState } from '../../cluster/index.js';
import type { Disk } from '../../log/index.js';
import type { Batch, Field, Logger, Value } from '../../values/index.js';
import type { Analysis } from '../analyzer/context.js';
import type { NodeSource } from '../catalog/system-table.js';
import type { Environment } from '../execution/compiler/environment.js';
import type { PlanRunner } from '../execution/distribution/plan-runner.js';
import type { QueryWorkers } from '../execution/distribution/query-worker.js';
import type { Profile } from '../execution/profile.js';
import type { ThreadResources } from '../execution/resources/thread-resources.js';
import type { Fragment } from '../execution/runtime.js';
import type { Plan } from '../planner/plan.js';
import type { Job } from '../session/jobs.js';
import type { BulkResult, Result } from '../session/session-interface.js';
import { SESSION_SETTINGS } from '../session/session-settings.js';
import type { SessionState } from '../session/session-state.js';
import type { TableHolds } from '../upkeep/table-holds.js';
import type { IdentitySource } from '../writing/identities.js';
import type { KeyQueue } from '../writing/key-queue.js';
import type { RowIdSource } from '../writing/row-ids.js';

/** What the statements of one node share. */
export interface Services extends NodeSource {
  readonly startedMs: number;
  readonly plans: PlanRunner;
  readonly workers: QueryWorkers;
  readonly resources: ThreadResources;
  readonly disk: Disk;
  readonly logger: Logger;
  readonly rowIds: RowIdSource;
  readonly keyQueue: KeyQueue;
  readonly identities: IdentitySource;
  readonly holds: TableHolds;
}

/** One run of a statement. */
export interface Execution {
  readonly services: Services;
  readonly session: SessionState;
  readonly job: Job;
  readonly signal: AbortSignal;
  /** The state under which the statement was prepared. */
  readonly state: ClusterState;
  /** Holds the arguments. */
  readonly environment: Environment;
  readonly notice: (message: string) => void;
  /** For planning again when the catalog has changed under the statement. */
  readonly analysisAt: (state: ClusterState) => Analysis;
}

/** It is cached and shared between sessions, so it keeps nothing of any one run. */
export interface Prepared {
  /** Undefined if it returns no rows. */
  readonly columns?: readonly Field[];
  /** For a statement whose columns depend on the session. */
  readonly columnsIn?: (session: SessionState) => readonly Field[];
  /** What EXPLAIN shows. */
  readonly plan?: Plan;
  readonly run: (execution: Execution) => Promise<Result>;
  /** For a statement that can do better than running once for each list of arguments. */
  readonly runBulk?: (
    execution: Execution,
    bulkArgs: readonly (readonly Value[])[],
  ) => Promise<BulkResult>;
}

export interface Handler<Statement> {
  /** The words of PostgreSQL's command tag. */
  readonly command: string;
  /** Checks what can be checked without the arguments. It changes nothing. */
  readonly prepare: (statement: Statement, analysis: Analysis) => Prepared;
}

export function counted(rowCount: number): Result {
  return { kind: 'count', rowCount };
}

export function returning(columns: readonly Field[], batches: Iterable<Batch>): Result {
  const iterator = batches[Symbol.iterator]();
  const stream: AsyncIterableIterator<Batch> = {
    next: () => Promise.resolve(iterator.next()),
    return: () => Promise.resolve(iterator.return?.() ?? { done: true, value: undefined }),
    [Symbol.asyncIterator]: () => stream,
  };
  return { kind: 'rows', columns, batches: stream };
}

export interface PlanOptions {
  readonly supplied?: Fragment['supplied'];
  readonly profile?: Profile;
}

const NOTHING_SUPPLIED: Fragment['supplied'] = new Map();

export function runPlan(
  plan: Plan,
  { services, session, state, environment, signal }: Execution,
  { supplied = NOTHING_SUPPLIED, profile }: PlanOptions = {},
): AsyncGenerator<Batch, void> {
  const { context, parameters } = environment;
  const operationLimitBytes = session.get(SESSION_SETTINGS.operationLimit);
  const root = {
    plan,
    context,
    parameters,
    supplied,
    operationLimitBytes,
    profiled: profile !== undefined,
  };
  return services.plans.run(root, { ...services, state, session }, signal, profile);
}
