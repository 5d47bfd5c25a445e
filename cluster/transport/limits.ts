const MEGABYTE = 2 ** 20;

/** The period of pings, of checks for silence, and of attempts to connect again. */
export const TICK_MS = 250;

/** Counted in ticks and not in time, so that a pause of this process condemns no peer. */
export const SILENT_TICKS = 8;

export const MAX_HANDSHAKE_FRAME_BYTES = MEGABYTE / 16;
export const MAX_BODY_BYTES = 128 * MEGABYTE;
export const MAX_FRAME_BYTES = MAX_BODY_BYTES + MEGABYTE;

/** With more than this waiting for a peer, Raft's packets are dropped and new calls are refused. */
export const RAFT_QUEUE_BYTES = 64 * MEGABYTE;
export const CALL_QUEUE_BYTES = 256 * MEGABYTE;

/** A peer that lets this much pile up is not reading, and loses its connection. */
export const MAX_QUEUE_BYTES = 512 * MEGABYTE;

/** How far a stream's handler may be ahead of its reader. */
export const STREAM_WINDOW_BYTES = MEGABYTE;

/** What a chunk takes of the window. Even an empty one occupies memory. */
export function costOf(chunk: Uint8Array): number {
  return chunk.length + 128;
}
