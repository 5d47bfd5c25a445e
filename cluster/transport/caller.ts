import { SqlError } from '../../values/index.js';
import { onAbort } from '../waiting.js';
import type { CallerFrame, Failure, HandlerFrame } from './generated/frames.js';
import { costOf, STREAM_WINDOW_BYTES } from './limits.js';

/** What has arrived for one call and has not been read. */
interface Inbox {
  readonly chunks: Uint8Array[];
  /** Whether the handler has sent its last frame. */
  ended: boolean;
  error?: Error;
  wake?: () => void;
}

/** The calls that this node has under way with one node. */
export class Caller {
  readonly #send: (frame: CallerFrame) => void;
  readonly #inboxes = new Map<number, Inbox>();
  #lastCall = 0;

  constructor(send: (frame: CallerFrame) => void) {
    this.#send = send;
  }

  async *stream(
    service: string,
    body: Uint8Array,
    signal: AbortSignal | undefined,
  ): AsyncGenerator<Uint8Array, void> {
    signal?.throwIfAborted();
    const call = ++this.#lastCall;
    const inbox: Inbox = { chunks: [], ended: false };
    this.#inboxes.set(call, inbox);
    const unsubscribe = signal && onAbort(signal, (reason) => this.#abandon(call, reason));
    try {
      this.#send({ kind: 'request', call, service, body });
      for (let readBytes = 0; ;) {
        signal?.throwIfAborted();
        const chunk = inbox.chunks.shift();
        if (chunk === undefined) {
          if (inbox.error) throw inbox.error;
          if (inbox.ended) return;
          await new Promise<void>((resolve) => (inbox.wake = resolve));
          continue;
        }
        readBytes += costOf(chunk);
        if (readBytes >= STREAM_WINDOW_BYTES / 4 && !inbox.ended) {
          this.#send({ kind: 'credit', call, bytes: readBytes });
          readBytes = 0;
        }
        yield chunk;
      }
    } finally {
      unsubscribe?.();
      this.#abandon(call);
    }
  }

  receive(frame: HandlerFrame): void {
    const inbox = this.#inboxes.get(frame.call);
    if (inbox === undefined) return;
    if (frame.kind === 'chunk') inbox.chunks.push(frame.body);
    if (frame.kind === 'chunk' && !frame.last) inbox.wake?.();
    else this.#end(frame.call, frame.kind === 'failure' ? errorOf(frame) : undefined);
  }

  /** The other node is lost. */
  failAll(error: Error): void {
    for (const call of [...this.#inboxes.keys()]) this.#end(call, error);
  }

  #abandon(call: number, reason?: Error): void {
    if (!this.#inboxes.has(call)) return;
    this.#end(call, reason);
    this.#send({ kind: 'cancel', call });
  }

  #end(call: number, error: Error | undefined): void {
    const inbox = this.#inboxes.get(call)!;
    this.#inboxes.delete(call);
    inbox.ended = true;
    inbox.error = error;
    inbox.wake?.();
  }
}

function errorOf({ errorKind, message, position }: Failure): SqlError {
  const { kind } = SqlError.fromData({ kind: errorKind, message });
  return new SqlError(kind, message, { position });
}
