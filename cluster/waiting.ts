import type { Clock } from '../raft/index.js';

export type Unsubscribe = () => void;

export class Listeners<Details extends unknown[] = []> {
  readonly #listeners = new Set<(...details: Details) => void>();

  add(listener: (...details: Details) => void): Unsubscribe {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  notify(...details: Details): void {
    for (const listener of [...this.#listeners]) listener(...details);
  }
}

const abortListeners = new WeakMap<AbortSignal, Listeners<[Error]>>();

/** One statement's signal may have thousands of waits, for which an `EventTarget` is not made. */
export function onAbort(signal: AbortSignal, listener: (reason: Error) => void): Unsubscribe {
  let listeners = abortListeners.get(signal);
  if (listeners === undefined) {
    const created = new Listeners<[Error]>();
    signal.addEventListener('abort', () => created.notify(signal.reason as Error), { once: true });
    abortListeners.set(signal, (listeners = created));
  }
  return listeners.add(listener);
}

/** Something that may end a wait early, by calling `interrupt` in a later turn. */
export type Interruption = (interrupt: () => void) => Unsubscribe;

export const INTERRUPTED = Symbol('interrupted');

export function timeout(clock: Clock, delayMs: number): Interruption {
  return (interrupt) => {
    const timer = clock.after(delayMs, interrupt);
    return () => timer.cancel();
  };
}

/** The outcome of the work, unless the signal or an interruption comes first. The work goes on. */
export function race<Result>(
  work: Promise<Result> | undefined,
  signal: AbortSignal | undefined,
  ...interruptions: Interruption[]
): Promise<Result | typeof INTERRUPTED> {
  return new Promise((resolve, reject) => {
    const ending =
      <Value>(settle: (value: Value) => void) =>
      (value: Value) => {
        for (const unsubscribe of subscriptions.splice(0)) unsubscribe();
        settle(value);
      };
    const [finish, fail] = [ending(resolve), ending(reject)];
    const subscriptions = interruptions.map((each) => each(() => finish(INTERRUPTED)));
    work?.then(finish, fail);
    if (signal?.aborted) fail(signal.reason);
    else if (signal) subscriptions.push(onAbort(signal, fail));
  });
}

const LONGEST_PAUSE_MS = 50;

/** A limit on the time for some attempts, with growing pauses between them. */
export class Patience {
  readonly #clock: Clock;
  readonly #endMs: number;
  #pauseMs = 1;

  constructor(clock: Clock, limitMs: number) {
    this.#clock = clock;
    this.#endMs = clock.monotonicMs() + limitMs;
  }

  get #remainingMs(): number {
    return this.#endMs - this.#clock.monotonicMs();
  }

  /** Interrupts a wait when the time is up. */
  get end(): Interruption {
    return timeout(this.#clock, Math.max(0, this.#remainingMs));
  }

  /** Waits for the next attempt, and tells whether there is time for one. */
  async pause(signal?: AbortSignal): Promise<boolean> {
    if (this.#remainingMs <= this.#pauseMs) return false;
    await race(undefined, signal, timeout(this.#clock, this.#pauseMs));
    this.#pauseMs = Math.min(2 * this.#pauseMs, LONGEST_PAUSE_MS);
    return true;
  }
}

/** Calls the action at intervals until the signal aborts. */
export function repeat(
  clock: Clock,
  everyMs: number,
  until: AbortSignal,
  action: () => void,
): void {
  const run = (): void => {
    timer = clock.after(everyMs, run);
    action();
  };
  if (until.aborted) return;
  let timer = clock.after(everyMs, run);
  onAbort(until, () => timer.cancel());
}
