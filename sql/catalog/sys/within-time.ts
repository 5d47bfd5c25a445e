import type { Clock } from '../../../raft/index.js';
import { isSqlError, SqlError } from '../../../values/index.js';
import { linkedAbort } from '../../linked-abort.js';

const TOO_LATE = new SqlError('nodeUnavailable', 'There was no answer in time');

export function isUnavailability(error: unknown): boolean {
  return isSqlError(error, 'noMaster', 'nodeUnavailable', 'shardUnavailable', 'shuttingDown');
}

/** The result of the work, or undefined if what it needs is unavailable or does not answer in time. */
export async function withinTime<Result>(
  limitMs: number,
  { clock, signal }: { readonly clock: Clock; readonly signal: AbortSignal },
  work: (signal: AbortSignal) => Promise<Result>,
): Promise<Result | undefined> {
  const link = linkedAbort(signal);
  const timer = clock.after(limitMs, () => link.abort(TOO_LATE));
  try {
    return await work(link.signal);
  } catch (error) {
    signal.throwIfAborted();
    if (!isUnavailability(error)) throw error;
    return undefined;
  } finally {
    timer.cancel();
    link.release();
  }
}
