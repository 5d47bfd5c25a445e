import { blockCacheBytesPerThread, type NodeSettings } from '../../cluster/index.js';
import type { ShardTask, ShardTaskResult, TaskRunner } from '../../shard/index.js';
import {
  type CallHandler,
  createMemoryPool,
  type MemoryPool,
  type QueryRunOptions,
  type QueryTask,
  type QueryWorkers,
} from '../../sql/index.js';
import { type Logger, SqlError } from '../../values/index.js';
import type { MainRequest } from './worker-protocol.js';
import { WorkerThread } from './worker-thread.js';

/**
 * A node's threads. Storage has its own, since building a segment does not take turns: a query
 * must not wait for a merge, nor a flush for a merge.
 */
export class WorkerPool implements QueryWorkers, TaskRunner {
  readonly count: number;
  readonly memory: MemoryPool;
  readonly #queryThreads: WorkerThread[];
  readonly #storageThreads: WorkerThread[];
  readonly #handlers = new Map<number, CallHandler>();
  #nextTicket = 0;

  constructor(settings: NodeSettings, logger: Logger) {
    const count = (this.count = settings['node.workers']);
    const memory = (this.memory = createMemoryPool(settings['memory.query_limit'], count + 1));
    const blockCacheBytes = blockCacheBytesPerThread(settings);
    const serve = (
      { ticket, call }: MainRequest,
      signal: AbortSignal,
    ): AsyncIterable<Uint8Array> => {
      const handler = this.#handlers.get(ticket);
      if (!handler) throw new SqlError('cancelled', 'The query has ended');
      return handler(call, signal);
    };
    const threads = (first: number, length: number): WorkerThread[] =>
      Array.from({ length }, (_, index) => {
        const setup = {
          thread: first + index,
          dataFolder: settings['path.data'],
          blockCacheBytes,
          memory,
        };
        return new WorkerThread(setup, serve, logger);
      });
    this.#queryThreads = threads(1, count);
    this.#storageThreads = threads(1 + count, Math.max(2, count));
  }

  async *stream(
    task: QueryTask,
    { signal, worker, serve }: QueryRunOptions,
  ): AsyncIterable<Uint8Array> {
    const thread =
      worker === undefined ? leastBusy(this.#queryThreads) : this.#queryThreads[worker]!;
    const ticket = this.#nextTicket++;
    if (serve) this.#handlers.set(ticket, serve);
    try {
      yield* thread.call<Uint8Array>({ kind: 'query', task, ticket }, signal);
    } finally {
      this.#handlers.delete(ticket);
    }
  }

  async run(task: ShardTask): Promise<ShardTaskResult> {
    try {
      for await (const result of leastBusy(this.#storageThreads).call<ShardTaskResult>({
        kind: 'storage',
        task,
      })) {
        return result;
      }
      throw new Error('A storage task gave no result');
    } catch (error) {
      return { kind: 'failed', error: SqlError.from(error).toData() };
    }
  }

  async close(): Promise<void> {
    await Promise.all(
      [...this.#queryThreads, ...this.#storageThreads].map((thread) => thread.close()),
    );
  }
}

function leastBusy(threads: readonly WorkerThread[]): WorkerThread {
  return threads.reduce((best, thread) => (thread.load < best.load ? thread : best));
}
