/** Limits how many snapshots a node sends, or receives, at once. */
export class StreamSlots {
  #free: number;
  readonly #waiting = new Set<() => void>();

  constructor(count: number) {
    this.#free = count;
  }

  tryTake(): boolean {
    if (this.#free === 0) return false;
    this.#free--;
    return true;
  }

  /** Calls back, now or in order of arrival, once a slot has been taken for the caller. */
  take(granted: () => void): void {
    if (this.tryTake()) granted();
    else this.#waiting.add(granted);
  }

  /** Gives up a place in the queue. */
  withdraw(granted: () => void): void {
    this.#waiting.delete(granted);
  }

  release(): void {
    const [next] = this.#waiting;
    if (next === undefined) {
      this.#free++;
    } else {
      this.#waiting.delete(next);
      next();
    }
  }
}
