export type { MachineStats } from './catalog/sys/machine-stats.js';
export { DATABASE_NAME } from './catalog/catalog.js';
export { type DatabaseOptions, openDatabase } from './database.js';
export {
  type CallHandler,
  type CoordinatorCall,
  createQueryWorker,
  type QueryRunOptions,
  type QueryTask,
  type QueryWorker,
  type QueryWorkers,
} from './execution/distribution/query-worker.js';
export { inlineQueryWorkers } from './execution/distribution/inline-workers.js';
export { createMemoryPool, type MemoryPool } from './execution/resources/memory.js';
export type * from './session/session-interface.js';
export { SUPERUSER } from './session/session-state.js';
