import type { NodeId } from '../../raft/index.js';
import { cheapestFirst, NodeLoads } from './node-loads.js';

export interface NewShards {
  readonly shardCount: number;
  readonly copies: number;
  readonly nodes: readonly NodeId[];
  /** These get a copy only when the others are too few. */
  readonly absent: ReadonlySet<NodeId>;
}

/**
 * The nodes for each shard of one partition, the preferred leader first, which it adds to `total`.
 * One partition is often all that is being written, so its own spread comes before the total's.
 */
export function placeNewShards(wanted: NewShards, total: NodeLoads): NodeId[][] {
  const { shardCount, copies, nodes, absent } = wanted;
  const own = new NodeLoads();
  const absence = (node: NodeId): number => Number(absent.has(node));
  return Array.from({ length: shardCount }, () => {
    const [leader] = cheapestFirst(
      nodes,
      absence,
      (node) => own.leaders(node),
      (node) => own.copies(node),
      (node) => total.leaders(node),
      (node) => total.copies(node),
    );
    const followers = cheapestFirst(
      nodes.filter((node) => node !== leader),
      absence,
      (node) => own.copies(node),
      // A node whose turn to lead is still to come will get a copy then.
      (node) => -own.leaders(node),
      (node) => total.copies(node),
    );
    const holders = [leader!, ...followers.slice(0, copies - 1)];
    own.add(holders);
    total.add(holders);
    return holders;
  });
}
