export interface Timer {
  cancel(): void;
}

/** Time, as a parameter. No layer below the API reads a clock or sets a timer in any other way. */
export interface Clock {
  /** Milliseconds since 1970. It may jump either way, so safety never rests on it. */
  wallMs(): number;
  /** Milliseconds since an arbitrary moment. It never goes back. */
  monotonicMs(): number;
  after(delayMs: number, callback: () => void): Timer;
  /** Runs the callback once the input that is already waiting has been handled. */
  soon(callback: () => void): void;
}

/** Gives numbers in [0, 1). */
export type Random = () => number;

export const systemClock: Clock = {
  wallMs: () => Date.now(),
  monotonicMs: () => performance.now(),
  after(delayMs, callback) {
    const timeout = setTimeout(callback, delayMs);
    return { cancel: () => clearTimeout(timeout) };
  },
  soon(callback) {
    setImmediate(callback);
  },
};

/** Resolves after the delay, or rejects with the signal's reason. */
export function sleep(clock: Clock, delayMs: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const abort = (): void => {
      timer.cancel();
      reject(signal?.reason as Error);
    };
    const timer = clock.after(delayMs, () => {
      signal?.removeEventListener('abort', abort);
      resolve();
    });
    signal?.addEventListener('abort', abort, { once: true });
  });
}
