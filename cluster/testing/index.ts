export * from './process-clock.js';
export * from './tables.js';
export * from './test-cluster.js';
