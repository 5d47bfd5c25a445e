/** The share of the capacity that values seen only once cannot take from those that are reused. */
const PROTECTED_SHARE = 0.8;
/** The heap that a cached value takes beyond its data. */
const OVERHEAD_BYTES = 256;

/** A place for one value. Its owner keeps it, so a hit needs no key and no hash table. */
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- it types get and put
export class CacheSlot<Content> {
  content: Content | undefined;
  bytes = 0;
  /** The cache's count of uses at this slot's last one. It outlives an eviction. */
  lastUse = 0;
  queue: Queue | undefined;
  older: CacheSlot<unknown> = this;
  newer: CacheSlot<unknown> = this;
}

/** Slots in the order of their last use, as a ring through a slot that stays empty. */
class Queue {
  readonly #ends = new CacheSlot<unknown>();
  bytes = 0;

  get oldest(): CacheSlot<unknown> {
    return this.#ends.newer;
  }

  add(slot: CacheSlot<unknown>): void {
    slot.older = this.#ends.older;
    slot.newer = this.#ends;
    slot.older.newer = this.#ends.older = slot;
    slot.queue = this;
    this.bytes += slot.bytes;
  }

  remove(slot: CacheSlot<unknown>): void {
    slot.older.newer = slot.newer;
    slot.newer.older = slot.older;
    slot.older = slot.newer = slot;
    slot.queue = undefined;
    this.bytes -= slot.bytes;
  }
}

/**
 * One thread's decoded blocks, pages and index directories, bounded by bytes.
 *
 * A value starts on probation, and evictions come from there. It becomes protected when it is used
 * twice within the time that the stalest protected value has lain unused. So one large scan evicts
 * nothing that is reused, and a repeated scan of more than fits keeps a part of itself cached.
 */
export class BlockCache {
  readonly capacityBytes: number;
  readonly #probation = new Queue();
  readonly #protected = new Queue();
  #uses = 0;

  constructor(capacityBytes: number) {
    this.capacityBytes = capacityBytes;
  }

  get usedBytes(): number {
    return this.#probation.bytes + this.#protected.bytes;
  }

  get<Content>(slot: CacheSlot<Content>): Content | undefined {
    if (slot.queue !== undefined) this.#use(slot);
    return slot.content;
  }

  /** Gives the content back. One that is larger than the cache is not kept. */
  put<Content>(slot: CacheSlot<Content>, content: Content, bytes: number): Content {
    this.drop(slot);
    if (bytes + OVERHEAD_BYTES > this.capacityBytes) return content;
    slot.content = content;
    slot.bytes = bytes + OVERHEAD_BYTES;
    this.#use(slot);
    while (this.usedBytes > this.capacityBytes) this.drop(this.#probation.oldest);
    return content;
  }

  drop(slot: CacheSlot<unknown>): void {
    slot.queue?.remove(slot);
    slot.content = undefined;
  }

  #use(slot: CacheSlot<unknown>): void {
    const limit = this.capacityBytes * PROTECTED_SHARE;
    const wasProtected = slot.queue === this.#protected;
    const hasRoom = this.#protected.bytes + slot.bytes <= limit;
    const isProtected =
      wasProtected ||
      (slot.lastUse > 0 && (hasRoom || slot.lastUse > this.#protected.oldest.lastUse));
    slot.queue?.remove(slot);
    slot.lastUse = ++this.#uses;
    (isProtected ? this.#protected : this.#probation).add(slot);
    while (this.#protected.bytes > limit) {
      const stalest = this.#protected.oldest;
      this.#protected.remove(stalest);
      this.#probation.add(stalest);
    }
  }
}
