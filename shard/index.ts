export * from './check-shard-files.js';
export * from './commit/commit-store.js';
export * from './commit/memory-commit-store.js';
export * from './commit/sqlite-commit-store.js';
export * from './generated/commands.js';
export { hashValue } from './index/hash.js';
export { isCorruption } from './read/corruption.js';
export * from './read/shard-scanner.js';
export type { ShardView } from './read/shard-view.js';
export * from './scan-request.js';
export * from './shard-interface.js';
export * from './shard-options.js';
export * from './shard-stats.js';
export * from './shard-store.js';
export { ShardEntry } from './state/generated/state.js';
export * from './system-columns.js';
export {
  inlineTaskRunner,
  runShardTask,
  type ShardTask,
  type ShardTaskResult,
  type TaskEnvironment,
  type TaskRunner,
} from './tasks/task.js';
