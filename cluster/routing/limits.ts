/** The largest encoded command that a shard or the metadata group is sent. */
export const MAX_COMMAND_BYTES = 64 * 2 ** 20;

/** How long a write or a read of the metadata waits for a majority. */
export const UNAVAILABLE_AFTER_MS = 30_000;
