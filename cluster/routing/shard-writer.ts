import type { Clock } from '../../raft/index.js';
import { Outcome, type ShardCommand } from '../../shard/index.js';
import { SqlError } from '../../values/index.js';
import type { LocalCopies, Metadata, WriteOutcome } from '../cluster-interface.js';
import type { ShardId } from '../metadata/cluster-state.js';
import type { NodeRecord } from '../metadata/generated/state.js';
import type { Transport } from '../transport/transport-interface.js';
import { Patience } from '../waiting.js';
import { Courier, type DeliveryFailure } from './courier.js';
import { describeShard } from './describe-shard.js';
import { ShardProposal } from './generated/messages.js';
import type { LeaderDirectory } from './leader-directory.js';
import { checkCommandSize, UNAVAILABLE_AFTER_MS } from './limits.js';
import { Serials } from './serials.js';
import { WriteBudget } from './write-budget.js';

export interface ShardWriterOptions {
  readonly node: NodeRecord;
  readonly metadata: Pick<Metadata, 'current'>;
  readonly copies: Pick<LocalCopies, 'get'>;
  readonly transport: Transport;
  readonly leaders: LeaderDirectory;
  readonly clock: Clock;
  readonly stopping: AbortSignal;
}

/** What one call of `write` or `fence` waits under. */
interface Wait {
  readonly patience: Patience;
  readonly signal: AbortSignal | undefined;
}

const IN_FLIGHT = { totalBytes: 128 * 2 ** 20, shardBytes: 16 * 2 ** 20 };

/** What a proposal costs beside its batch. */
const OVERHEAD_BYTES = 1024;

const FENCED: WriteOutcome = { kind: 'fenced' };

/** Sends this node's commands to shards, each exactly once. */
export class ShardWriter {
  readonly #options: ShardWriterOptions;
  readonly #courier: Courier<ShardProposal, Outcome>;
  readonly #serials = new Serials();
  readonly #budget = new WriteBudget(IN_FLIGHT);

  constructor(options: ShardWriterOptions) {
    this.#options = options;
    this.#courier = new Courier({
      ...options,
      service: 'shard.propose',
      requestCodec: ShardProposal,
      resultCodec: Outcome,
      propose: ({ shard, proposal }) => options.copies.get(shard)?.propose(proposal),
    });
  }

  async write(
    shard: ShardId,
    epoch: number,
    command: ShardCommand,
    signal?: AbortSignal,
  ): Promise<WriteOutcome> {
    const batchBytes = command.kind === 'write' ? command.batch.length : 0;
    checkCommandSize(batchBytes);
    // This is also what fences a shard that was made after the fence was raised.
    const minEpoch = this.#options.metadata.current.placements.get(shard)?.minEpoch ?? 0;
    if (epoch < minEpoch || this.#isGone(shard)) return FENCED;
    const wait = { patience: new Patience(this.#options.clock, UNAVAILABLE_AFTER_MS), signal };
    const bytes = batchBytes + OVERHEAD_BYTES;
    const budget = this.#budget;
    if (
      !budget.tryTake(shard, bytes) &&
      !(await budget.take(shard, bytes, wait.patience, signal))
    ) {
      throw this.#errorFor(shard, 'noLeader');
    }
    try {
      return await this.#sendAfterTruncates(shard, epoch, command, wait);
    } finally {
      budget.release(shard, bytes);
    }
  }

  /** Unlike a write, it is sent even if a later fence has been raised. */
  async fence(
    shard: ShardId,
    epoch: number,
    kind: 'fence' | 'truncate',
    wait: Wait,
  ): Promise<void> {
    await this.#sendAfterTruncates(shard, epoch, { kind }, wait);
  }

  /**
   * A command that overtook an unfinished TRUNCATE would either be emptied out by it or, if it is
   * a fence, shut it out. So the TRUNCATE goes first; only its first arrival has an effect.
   */
  async #sendAfterTruncates(
    shard: ShardId,
    epoch: number,
    command: ShardCommand,
    wait: Wait,
  ): Promise<WriteOutcome> {
    const lastEpoch = command.kind === 'write' ? epoch : epoch - 1;
    for (const fence of this.#options.metadata.current.fences) {
      if (fence.effect !== 'truncate' || fence.epoch > lastEpoch) continue;
      if (!fence.shards.includes(shard)) continue;
      const sent = await this.#send(shard, fence.epoch, { kind: 'truncate' }, wait);
      if (typeof sent !== 'string' || this.#isGone(shard)) continue;
      throw this.#errorFor(shard, sent === 'diskFull' ? sent : 'noLeader');
    }
    const sent = await this.#send(shard, epoch, command, wait);
    if (sent === 'gone') return FENCED;
    if (typeof sent === 'string') throw this.#errorFor(shard, sent);
    if (sent.result.kind === 'stale') throw this.#errorFor(shard, 'outcomeUnknown');
    return sent.result;
  }

  #send(shard: ShardId, epoch: number, command: ShardCommand, { patience, signal }: Wait) {
    const { id: sender, boot } = this.#options.node;
    return this.#serials.with(shard, ({ serial, lowWaterMark }) => {
      const request = { shard, proposal: { sender, boot, serial, lowWaterMark, epoch, command } };
      const isGone = (): boolean => this.#isGone(shard);
      return this.#courier.deliver({ group: shard, request, patience, signal, isGone });
    });
  }

  #isGone(shard: ShardId): boolean {
    const { placements, lastShardId } = this.#options.metadata.current;
    return shard <= lastShardId && !placements.has(shard);
  }

  #errorFor(shard: ShardId, failure: Exclude<DeliveryFailure, 'gone'>): SqlError {
    const name = describeShard(this.#options.metadata.current, shard);
    switch (failure) {
      case 'noLeader':
        return new SqlError(
          'shardUnavailable',
          `Nothing was written to ${name}: a majority of its copies could not take the write`,
        );
      case 'diskFull':
        return new SqlError(
          'diskFull',
          `Nothing was written to ${name}: its leader's disk is full`,
        );
      case 'outcomeUnknown':
        return new SqlError(
          'outcomeUnknown',
          `A write to ${name} was sent but not confirmed. It may or may not take effect`,
        );
    }
  }
}
