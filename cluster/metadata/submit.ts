import type { Clock } from '../../raft/index.js';
import { isSqlError, SqlError } from '../../values/index.js';
import { UNAVAILABLE_AFTER_MS } from '../routing/limits.js';
import type { ShardWriter } from '../routing/shard-writer.js';
import { Patience } from '../waiting.js';
import type { ClusterState } from './cluster-state.js';
import type { MetadataCommand } from './generated/commands.js';
import type { PendingFence } from './generated/state.js';
import type { MetadataGroup } from './metadata-group.js';

export interface SubmitParts {
  readonly metadata: MetadataGroup;
  readonly writer: ShardWriter;
  readonly clock: Clock;
}

/**
 * A dropped partition's fence only lets the writes in flight learn their outcome. It is given up
 * soon, so that a partition can be dropped even if its shards are lost.
 */
const RETIRE_PATIENCE_MS = 5000;

const UNAVAILABLE = ['noMaster', 'shardUnavailable', 'diskFull', 'outcomeUnknown'] as const;

/** Applies a command and finishes its fence. Gives a state that includes both. */
export async function submit(
  parts: SubmitParts,
  command: MetadataCommand,
  signal?: AbortSignal,
): Promise<ClusterState> {
  const { fence } = await parts.metadata.propose(command, signal);
  try {
    const state = await parts.metadata.read(signal);
    if (fence === undefined) return state;
    await finishFence(parts, fence, signal);
    return await parts.metadata.read(signal);
  } catch (error) {
    if (!isSqlError(error, ...UNAVAILABLE)) throw error;
    // The other errors say that nothing was changed, and clients send such statements again.
    const message = 'The change is recorded, and will be finished when the cluster is available';
    throw new SqlError('outcomeUnknown', `${message} (${error.message})`, { cause: error });
  }
}

/** Commits the fence in each of its shards. Any number of nodes may do so at once. */
export async function finishFence(
  { metadata, writer, clock }: SubmitParts,
  { tableId, epoch, effect, shards }: PendingFence,
  signal?: AbortSignal,
): Promise<void> {
  const limitMs = effect === 'retire' ? RETIRE_PATIENCE_MS : UNAVAILABLE_AFTER_MS;
  const kind = effect === 'truncate' ? 'truncate' : 'fence';
  await Promise.all(
    shards.map(async (shard) => {
      try {
        await writer.fence(shard, epoch, kind, { patience: new Patience(clock, limitMs), signal });
      } catch (error) {
        const isDropped = metadata.current.ownerOf(shard) === undefined;
        if (!isDropped || !isSqlError(error, ...UNAVAILABLE)) throw error;
      }
    }),
  );
  await metadata.propose({ kind: 'finishFence', tableId, epoch }, signal);
}
