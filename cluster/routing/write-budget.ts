import type { ShardId } from '../metadata/cluster-state.js';
import { INTERRUPTED, type Patience, race } from '../waiting.js';

interface Claim {
  readonly shard: ShardId;
  readonly bytes: number;
  readonly grant: () => void;
}

/**
 * Bounds the bytes of the writes in flight. Each shard has a smaller bound of its own, so that one
 * which is unavailable does not hold up the others. A write that starts under a bound may pass it.
 */
export class WriteBudget {
  readonly #totalLimit: number;
  readonly #shardLimit: number;
  readonly #usedByShard = new Map<ShardId, number>();
  readonly #waiting = new Set<Claim>();
  #used = 0;

  constructor(limits: { readonly totalBytes: number; readonly shardBytes: number }) {
    this.#totalLimit = limits.totalBytes;
    this.#shardLimit = limits.shardBytes;
  }

  /** Takes the bytes if there is room now. */
  tryTake(shard: ShardId, bytes: number): boolean {
    const usedByShard = this.#usedByShard.get(shard) ?? 0;
    if (this.#used >= this.#totalLimit || usedByShard >= this.#shardLimit) return false;
    this.#used += bytes;
    this.#usedByShard.set(shard, usedByShard + bytes);
    return true;
  }

  /** Waits for room after `tryTake` found none. False if patience runs out. */
  async take(
    shard: ShardId,
    bytes: number,
    patience: Patience,
    signal: AbortSignal | undefined,
  ): Promise<boolean> {
    let claim!: Claim;
    const granted = new Promise<void>((grant) =>
      this.#waiting.add((claim = { shard, bytes, grant })),
    );
    let taken = false;
    try {
      taken = (await race(granted, signal, patience.end)) !== INTERRUPTED;
      return taken;
    } finally {
      // It may have been granted in the very turn in which the wait ended.
      if (!taken && !this.#waiting.delete(claim)) this.release(shard, bytes);
    }
  }

  release(shard: ShardId, bytes: number): void {
    this.#used -= bytes;
    const usedByShard = this.#usedByShard.get(shard)! - bytes;
    if (usedByShard > 0) this.#usedByShard.set(shard, usedByShard);
    else this.#usedByShard.delete(shard);
    for (const claim of this.#waiting) {
      if (this.#used >= this.#totalLimit) return;
      if (!this.tryTake(claim.shard, claim.bytes)) continue;
      this.#waiting.delete(claim);
      claim.grant();
    }
  }
}
