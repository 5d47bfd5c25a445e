import type { NodeId } from '../../raft/index.js';
import { type Logger, SqlError } from '../../values/index.js';
import type { CallerFrame, HandlerFrame, Request } from './generated/frames.js';
import { costOf, MAX_BODY_BYTES, STREAM_WINDOW_BYTES } from './limits.js';
import type { Handler } from './transport-interface.js';

interface Job {
  readonly controller: AbortController;
  creditBytes: number;
  wake?: () => void;
}

export interface ResponderOptions {
  readonly from: NodeId;
  readonly handlers: ReadonlyMap<string, Handler>;
  readonly send: (frame: HandlerFrame) => void;
  readonly logger: Logger;
}

/** Runs the handlers for one node's calls. */
export class Responder {
  readonly #options: ResponderOptions;
  readonly #jobs = new Map<number, Job>();

  constructor(options: ResponderOptions) {
    this.#options = options;
  }

  receive(frame: CallerFrame): void {
    if (frame.kind === 'request') {
      void this.#run(frame);
      return;
    }
    const job = this.#jobs.get(frame.call);
    if (job === undefined) return;
    if (frame.kind === 'credit') job.creditBytes += frame.bytes;
    else job.controller.abort(new SqlError('cancelled', 'The caller has cancelled the request'));
    job.wake?.();
  }

  /** The calling node is lost. */
  cancelAll(reason: Error): void {
    for (const job of this.#jobs.values()) {
      job.controller.abort(reason);
      job.wake?.();
    }
  }

  async #run({ call, service, body }: Request): Promise<void> {
    const { from, handlers, send, logger } = this.#options;
    const job: Job = { controller: new AbortController(), creditBytes: STREAM_WINDOW_BYTES };
    this.#jobs.set(call, job);
    try {
      const handler = handlers.get(service);
      if (handler === undefined) {
        throw new SqlError('nodeUnavailable', `The node does not offer "${service}" yet`);
      }
      const answer = handler(body, {
        from,
        // Node.js makes the signal on first use, which costs more than most calls do.
        get signal() {
          return job.controller.signal;
        },
      });
      if (Symbol.asyncIterator in answer) await this.#sendStream(call, answer, job);
      else send({ kind: 'chunk', call, body: checkedBody(await answer), last: true });
    } catch (thrown) {
      if (job.controller.signal.aborted) return;
      const { kind, message, position } = SqlError.from(thrown);
      // The stack does not travel.
      if (kind === 'internal') logger.error({ err: thrown, service }, 'A request failed');
      send({ kind: 'failure', call, errorKind: kind, message, position });
    } finally {
      this.#jobs.delete(call);
    }
  }

  async #sendStream(call: number, chunks: AsyncIterable<Uint8Array>, job: Job): Promise<void> {
    const { signal } = job.controller;
    for await (const chunk of chunks) {
      signal.throwIfAborted();
      job.creditBytes -= costOf(chunk);
      this.#options.send({ kind: 'chunk', call, body: checkedBody(chunk), last: false });
      while (job.creditBytes <= 0 && !signal.aborted) {
        await new Promise<void>((resolve) => (job.wake = resolve));
      }
      signal.throwIfAborted();
    }
    this.#options.send({ kind: 'end', call });
  }
}

export function checkedBody(body: Uint8Array): Uint8Array {
  if (body.length <= MAX_BODY_BYTES) return body;
  throw new SqlError(
    'limitExceeded',
    `A message of ${body.length} bytes is past the limit of ${MAX_BODY_BYTES} between nodes`,
  );
}
