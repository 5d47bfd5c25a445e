import { RaftError } from '../../../raft/index.js';
import { SqlError } from '../../../values/index.js';

/** Errors lose their `code` when they cross a thread or the network, but keep it in their text. */
export function isDiskError(error: unknown): boolean {
  return (
    error instanceof Error && (/\b(EIO|ENOSPC)\b/.test(error.message) || isDiskError(error.cause))
  );
}

/** Whether faults alone can cause the error, as opposed to a mistake in the code. */
export function isForeseen(error: unknown): boolean {
  if (error instanceof SqlError && error.kind !== 'internal') return true;
  return error instanceof RaftError || isDiskError(error);
}

export function describeError(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const cause = error.cause === undefined ? '' : `\nCaused by ${describeError(error.cause)}`;
  return `${error.stack ?? error.message}${cause}`;
}
