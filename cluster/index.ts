export { copiesWanted } from './allocation/copies-wanted.js';
export * from './cluster-interface.js';
export * from './metadata/cluster-state.js';
export * from './metadata/generated/commands.js';
export { NodeRecord, Placement } from './metadata/generated/state.js';
export * from './metadata/generated/table.js';
export { describeShard } from './routing/describe-shard.js';
export { METADATA_GROUP } from './metadata/metadata-machine.js';
export { MAX_COMMAND_BYTES, UNAVAILABLE_AFTER_MS } from './routing/limits.js';
export {
  defaultRoutingShardCount,
  shardNumberOf,
  shardNumbersAfter,
} from './routing/shard-number.js';
export { shardsByHolder } from './routing/shard-reads.js';
export * from './settings/node-settings.js';
export * from './settings/table-parameters.js';
export * from './simulation/simulated-cluster.js';
export * from './simulation/simulated-node.js';
export * from './start-cluster.js';
export * from './transport/address.js';
export { HandshakeFrame } from './transport/generated/frames.js';
export * from './transport/memory-network.js';
export * from './transport/network.js';
export * from './transport/tcp-network.js';
export * from './transport/transport-interface.js';
