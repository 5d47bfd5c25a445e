import type { Clock } from '../../../raft/index.js';

const SLICE_MS = 4;

/** Lets a long computation share its thread, and notice that it was cancelled. */
export class Pacer {
  readonly #clock: Clock;
  readonly #signal: AbortSignal;
  #sliceEndMs: number;

  constructor(clock: Clock, signal: AbortSignal) {
    this.#clock = clock;
    this.#signal = signal;
    this.#sliceEndMs = clock.monotonicMs() + SLICE_MS;
  }

  /** Use as `if (pacer.due) await pacer.pause()`, which costs no promise in between. */
  get due(): boolean {
    return this.#clock.monotonicMs() >= this.#sliceEndMs || this.#signal.aborted;
  }

  async pause(): Promise<void> {
    await new Promise<void>((resume) => this.#clock.soon(resume));
    this.#signal.throwIfAborted();
    this.#sliceEndMs = this.#clock.monotonicMs() + SLICE_MS;
  }
}

/** For a source that never pauses by itself, such as a spill file. */
export async function* paced<Item>(
  items: AsyncIterable<Item> | Iterable<Item>,
  pacer: Pacer,
): AsyncIterable<Item> {
  for await (const item of items) {
    yield item;
    if (pacer.due) await pacer.pause();
  }
}
