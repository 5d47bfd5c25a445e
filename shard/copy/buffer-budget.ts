/** Past the limit, flushes start until the buffers that are left make up this share of it. */
const TARGET_SHARE = 0.75;

export interface BufferOwner {
  readonly isFlushing: boolean;
  flushSoon(): void;
  /** The node's buffers have shrunk, so writers that waited may go on. */
  wake(): void;
}

/** Bounds the sum of a node's write buffers. */
export class BufferBudget {
  limitBytes: number;
  readonly #bytes = new Map<BufferOwner, number>();
  #totalBytes = 0;

  constructor(limitBytes: number) {
    this.limitBytes = limitBytes;
  }

  update(owner: BufferOwner, bytes: number): void {
    const growth = bytes - (this.#bytes.get(owner) ?? 0);
    const wasExhausted = this.#isExhausted;
    this.#totalBytes += growth;
    if (bytes > 0) this.#bytes.set(owner, bytes);
    else this.#bytes.delete(owner);
    if (this.#totalBytes > this.limitBytes) this.#flushLargest();
    if (growth < 0 && wasExhausted) for (const each of [...this.#bytes.keys()]) each.wake();
  }

  /** Shards with less than their share go on, so one that is flooded does not stop the rest. */
  mustWait(owner: BufferOwner): boolean {
    return this.#isExhausted && (this.#bytes.get(owner) ?? 0) * this.#bytes.size >= this.limitBytes;
  }

  get #isExhausted(): boolean {
    return this.#totalBytes > 2 * this.limitBytes;
  }

  #flushLargest(): void {
    const idle = [...this.#bytes].filter(([owner]) => !owner.isFlushing);
    let idleBytes = idle.reduce((sum, [, bytes]) => sum + bytes, 0);
    if (idleBytes <= this.limitBytes * TARGET_SHARE) return;
    for (const [owner, bytes] of idle.sort((first, second) => second[1] - first[1])) {
      owner.flushSoon();
      idleBytes -= bytes;
      if (idleBytes <= this.limitBytes * TARGET_SHARE) return;
    }
  }
}
