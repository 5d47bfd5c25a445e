import { randomBytes } from 'node:crypto';
import type { Socket } from 'node:net';
import { DATABASE_NAME, type Session } from '../../sql/index.js';
import { SqlError } from '../../values/index.js';
import { requireTrustedClient } from '../auth/trust.js';
import { reportable } from '../reportable.js';
import type { ServerOptions } from '../server.js';
import { Client } from './client.js';
import { Conversation } from './conversation.js';
import { applySettings, FIXED_PARAMETERS, negotiate, type StartUp } from './start-up.js';
import {
  writeAuthenticationOk,
  writeBackendKey,
  writeError,
  writeParameterStatus,
} from './wire/backend-messages.js';
import { Inbox } from './wire/inbox.js';
import { Outbox } from './wire/outbox.js';
import { ProtocolViolation } from './wire/wire-errors.js';

const START_UP_TIMEOUT_MS = 60_000;
/** Closing a socket with unread input resets it, and the client may then miss the last error. */
const LINGER_MS = 1000;
const KEY_BYTES = 8;

/** One socket, from its start-up packet to its end. Whatever goes wrong ends this one alone. */
export class PgConnection {
  /** The process ID and secret by which a cancel request names this connection. */
  readonly key = newKey();
  readonly #socket: Socket;
  readonly #options: ServerOptions;
  readonly #inbox: Inbox;
  readonly #out: Outbox;
  #client: Client | undefined;

  constructor(socket: Socket, options: ServerOptions) {
    this.#socket = socket;
    this.#options = options;
    this.#inbox = new Inbox(socket, options.budget);
    this.#out = new Outbox(socket);
    socket.on('error', (err) => options.logger.debug({ err }, 'A PostgreSQL connection broke'));
    socket.on('close', () => {
      const reason = new SqlError('cancelled', 'The client disconnected');
      this.#inbox.close(reason);
      this.#client?.disconnect(reason);
    });
  }

  /** Never rejects. */
  async serve(cancelOther: (key: Buffer) => void): Promise<void> {
    try {
      const startUp = await this.#negotiate();
      if (startUp.kind === 'cancel') cancelOther(startUp.key);
      else await this.#converse(startUp.parameters);
    } catch (error) {
      writeError(this.#out, 'FATAL', reportable(error, this.#options.logger));
    }
    this.#hangUp();
  }

  cancel(): void {
    this.#client?.cancel();
  }

  /** Ends the connection between round trips, so that no write that succeeded seems to fail. */
  shutDown(): void {
    const close = (): void => {
      this.#inbox.close(new SqlError('shuttingDown', 'The node is shutting down'));
    };
    if (this.#client) this.#client.whenIdle(close);
    else close();
  }

  destroy(): void {
    this.#socket.destroy();
  }

  #negotiate(): Promise<StartUp> {
    const timeout = setTimeout(() => {
      this.#inbox.close(new ProtocolViolation('The client did not finish its start-up in time'));
    }, START_UP_TIMEOUT_MS);
    return negotiate(this.#inbox, this.#out).finally(() => clearTimeout(timeout));
  }

  async #converse(parameters: ReadonlyMap<string, string>): Promise<void> {
    const session = this.#logIn(parameters, (name) => conversation.deallocate(name));
    this.#client = new Client(session, this.#out);
    const conversation = new Conversation(this.#client, this.#inbox, this.#options.logger);
    try {
      applySettings(session, parameters);
      writeAuthenticationOk(this.#out);
      for (const [name, value] of Object.entries(FIXED_PARAMETERS)) {
        writeParameterStatus(this.#out, name, value);
      }
      writeBackendKey(this.#out, this.key);
      await conversation.run();
    } finally {
      session.close();
    }
  }

  #logIn(parameters: ReadonlyMap<string, string>, onDeallocate: (name?: string) => void): Session {
    const user = parameters.get('user');
    if (!user) throw new SqlError('unauthorized', 'The start-up packet names no user');
    const clientAddress = this.#socket.remoteAddress ?? 'an unknown address';
    requireTrustedClient(user, clientAddress);
    // Any other name picks a schema, as in CrateDB. This one is what psql sends when given none.
    const database = parameters.get('database') || DATABASE_NAME;
    return this.#options.database.openSession({
      user,
      protocol: 'postgres',
      clientAddress,
      defaultSchema: database === DATABASE_NAME ? undefined : database,
      onDeallocate,
    });
  }

  #hangUp(): void {
    this.#inbox.close(new SqlError('cancelled', 'The connection has ended'));
    this.#inbox.claim.release();
    if (this.#socket.destroyed) return;
    this.#out.flush();
    const linger = setTimeout(() => this.destroy(), LINGER_MS);
    this.#socket.end().once('close', () => clearTimeout(linger));
  }
}

function newKey(): Buffer {
  const key = randomBytes(KEY_BYTES);
  // Clients expect a process ID to be positive.
  key[0]! &= 0x7f;
  return key;
}
