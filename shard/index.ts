export * from './commit/commit-store.js';
export * from './generated/commands.js';
export * from './scan-request.js';
export * from './shard-options.js';
export * from './system-columns.js';
