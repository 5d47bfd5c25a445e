import type { ScanRequest, ShardView } from '../../shard/index.js';
import type { Batch, Value } from '../../values/index.js';
import type { FunctionContext } from '../functions/definition.js';
import type { Plan, SystemScan } from '../planner/plan.js';
import type { Chunks } from './chunk.js';
import type { Environment } from './compiler/environment.js';
import type { LateKeys } from './late-keys.js';
import type { Profile } from './profile.js';
import { MemoryAccount } from './resources/memory.js';
import type { Pacer } from './resources/pacer.js';
import type { ThreadResources } from './resources/thread-resources.js';

/** A plan with all that it needs to run on any thread of any node. */
export interface Fragment {
  readonly plan: Plan;
  readonly context: FunctionContext;
  readonly parameters: ReadonlyMap<number, Value>;
  readonly supplied: ReadonlyMap<number, readonly Batch[]>;
  /** 0 leaves it to the node. */
  readonly operationLimitBytes: number;
  readonly profiled: boolean;
}

/** An encoded `Frame`, or a batch that has not had to leave its thread. */
export type Piece = Uint8Array | Batch;

/** What only the main thread of the statement's node can do. */
export interface Coordinator {
  gather(fragment: Fragment, signal: AbortSignal): AsyncIterable<Piece>;
  readSystemTable(scan: SystemScan, signal: AbortSignal): AsyncIterable<Piece>;
}

/** The rows that a fragment's scan reads. */
export interface ScanInput {
  readonly views: readonly ShardView[];
  readonly share: ScanRequest['share'];
  readonly lateKeys: LateKeys;
}

/** What an operator runs with. */
export interface Runtime {
  readonly environment: Environment;
  readonly supplied: Fragment['supplied'];
  readonly operationLimitBytes: number;
  readonly resources: ThreadResources;
  readonly signal: AbortSignal;
  readonly pacer: Pacer;
  readonly profile: Profile | undefined;
  /** A fragment at the shards has the one, and the root of a plan the other. */
  readonly scanInput: ScanInput | undefined;
  readonly coordinator: Coordinator | undefined;
  readonly execute: (plan: Plan, runtime: Runtime) => Chunks;
}

export function run(plan: Plan, runtime: Runtime): Chunks {
  return runtime.execute(plan, runtime);
}

export function withParameters(
  runtime: Runtime,
  parameters: Iterable<readonly [number, Value]>,
): Runtime {
  return { ...runtime, environment: runtime.environment.with(parameters) };
}

export function openAccount(
  { resources, operationLimitBytes }: Runtime,
  operator: string,
): MemoryAccount {
  return new MemoryAccount(resources.memory, resources.thread, operationLimitBytes, operator);
}
