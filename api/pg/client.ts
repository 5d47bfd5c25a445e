import type { RunOptions, Session } from '../../sql/index.js';
import { type DataType, SqlError } from '../../values/index.js';
import { connectionAbortController } from '../flow/abort-controller.js';
import {
  writeCommandComplete,
  writeNotice,
  type TransactionStatus,
} from './wire/backend-messages.js';
import type { Outbox } from './wire/outbox.js';

const WRITING_COMMANDS = new Set(['INSERT', 'UPDATE', 'DELETE', 'COPY']);

/** What the simple and the extended protocol share: a session, and how its statements went. */
export class Client {
  readonly session: Session;
  readonly out: Outbox;
  #controller = connectionAbortController();
  #isGone = false;
  #isFailed = false;
  #isBusy = false;
  #writesInRoundTrip = 0;
  #onIdle: (() => void) | undefined;

  constructor(session: Session, out: Outbox) {
    this.session = session;
    this.out = out;
  }

  get signal(): AbortSignal {
    return this.#controller.signal;
  }

  /** An error undoes nothing here, so a failed transaction goes on with the next statement. */
  get status(): TransactionStatus {
    if (!this.session.inTransaction) return 'idle';
    return this.#isFailed ? 'failed' : 'inTransaction';
  }

  runOptions(parameterTypes?: readonly DataType[]): RunOptions {
    this.signal.throwIfAborted();
    return { signal: this.signal, parameterTypes, onNotice: this.#notice };
  }

  beginRoundTrip(): void {
    this.#isBusy = true;
  }

  endRoundTrip(): void {
    this.#isBusy = false;
    this.#writesInRoundTrip = 0;
    if (this.signal.aborted && !this.#isGone) this.#controller = connectionAbortController();
    this.#onIdle?.();
  }

  /** Calls back now, or when the round trip in progress ends. */
  whenIdle(callback: () => void): void {
    if (this.#isBusy) this.#onIdle = callback;
    else callback();
  }

  completed(command: string, rowCount: number): void {
    writeCommandComplete(this.out, command, rowCount);
    this.#isFailed = false;
    if (WRITING_COMMANDS.has(command) && rowCount !== 0) this.wrote(1);
  }

  wrote(statementCount: number): void {
    this.#writesInRoundTrip += statementCount;
  }

  /** Returns how many writes PostgreSQL would undo at this point, and this server does not. */
  failed(): number {
    this.#isFailed = true;
    return this.#writesInRoundTrip;
  }

  /** Fails the round trip in progress, if there is one. */
  cancel(): void {
    if (!this.#isBusy) return;
    this.#controller.abort(new SqlError('cancelled', 'canceling statement due to user request'));
  }

  disconnect(reason: SqlError): void {
    this.#isGone = true;
    this.#controller.abort(reason);
  }

  readonly #notice = (message: string): void => writeNotice(this.out, message);
}
