import type { Socket } from 'node:net';
import type { Database, Session } from '../../sql/index.js';
import { SqlError } from '../../values/index.js';
import { connectionAbortController } from '../flow/abort-controller.js';

/** Node.js goes on reading requests that cannot be answered yet, so something must stop it. */
const MAX_PIPELINED_REQUESTS = 10_000;

interface OpenSession {
  readonly session: Session;
  readonly user: string;
  readonly defaultSchema: string | undefined;
}

/** What lasts from one request to the next on a keep-alive connection. */
export class HttpConnection {
  readonly #socket: Socket;
  readonly #database: Database;
  readonly #clientAddress: string;
  readonly #disconnect = connectionAbortController();
  #open: OpenSession | undefined;
  #lastRequest: Promise<void> = Promise.resolve();
  #unanswered = 0;

  constructor(socket: Socket, database: Database) {
    this.#socket = socket;
    this.#database = database;
    this.#clientAddress = socket.remoteAddress ?? '';
    if (socket.destroyed) this.#close();
    else socket.once('close', () => this.#close());
  }

  /** Aborts when the client has gone. */
  get signal(): AbortSignal {
    return this.#disconnect.signal;
  }

  /** Runs pipelined requests in the order of their arrival. The work must not reject. */
  enqueue(work: () => Promise<void>): void {
    if (++this.#unanswered > MAX_PIPELINED_REQUESTS) this.#socket.destroy();
    this.#lastRequest = this.#lastRequest.then(work).finally(() => this.#unanswered--);
  }

  /** Pools and proxies lend one connection to many callers, so new headers get a new session. */
  sessionFor(user: string, defaultSchema: string | undefined): Session {
    if (this.#open?.user === user && this.#open.defaultSchema === defaultSchema) {
      return this.#open.session;
    }
    const options = { user, defaultSchema, clientAddress: this.#clientAddress };
    const session = this.#database.openSession({ ...options, protocol: 'http' });
    this.#open?.session.close();
    this.#open = { session, user, defaultSchema };
    return session;
  }

  #close(): void {
    this.#disconnect.abort(new SqlError('cancelled', 'The client disconnected'));
    void this.#lastRequest.then(() => this.#open?.session.close());
  }
}
