import type { Socket } from 'node:net';
import type { SqlError } from '../../../values/index.js';
import { joinChunks } from '../../flow/join-chunks.js';
import {
  type Claim,
  type RequestBudget,
  SMALL_REQUEST_BYTES,
  STALL_TIMEOUT_MS,
} from '../../flow/request-budget.js';
import { checkHeader } from './frontend-messages.js';
import { type Header, MessageFramer } from './message-framer.js';
import { ProtocolViolation } from './wire-errors.js';

/** How far a connection reads ahead of the message that it is busy with. */
const READ_AHEAD_BYTES = 256 * 1024;

export interface Frame {
  readonly type: string;
  readonly body: Buffer;
}

/** A connection's messages, read no faster than they are asked for. */
export class Inbox {
  /** Holds the memory of the last large message, until the client has nothing more to say. */
  readonly claim: Claim;
  readonly #socket: Socket;
  readonly #framer = new MessageFramer();
  #header: Header | undefined;
  #wake: (() => void) | undefined;
  #closure: SqlError | undefined;

  constructor(socket: Socket, budget: RequestBudget) {
    this.#socket = socket;
    this.claim = budget.claim();
    socket.on('data', (chunk) => this.#receive(chunk));
  }

  /** The next message, if it is small and has arrived. Start-up packets have no type. */
  poll(hasType = true): Frame | undefined {
    if (this.#closure) throw this.#closure;
    if (!this.#header) {
      this.#header = this.#framer.takeHeader(hasType);
      if (!this.#header) return undefined;
      checkHeader(this.#header);
    }
    const { type, bodyBytes } = this.#header;
    if (bodyBytes > SMALL_REQUEST_BYTES || bodyBytes > this.#framer.bufferedBytes) return undefined;
    this.#header = undefined;
    const pieces = this.#framer.take(bodyBytes);
    return { type, body: pieces.length === 1 ? pieces[0]! : Buffer.concat(pieces) };
  }

  async next(hasType = true): Promise<Frame> {
    for (;;) {
      const frame = this.poll(hasType);
      if (frame) return frame;
      this.claim.release();
      if (this.#header && this.#header.bodyBytes > SMALL_REQUEST_BYTES) {
        return this.#largeFrame(this.#header);
      }
      await this.#arrival();
    }
  }

  /** From now on asking for a message throws the reason, and what arrives is dropped. */
  close(reason: SqlError): void {
    this.#closure ??= reason;
    this.#socket.resume();
    this.#wake?.();
  }

  async #largeFrame({ type, bodyBytes }: Header): Promise<Frame> {
    await this.claim.grow(bodyBytes);
    const stall = setTimeout(() => {
      this.close(new ProtocolViolation('The client stopped sending in the middle of a message'));
    }, STALL_TIMEOUT_MS);
    while (this.#framer.bufferedBytes < bodyBytes && !this.#closure) {
      await this.#arrival();
      stall.refresh();
    }
    clearTimeout(stall);
    if (this.#closure) throw this.#closure;
    this.#header = undefined;
    return { type, body: await joinChunks(this.#framer.take(bodyBytes), bodyBytes) };
  }

  #arrival(): Promise<void> {
    if (this.#socket.isPaused()) this.#socket.resume();
    return new Promise((resolve) => (this.#wake = resolve));
  }

  #receive(chunk: Buffer): void {
    if (this.#closure) return;
    this.#framer.push(chunk);
    const wake = this.#wake;
    this.#wake = undefined;
    if (wake) wake();
    else if (this.#framer.bufferedBytes > READ_AHEAD_BYTES) this.#socket.pause();
  }
}
