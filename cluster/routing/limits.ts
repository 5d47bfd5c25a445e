import { SqlError } from '../../values/index.js';

/** The largest batch that a shard is sent, and the largest command for the metadata group. */
export const MAX_COMMAND_BYTES = 64 * 2 ** 20;

/** How long anything waits for a majority. It leaves time to answer within 30 s. */
export const UNAVAILABLE_AFTER_MS = 29_000;

export function checkCommandSize(bytes: number): void {
  if (bytes <= MAX_COMMAND_BYTES) return;
  const message = `A single write of ${bytes} bytes is past the limit of ${MAX_COMMAND_BYTES}`;
  throw new SqlError('limitExceeded', message);
}
