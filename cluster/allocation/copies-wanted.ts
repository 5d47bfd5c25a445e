import type { ReplicaRange } from '../settings/table-parameters.js';

/**
 * How many copies a shard should have. An even number survives no more failures than one copy
 * fewer, so it is rounded up when there is a node for that.
 */
export function copiesWanted(replicas: ReplicaRange, nodeCount: number): number {
  const asked = Math.min(replicas.max + 1, nodeCount);
  return Math.min(asked % 2 === 0 ? asked + 1 : asked, nodeCount);
}
