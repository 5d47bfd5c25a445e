// What a running cluster says of itself.
import { eventually } from './eventually.js';
import type { LocalNode } from './local-node.js';

export function masterOf(nodes: readonly LocalNode[]): Promise<LocalNode> {
  return namedBy(nodes, 'the cluster has a master', 'SELECT name FROM sys.nodes WHERE is_master');
}

/** The node that leads the table's first shard. */
export function leaderOf(nodes: readonly LocalNode[], table: string): Promise<LocalNode> {
  const query = `SELECT node['name'] FROM sys.shards WHERE table_name = $1 AND id = 0 AND "primary"`;
  return namedBy(nodes, `${table} has a leader`, query, [table]);
}

function namedBy(
  nodes: readonly LocalNode[],
  what: string,
  query: string,
  args?: readonly unknown[],
): Promise<LocalNode> {
  return eventually(what, async (signal) => {
    const { rows } = await nodes[0]!.sql(query, args, signal);
    return nodes.find(({ name }) => name === rows[0]?.[0]);
  });
}

/** Waits until every node sees all the others, and every copy of every shard is in service. */
export async function untilWhole(nodes: readonly LocalNode[]): Promise<void> {
  for (const node of nodes) await node.ready(nodes.length);
  await untilNone(
    nodes[0]!,
    'all shard copies are in service',
    `SELECT table_name, id, node['name'], state, routing_state FROM sys.shards
      WHERE routing_state <> 'STARTED'`,
  );
}

/** Waits until the copies of each shard have applied the same operations, with the same result. */
export function untilCopiesAgree(node: LocalNode): Promise<void> {
  return untilNone(
    node,
    'the copies of all shards agree',
    `SELECT table_name, partition_ident, id FROM sys.shards GROUP BY 1, 2, 3
      HAVING min(num_docs) <> max(num_docs)
        OR min(seq_no_stats['max_seq_no']) <> max(seq_no_stats['max_seq_no'])`,
  );
}

async function untilNone(node: LocalNode, what: string, query: string): Promise<void> {
  await eventually(what, async (signal) => {
    const { rows } = await node.sql(query, [], signal);
    if (rows.length > 0) throw new Error(`These are left: ${JSON.stringify(rows.slice(0, 10))}`);
    return true;
  });
}
