import type { Socket } from 'node:net';
import { drained } from '../../flow/drained.js';
import { WireWriter } from './wire-writer.js';

const USUAL_BYTES = 4096;
const FULL_BYTES = 64 * 1024;

/** A connection's replies, which leave in one write for each round trip unless they are many. */
export class Outbox extends WireWriter {
  readonly #socket: Socket;

  constructor(socket: Socket) {
    super(USUAL_BYTES);
    this.#socket = socket;
  }

  /** Whether `drain` must be awaited before more is written. */
  get isFull(): boolean {
    return this.length >= FULL_BYTES || this.#socket.writableNeedDrain;
  }

  flush(): void {
    const { length } = this;
    if (length === 0) return;
    if (this.#socket.writable) this.#socket.write(this.view());
    // The kernel usually takes all the bytes at once, which frees the buffer for the next reply.
    if (this.#socket.writableLength === 0 && length <= USUAL_BYTES) this.clear();
    else this.renew(length >= FULL_BYTES ? 2 * FULL_BYTES : USUAL_BYTES);
  }

  /** Rejects with the signal's reason if that aborts. */
  drain(signal?: AbortSignal): Promise<void> {
    this.flush();
    return drained(this.#socket, signal);
  }
}
