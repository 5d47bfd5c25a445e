import type { NodeId } from '../../raft/index.js';

export interface CallContext {
  readonly from: NodeId;
  /** Aborts when the caller cancels, stops reading, or is lost. */
  readonly signal: AbortSignal;
}

/**
 * Gives one reply, or a stream of chunks, which is pulled only as fast as the caller reads. Neither
 * side may change bytes that it has handed over. What it throws reaches the caller as a `SqlError`.
 */
export type Handler = (
  request: Uint8Array,
  context: CallContext,
) => Promise<Uint8Array> | AsyncIterable<Uint8Array>;

/**
 * Calls to named services on any node, this one included. A call fails with `nodeUnavailable` if
 * the node is not connected, is lost or falls silent, or does not offer the service yet; and with
 * the signal's reason if that aborts.
 */
export interface Transport {
  readonly localNode: NodeId;
  handle(service: string, handler: Handler): void;
  /** The handler's one reply. */
  call(
    node: NodeId,
    service: string,
    request: Uint8Array,
    signal?: AbortSignal,
  ): Promise<Uint8Array>;
  /** The request is sent when the iteration starts. Leaving the iteration cancels the handler. */
  stream(
    node: NodeId,
    service: string,
    request: Uint8Array,
    signal?: AbortSignal,
  ): AsyncIterable<Uint8Array>;
  /** Whether the node is this one, or is connected and has been heard from lately. */
  isAlive(node: NodeId): boolean;
  /** Calls the listener when `isAlive` changes for a node. Returns the way to stop that. */
  onAliveChange(listener: (node: NodeId, alive: boolean) => void): () => void;
}
