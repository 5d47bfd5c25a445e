import type { ClusterState } from '../cluster-state.js';
import type { JoinNode } from '../generated/commands.js';
import type { Change } from './change.js';

/** A namesake is the same machine before its data was wiped. Its copies are then moved. */
export function joinNode(state: ClusterState, { node }: JoinNode): Change {
  if ((state.nodes.get(node.id)?.boot ?? 0) > node.boot) return { state };
  const others = [...state.nodes].filter(([id, { name }]) => id === node.id || name !== node.name);
  return { state: state.with({ nodes: new Map(others).set(node.id, node) }) };
}
