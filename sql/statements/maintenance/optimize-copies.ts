import type { Cluster, ShardId } from '../../../cluster/index.js';
import type { NodeId } from '../../../raft/index.js';
import { ignoreUnavailability } from '../../catalog/sys/within-time.js';
import { OptimizeReply, OptimizeRequest } from './generated/optimize.js';

const SERVICE = 'sql.optimize';

function noneIfUnavailable(error: unknown): ShardId[] {
  ignoreUnavailability(error);
  return [];
}

/** Lets any node have this one's copies optimized. */
export function serveOptimize({ transport, router, copies }: Cluster): void {
  transport.handle(SERVICE, async (bytes, { signal }) => {
    const { shards, step, ...options } = OptimizeRequest.decode(bytes);
    const catchUp = async (shard: ShardId) => (await router.readLocal(shard, signal)).release();
    async function optimizeCopy(shard: ShardId): Promise<ShardId[]> {
      await catchUp(shard);
      const copy = copies.get(shard);
      if (!copy) return [];
      if (step === 'merge') {
        await copy.optimize(options);
      } else {
        await copy.checkpoint();
        // The heartbeats of a read tell the leader how far this copy is now durable.
        await catchUp(shard);
      }
      return [shard];
    }
    const done = await Promise.all(
      shards.map((shard) => optimizeCopy(shard).catch(noneIfUnavailable)),
    );
    return OptimizeReply.encode({ shards: done.flat() });
  });
}

/** Gives the shards whose copy on the node was available, and took the step. */
export function optimizeCopies(
  { transport }: Cluster,
  node: NodeId,
  request: OptimizeRequest,
  signal: AbortSignal,
): Promise<readonly ShardId[]> {
  return transport
    .call(node, SERVICE, OptimizeRequest.encode(request), signal)
    .then((reply) => OptimizeReply.decode(reply).shards, noneIfUnavailable);
}
