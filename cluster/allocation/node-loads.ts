import { type NodeId, nodeOfMember } from '../../raft/index.js';
import type { Placement } from '../metadata/generated/state.js';

/** How many copies, and how many preferred leaders, each node has. */
export class NodeLoads {
  readonly #copies = new Map<NodeId, number>();
  readonly #leaders = new Map<NodeId, number>();

  static of(placements: Iterable<Placement>): NodeLoads {
    const loads = new NodeLoads();
    for (const { members } of placements) loads.add(members.map(nodeOfMember));
    return loads;
  }

  copies(node: NodeId): number {
    return this.#copies.get(node) ?? 0;
  }

  leaders(node: NodeId): number {
    return this.#leaders.get(node) ?? 0;
  }

  /** Counts one shard's nodes, whose first is its preferred leader. */
  add(nodes: readonly NodeId[], change = 1): void {
    for (const node of nodes) this.#copies.set(node, this.copies(node) + change);
    for (const node of nodes.slice(0, 1)) this.#leaders.set(node, this.leaders(node) + change);
  }

  remove(nodes: readonly NodeId[]): void {
    this.add(nodes, -1);
  }
}

/** The nodes in ascending order of the first cost, then of the next. Ties keep their order. */
export function cheapestFirst(
  nodes: readonly NodeId[],
  ...costs: ((node: NodeId) => number)[]
): NodeId[] {
  return nodes.toSorted((left, right) => {
    for (const cost of costs) {
      const difference = cost(left) - cost(right);
      if (difference !== 0) return difference;
    }
    return 0;
  });
}
