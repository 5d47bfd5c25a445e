import { type Clock, sleep } from '../../raft/index.js';

/** Spaces out the bytes of all who share it. */
export class Throttle {
  /** 0 for no limit. */
  bytesPerSecond: number;
  readonly #clock: Clock;
  #freeAtMs = 0;

  constructor(clock: Clock, bytesPerSecond: number) {
    this.#clock = clock;
    this.bytesPerSecond = bytesPerSecond;
  }

  /** Resolves once the bytes taken earlier have had their time. */
  async take(bytes: number, signal: AbortSignal): Promise<void> {
    if (this.bytesPerSecond <= 0) return;
    const nowMs = this.#clock.monotonicMs();
    const waitMs = Math.max(0, this.#freeAtMs - nowMs);
    this.#freeAtMs = nowMs + waitMs + (bytes * 1000) / this.bytesPerSecond;
    if (waitMs > 0) await sleep(this.#clock, waitMs, signal);
  }
}
