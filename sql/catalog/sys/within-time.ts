import type { Clock } from '../../../raft/index.js';
import { isSqlError, SqlError } from '../../../values/index.js';
import { linkedAbort } from '../../linked-abort.js';

const TOO_LATE = new SqlError('nodeUnavailable', 'There was no answer in time');

/** For a `catch`. */
export function ignoreUnavailability(error: unknown): undefined {
  if (isSqlError(error, 'noMaster', 'nodeUnavailable', 'shardUnavailable', 'shuttingDown')) return;
  throw error;
}

/**
 * The result of the work, or undefined if what it needs is unavailable or does not answer in time.
 * Work that is slow but getting on can call `extend`, which starts the time anew.
 */
export async function withinTime<Result>(
  limitMs: number,
  { clock, signal }: { readonly clock: Clock; readonly signal: AbortSignal },
  work: (signal: AbortSignal, extend: () => void) => Promise<Result>,
): Promise<Result | undefined> {
  const link = linkedAbort(signal);
  const startTimer = () => clock.after(limitMs, () => link.abort(TOO_LATE));
  let timer = startTimer();
  const extend = (): void => {
    timer.cancel();
    timer = startTimer();
  };
  try {
    return await work(link.signal, extend);
  } catch (error) {
    signal.throwIfAborted();
    ignoreUnavailability(error);
    return undefined;
  } finally {
    timer.cancel();
    link.release();
  }
}
