import { createMemoryPool } from '../resources/memory.js';
import {
  type CallHandler,
  createQueryWorker,
  type QueryWorkers,
  type ThreadOptions,
} from './query-worker.js';

const CACHE_BYTES = 8 * 2 ** 20;
const MEMORY_LIMIT_BYTES = 2 ** 30;

const refuseCalls: CallHandler = () => {
  throw new Error('Only the root of a plan may call its coordinator');
};

/** Workers that all run on the calling thread, as a simulation needs. */
export function inlineQueryWorkers(
  count: number,
  options: Omit<ThreadOptions, 'thread' | 'memory'>,
): QueryWorkers {
  const memory = createMemoryPool(MEMORY_LIMIT_BYTES, count + 1);
  const workers = Array.from({ length: count }, (_, index) =>
    createQueryWorker({ ...options, thread: index + 1, memory }, CACHE_BYTES),
  );
  return {
    count,
    memory,
    stream: (task, { signal, worker = 0, serve = refuseCalls }) =>
      workers[worker]!(structuredClone(task), signal, serve),
  };
}
