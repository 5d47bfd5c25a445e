import type { Address } from './address.js';

/** The network, as a parameter: connections that carry whole frames, reliably and in order. */
export interface Network {
  /** Rejects with Node.js's error, such as `EADDRINUSE`. Port 0 asks for any free port. */
  listen(address: Address, accept: (connection: Connection) => void): Promise<Listener>;
  /** Frames may be sent at once. If the address cannot be reached, the connection closes. */
  connect(address: Address): Connection;
  /** Bytes that no peer can predict, for challenges. */
  nonce(length: number): Uint8Array;
}

export interface Listener {
  readonly port: number;
  /** Stops accepting. The connections that were accepted stay open. */
  close(): void;
}

export interface ConnectionEvents {
  /** The frame is the receiver's to keep. */
  frame(frame: Uint8Array): void;
  /** Called once, unless this end closed the connection. */
  closed(reason: string): void;
}

export interface Connection {
  /** Whether the other end is on this machine's loopback. Known once a frame has arrived. */
  readonly loopback: boolean;
  /** Sent, but not yet taken by the network. */
  readonly queuedBytes: number;
  /** Grows even while a long frame is still arriving. */
  readonly receivedBytes: number;
  /** A longer frame closes the connection before it is read. */
  maxFrameBytes: number;
  /** Must be called in the turn in which the connection was made. A later call replaces it. */
  attach(events: ConnectionEvents): void;
  /** Never blocks. A simulated network may lose, repeat or reorder `expendable` frames. */
  send(frame: Uint8Array, expendable?: boolean): void;
  /** Frames that the network has taken still arrive. */
  close(): void;
}
