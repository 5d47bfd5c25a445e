import { setMaxListeners } from 'node:events';
import { type ErrorData, SqlError } from '../../values/index.js';

/** How many items a handler may send before the caller has taken them. */
const WINDOW = 4;

const CANCELLED = new SqlError('cancelled', 'The caller no longer reads');

/** The first three go from a caller to a handler, and the others back. */
export type ChannelMessage<Request> = { readonly id: number } & (
  | { readonly kind: 'open'; readonly request: Request }
  | { readonly kind: 'taken' | 'cancel' }
  | Reply
);

type Reply =
  | { readonly kind: 'item'; readonly item: unknown }
  | { readonly kind: 'end' }
  | { readonly kind: 'error'; readonly error: ErrorData; readonly stack?: string };

export type ChannelHandler<Request> = (
  request: Request,
  signal: AbortSignal,
) => AsyncIterable<unknown>;

/** Something that one side waits for, and the other provides. */
class Wakeup {
  #wake: (() => void) | undefined;

  readonly wake = (): void => this.#wake?.();

  wait(): Promise<void> {
    return new Promise((resolve) => (this.#wake = resolve));
  }
}

interface Calling {
  readonly replies: Reply[];
  readonly wakeup: Wakeup;
}

interface Handling {
  readonly controller: AbortController;
  readonly wakeup: Wakeup;
  credit: number;
}

/** One end of many streams between two threads, with flow control and cancellation. */
export class StreamChannel<Outgoing, Incoming> {
  readonly #post: (message: ChannelMessage<Outgoing>) => void;
  readonly #handler: ChannelHandler<Incoming>;
  readonly #calling = new Map<number, Calling>();
  readonly #handling = new Map<number, Handling>();
  #nextId = 0;
  #failure: SqlError | undefined;

  constructor(
    post: (message: ChannelMessage<Outgoing>) => void,
    handler: ChannelHandler<Incoming>,
  ) {
    this.#post = post;
    this.#handler = handler;
  }

  get openCalls(): number {
    return this.#calling.size;
  }

  async *call<Item>(request: Outgoing, signal?: AbortSignal): AsyncIterable<Item> {
    if (this.#failure) throw this.#failure;
    const id = this.#nextId++;
    const { replies, wakeup }: Calling = { replies: [], wakeup: new Wakeup() };
    this.#calling.set(id, { replies, wakeup });
    signal?.addEventListener('abort', wakeup.wake);
    let ended = false;
    try {
      this.#post({ kind: 'open', id, request });
      for (;;) {
        while (replies.length === 0 && !signal?.aborted) await wakeup.wait();
        signal?.throwIfAborted();
        const reply = replies.shift()!;
        ended = reply.kind !== 'item';
        if (reply.kind === 'end') return;
        if (reply.kind === 'error') throw errorFrom(reply);
        yield reply.item as Item;
        if (replies.at(-1)?.kind !== 'end') this.#post({ kind: 'taken', id });
      }
    } finally {
      signal?.removeEventListener('abort', wakeup.wake);
      this.#calling.delete(id);
      if (!ended) this.#post({ kind: 'cancel', id });
    }
  }

  receive(message: ChannelMessage<Incoming>): void {
    const handling = this.#handling.get(message.id);
    switch (message.kind) {
      case 'open':
        return void this.#handle(message.id, message.request);
      case 'taken':
        if (handling) handling.credit++;
        return handling?.wakeup.wake();
      case 'cancel':
        handling?.controller.abort(CANCELLED);
        return handling?.wakeup.wake();
      default:
        this.#deliver(message.id, message);
    }
  }

  /** For when the other thread is gone. */
  fail(error: SqlError): void {
    this.#failure = error;
    for (const id of this.#calling.keys())
      this.#deliver(id, { kind: 'error', error: error.toData() });
    for (const id of this.#handling.keys()) this.receive({ kind: 'cancel', id });
  }

  #deliver(id: number, reply: Reply): void {
    const calling = this.#calling.get(id);
    calling?.replies.push(reply);
    calling?.wakeup.wake();
  }

  async #handle(id: number, request: Incoming): Promise<void> {
    const handling: Handling = {
      controller: new AbortController(),
      wakeup: new Wakeup(),
      credit: WINDOW,
    };
    const { signal } = handling.controller;
    setMaxListeners(0, signal);
    this.#handling.set(id, handling);
    try {
      for await (const item of this.#handler(request, signal)) {
        this.#post({ kind: 'item', id, item });
        handling.credit--;
        while (handling.credit <= 0 && !signal.aborted) await handling.wakeup.wait();
        signal.throwIfAborted();
      }
      this.#post({ kind: 'end', id });
    } catch (thrown) {
      const stack = thrown instanceof SqlError ? undefined : (thrown as Error).stack;
      this.#post({ kind: 'error', id, error: SqlError.from(thrown).toData(), stack });
    } finally {
      this.#handling.delete(id);
    }
  }
}

/** A bug's stack is kept, for the log. */
function errorFrom({ error, stack }: { error: ErrorData; stack?: string }): Error {
  return stack === undefined
    ? SqlError.fromData(error)
    : Object.assign(new Error(error.message), { stack });
}
