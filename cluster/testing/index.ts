export { ProcessClock } from '../../raft/index.js';
export { SimulatedCluster as TestCluster, SimulatedNode as TestNode } from '../index.js';
export * from './tables.js';
