import { describeShard, type ShardId, shardsByHolder } from '../../../cluster/index.js';
import type { NodeId } from '../../../raft/index.js';
import { setting, settingKinds, SqlError } from '../../../values/index.js';
import { requireAccess } from '../../catalog/table-access.js';
import type * as syntax from '../../parser/index.js';
import { namedPartitions } from '../named-partitions.js';
import { readOptions } from '../options.js';
import { counted, type Execution, type Handler } from '../statement.js';
import type { OptimizeRequest } from './generated/optimize.js';
import { optimizeCopies } from './optimize-copies.js';

const { boolean, integer, optional } = settingKinds;

const OPTIONS = {
  maxSegments: setting(
    'max_num_segments',
    optional(integer(1)),
    undefined,
    'The most segments that each copy may keep. By default, the merge policy decides.',
  ),
  onlyExpungeDeletes: setting(
    'only_expunge_deletes',
    boolean,
    false,
    'Whether to rewrite only the segments that have deleted rows to drop.',
  ),
  flush: setting('flush', boolean, true, 'Whether to trim the log afterwards.'),
};

/**
 * A merge drops only what no copy's lease retains. So all copies first make their deletes durable,
 * then the leaders move the leases, and only then does any copy merge.
 */
const STEPS = ['checkpoint', 'checkpoint', 'merge'] as const;

/** Flushes and merges every copy, and counts the tables and partitions. */
export const optimize: Handler<syntax.Maintenance & { kind: 'optimize' }> = {
  command: 'OPTIMIZE',
  prepare({ tables, options }, analysis) {
    const targets = tables.map(({ name, partition }) => {
      const table = analysis.catalog.table(name, analysis.searchPath, 'OPTIMIZE');
      requireAccess(table, 'alter');
      return namedPartitions(table, partition, analysis);
    });
    const optionsOf = readOptions(OPTIONS, options, analysis);
    return {
      async run(execution) {
        const chosen = optionsOf(execution.environment);
        if (chosen.onlyExpungeDeletes && chosen.maxSegments !== undefined) {
          throw new SqlError(
            'invalidSetting',
            'The options "max_num_segments" and "only_expunge_deletes" exclude each other',
          );
        }
        const partitions = new Set(targets.flatMap((target) => target(execution.environment)));
        const shards = [...partitions].flatMap((partition) => partition.shards);
        await optimizeShards({ ...chosen, shards }, execution);
        return counted(partitions.size);
      },
    };
  },
};

async function optimizeShards(
  request: Omit<OptimizeRequest, 'step'>,
  { services: { cluster }, state, signal, notice }: Execution,
): Promise<void> {
  const holders = shardsByHolder(request.shards.map((shard) => state.placements.get(shard)!));
  const available = new Map<NodeId, readonly ShardId[]>(holders);
  for (const step of STEPS) {
    await Promise.all(
      Array.from(available, async ([node, shards]) => {
        available.set(
          node,
          await optimizeCopies(cluster, node, { ...request, step, shards }, signal),
        );
      }),
    );
  }
  for (const [node, shards] of holders) {
    const skipped = shards.length - available.get(node)!.length;
    const name = state.nodes.get(node)?.name ?? node;
    if (skipped > 0) notice(`Unavailable copies on node ${name} were not optimized: ${skipped}`);
  }
  const done = new Set([...available.values()].flat());
  const missed = request.shards.find((shard) => !done.has(shard));
  if (missed === undefined) return;
  const message = `Cannot optimize ${describeShard(state, missed)}: none of its copies is available`;
  throw new SqlError('shardUnavailable', message);
}
