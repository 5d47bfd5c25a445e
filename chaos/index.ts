export * from './nemesis/eventually.js';
export * from './nemesis/free-port.js';
export * from './nemesis/inspection.js';
export * from './nemesis/local-cluster.js';
export * from './nemesis/local-node.js';
export * from './nemesis/sql-client.js';
