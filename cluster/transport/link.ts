import { NO_BYTES } from '../../values/index.js';
import type { Hello } from './generated/frames.js';
import type { Handshake } from './handshake.js';
import {
  MAX_FRAME_BYTES,
  MAX_HANDSHAKE_FRAME_BYTES,
  MAX_QUEUE_BYTES,
  SILENT_TICKS,
  TICK_MS,
} from './limits.js';
import type { Connection } from './network.js';

export interface LinkEvents {
  /** The peer is who it says. Returns what takes its frames; a throw there closes the link. */
  opened(peer: Hello, greeting: Uint8Array): (frame: Uint8Array) => void;
  /** Called once, whichever end closed it. */
  closed(reason: string): void;
}

/** A connection that starts with a handshake, and closes when the peer falls silent. */
export class Link {
  readonly #connection: Connection;
  readonly #handshake: Handshake;
  readonly #events: LinkEvents;
  #receive: ((frame: Uint8Array) => void) | undefined;
  #closed = false;
  #sentSinceTick = false;
  #receivedAtTick = 0;
  #silentTicks = 0;

  constructor(connection: Connection, handshake: Handshake, events: LinkEvents) {
    this.#connection = connection;
    this.#handshake = handshake;
    this.#events = events;
    connection.maxFrameBytes = MAX_HANDSHAKE_FRAME_BYTES;
    connection.attach({ frame: (frame) => this.#take(frame), closed: (why) => this.close(why) });
    handshake.start(connection);
  }

  get isOpen(): boolean {
    return this.#receive !== undefined && !this.#closed;
  }

  get queuedBytes(): number {
    return this.#connection.queuedBytes;
  }

  send(frame: Uint8Array, expendable = false): void {
    if (!this.isOpen) return;
    if (this.queuedBytes > MAX_QUEUE_BYTES) {
      this.close('the peer does not read what it is sent');
      return;
    }
    this.#sentSinceTick = true;
    this.#connection.send(frame, expendable);
  }

  tick(): void {
    const { receivedBytes } = this.#connection;
    // Bytes that trickle in do not prolong a handshake.
    if (this.isOpen && receivedBytes !== this.#receivedAtTick) this.#silentTicks = 0;
    this.#receivedAtTick = receivedBytes;
    if (++this.#silentTicks > SILENT_TICKS) {
      this.close(`no answer for ${(SILENT_TICKS * TICK_MS) / 1000} s`);
    }
    // An empty frame is a ping.
    if (!this.#sentSinceTick) this.send(NO_BYTES);
    this.#sentSinceTick = false;
  }

  close(reason: string): void {
    if (this.#closed) return;
    this.#closed = true;
    this.#connection.close();
    this.#events.closed(reason);
  }

  #take(frame: Uint8Array): void {
    try {
      if (this.#receive === undefined) this.#shakeHands(frame);
      else if (frame.length > 0) this.#receive(frame);
    } catch (error) {
      this.close(error instanceof Error ? error.message : String(error));
    }
  }

  #shakeHands(frame: Uint8Array): void {
    const result = this.#handshake.receive(frame, this.#connection);
    if (result === undefined) return;
    this.#connection.maxFrameBytes = MAX_FRAME_BYTES;
    this.#silentTicks = 0;
    // The link counts as open while its owner hears of that.
    this.#receive = () => undefined;
    this.#receive = this.#events.opened(result.peer, result.greeting);
  }
}
