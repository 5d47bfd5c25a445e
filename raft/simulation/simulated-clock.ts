import { nextTick } from 'node:process';
import type { Clock, Timer } from '../host/environment.js';

interface Event {
  readonly atMs: number;
  callback: (() => void) | undefined;
}

const START_OF_2030_MS = Date.UTC(2030, 0, 1);
const DEFAULT_LIMIT_MS = 120_000;

/** Resolves once every promise callback has run, including those that they queue in turn. */
function drainPromises(): Promise<void> {
  // A tick requested from a promise callback runs only when no such callback is left.
  return new Promise((resolve) => void Promise.resolve(resolve).then(nextTick));
}

/**
 * Time that passes only inside `advance`, `runUntil` and `run`. Callbacks run in order of time,
 * then of scheduling, and all promise callbacks run between two of them. Real I/O is not awaited.
 */
export class SimulatedClock implements Clock {
  /** Latest first, so that the next one is popped. */
  readonly #events: Event[] = [];
  #nowMs = 0;
  #wallOffsetMs = START_OF_2030_MS;

  wallMs(): number {
    return Math.floor(this.#nowMs + this.#wallOffsetMs);
  }

  monotonicMs(): number {
    return this.#nowMs;
  }

  after(delayMs: number, callback: () => void): Timer {
    const event: Event = { atMs: this.#nowMs + Math.max(0, delayMs), callback };
    let [low, high] = [0, this.#events.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.#events[middle]!.atMs > event.atMs) low = middle + 1;
      else high = middle;
    }
    this.#events.splice(low, 0, event);
    return { cancel: () => (event.callback = undefined) };
  }

  soon(callback: () => void): void {
    this.after(0, callback);
  }

  /** Moves the wall clock, either way, and leaves monotonic time alone. */
  jumpWall(deltaMs: number): void {
    this.#wallOffsetMs += deltaMs;
  }

  /** Runs everything that is due within the duration. */
  async advance(durationMs: number): Promise<void> {
    const endMs = this.#nowMs + durationMs;
    do await drainPromises();
    while (this.#runNext(endMs));
    this.#nowMs = endMs;
  }

  /** Runs until the condition holds, and throws if that takes more simulated time than the limit. */
  async runUntil(condition: () => boolean, limitMs = DEFAULT_LIMIT_MS): Promise<void> {
    const endMs = this.#nowMs + limitMs;
    do {
      await drainPromises();
      if (condition()) return;
    } while (this.#runNext(endMs));
    throw new Error(`Still waiting after ${limitMs} simulated ms for: ${condition.toString()}`);
  }

  /** Runs until the promise settles, and gives its outcome. */
  async run<T>(promise: Promise<T>, limitMs = DEFAULT_LIMIT_MS): Promise<T> {
    let promiseSettled = false;
    const settle = () => (promiseSettled = true);
    promise.then(settle, settle);
    await this.runUntil(() => promiseSettled, limitMs);
    return promise;
  }

  #runNext(endMs: number): boolean {
    const event = this.#events.at(-1);
    if (event === undefined || event.atMs > endMs) return false;
    this.#events.pop();
    this.#nowMs = Math.max(this.#nowMs, event.atMs);
    event.callback?.();
    return true;
  }
}
