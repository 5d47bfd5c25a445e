import type { Clock, Timer } from '../../raft/index.js';

/** Node.js's timers overflow after 24 days. Ringing early only makes the owner look again. */
const MAX_DELAY_MS = 3_600_000;
const FIRST_RETRY_MS = 500;
const LAST_RETRY_MS = 10_000;

/** A timer that rings once, at the earliest time that it was asked to. */
export class Alarm {
  readonly #clock: Clock;
  readonly #ring: () => void;
  #timer: Timer | undefined;
  #dueMs = Infinity;
  #backoffMs = FIRST_RETRY_MS;

  constructor(clock: Clock, ring: () => void) {
    this.#clock = clock;
    this.#ring = ring;
  }

  get isSet(): boolean {
    return this.#timer !== undefined;
  }

  within(delayMs: number): void {
    const boundedMs = Math.min(delayMs, MAX_DELAY_MS);
    const dueMs = this.#clock.monotonicMs() + boundedMs;
    if (dueMs >= this.#dueMs) return;
    this.cancel();
    this.#dueMs = dueMs;
    this.#timer = this.#clock.after(boundedMs, () => {
      this.cancel();
      this.#ring();
    });
  }

  /** Waits twice as long as the last time, up to a limit. */
  backOff(): void {
    this.within(this.#backoffMs);
    this.#backoffMs = Math.min(this.#backoffMs * 2, LAST_RETRY_MS);
  }

  resetBackoff(): void {
    this.#backoffMs = FIRST_RETRY_MS;
  }

  cancel(): void {
    this.#timer?.cancel();
    this.#timer = undefined;
    this.#dueMs = Infinity;
  }
}
