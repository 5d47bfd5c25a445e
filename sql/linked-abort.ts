import { setMaxListeners } from 'node:events';
import { SqlError } from '../values/index.js';

const NO_LONGER_NEEDED = new SqlError('cancelled', 'The rest of the result is not needed');

export interface LinkedAbort {
  readonly signal: AbortSignal;
  readonly abort: (reason?: SqlError) => void;
  /** Stops following the parent, which may live much longer. */
  readonly release: () => void;
}

/** A signal that aborts with its parent, or by itself. */
export function linkedAbort(parent: AbortSignal): LinkedAbort {
  const controller = new AbortController();
  const follow = (): void => controller.abort(parent.reason);
  // Every shard that a statement waits on listens.
  setMaxListeners(0, controller.signal);
  if (parent.aborted) follow();
  parent.addEventListener('abort', follow);
  return {
    signal: controller.signal,
    abort: (reason = NO_LONGER_NEEDED) => controller.abort(reason),
    release: () => parent.removeEventListener('abort', follow),
  };
}
