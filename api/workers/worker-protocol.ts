import type { ShardTask } from '../../shard/index.js';
import type { CoordinatorCall, MemoryPool, QueryTask } from '../../sql/index.js';

export interface WorkerSetup {
  readonly thread: number;
  readonly dataFolder: string;
  readonly blockCacheBytes: number;
  readonly memory: MemoryPool;
}

export type WorkerRequest =
  | { readonly kind: 'query'; readonly task: QueryTask; readonly ticket: number }
  | { readonly kind: 'storage'; readonly task: ShardTask };

/** The ticket names the query task that calls. */
export interface MainRequest {
  readonly ticket: number;
  readonly call: CoordinatorCall;
}
