import type { Clock, Timer } from '../host/environment.js';

/** One simulated process's clock, whose callbacks freeze and die with it. */
export class ProcessClock implements Clock {
  /** How far its wall clock is ahead of the one below. */
  wallOffsetMs = 0;
  readonly #clock: Clock;
  #killed = false;
  #backlog: (() => void)[] | undefined;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  wallMs(): number {
    return this.#clock.wallMs() + this.wallOffsetMs;
  }

  monotonicMs(): number {
    return this.#clock.monotonicMs();
  }

  after(delayMs: number, callback: () => void): Timer {
    let cancelled = false;
    const run = (): void => {
      if (cancelled || this.#killed) return;
      if (this.#backlog) this.#backlog.push(run);
      else callback();
    };
    const timer = this.#clock.after(delayMs, run);
    return {
      cancel() {
        cancelled = true;
        timer.cancel();
      },
    };
  }

  soon(callback: () => void): void {
    this.after(0, callback);
  }

  kill(): void {
    this.#killed = true;
  }

  freeze(): void {
    this.#backlog ??= [];
  }

  thaw(): void {
    for (const run of this.#backlog ?? []) this.#clock.soon(run);
    this.#backlog = undefined;
  }
}
