import type { Logger } from '../../values/index.js';
import { nextTurn } from '../flow/next-turn.js';
import { reportable } from '../reportable.js';
import type { Client } from './client.js';
import { ExtendedQuery } from './extended-query.js';
import { runSimpleQuery } from './simple-query.js';
import { writeError, writeParameterStatus, writeReadyForQuery } from './wire/backend-messages.js';
import { decodeMessage, type FrontendMessage } from './wire/frontend-messages.js';
import type { Inbox } from './wire/inbox.js';
import { DetailedError } from './wire/wire-errors.js';

/** A long pipeline gives up the thread after this many messages. */
const MESSAGES_PER_TURN = 256;

/** The messages of a connection that has logged in, grouped into round trips. */
export class Conversation {
  readonly #client: Client;
  readonly #inbox: Inbox;
  readonly #logger: Logger;
  readonly #extended: ExtendedQuery;
  /** After an error, the rest of the round trip is skipped. */
  #isSkipping = false;
  #applicationName: string | undefined;

  constructor(client: Client, inbox: Inbox, logger: Logger) {
    this.#client = client;
    this.#inbox = inbox;
    this.#logger = logger;
    this.#extended = new ExtendedQuery(client, inbox.claim);
  }

  deallocate(name: string | undefined): void {
    this.#extended.deallocate(name);
  }

  /** Returns when the client says goodbye, and throws if the connection must end otherwise. */
  async run(): Promise<void> {
    const { out } = this.#client;
    try {
      this.#endRoundTrip();
      for (let handledInTurn = 1; ; handledInTurn++) {
        let frame = this.#inbox.poll();
        if (!frame) {
          // A client that waits on a Flush must hear of an error, though the Flush is skipped.
          if (this.#isSkipping) out.flush();
          frame = await this.#inbox.next();
          handledInTurn = 1;
        }
        const message = decodeMessage(frame.type, frame.body);
        if (message.kind === 'terminate') return;
        if (this.#isSkipping && message.kind !== 'sync') continue;
        try {
          const work = this.#handle(message);
          if (work) await work;
        } catch (error) {
          await this.#fail(error);
        }
        if (endsRoundTrip(message)) this.#endRoundTrip();
        else if (message.kind === 'flush') out.flush();
        if (out.isFull) await out.drain();
        else if (handledInTurn % MESSAGES_PER_TURN === 0) await nextTurn();
      }
    } finally {
      this.#extended.closePortals();
    }
  }

  #handle(message: Exclude<FrontendMessage, { kind: 'terminate' }>): Promise<void> | undefined {
    if (message.kind === 'stray') return undefined;
    this.#client.beginRoundTrip();
    switch (message.kind) {
      case 'query':
        return this.#query(message.text);
      case 'sync':
      case 'flush':
        return this.#extended.settle();
      case 'refused':
        throw message.error;
      default:
        return this.#extended.handle(message);
    }
  }

  async #query(text: string): Promise<void> {
    await this.#extended.settle();
    this.#extended.dropUnnamed();
    await runSimpleQuery(this.#client, text);
  }

  async #fail(thrown: unknown): Promise<void> {
    let first = thrown;
    try {
      await this.#extended.settle();
    } catch (earlier) {
      first = earlier;
    }
    let error = reportable(first, this.#logger);
    const writes = this.#client.failed();
    if (writes > 0) {
      const detail = `Nothing is rolled back: ${writes} other writes of this request stand.`;
      error = new DetailedError(error, { detail });
    }
    writeError(this.#client.out, 'ERROR', error);
    this.#isSkipping = true;
  }

  #endRoundTrip(): void {
    const { out, session, status } = this.#client;
    this.#isSkipping = false;
    if (status === 'idle') this.#extended.closePortals();
    const applicationName = session.show('application_name');
    if (applicationName !== this.#applicationName) {
      writeParameterStatus(out, 'application_name', applicationName);
      this.#applicationName = applicationName;
    }
    this.#client.endRoundTrip();
    writeReadyForQuery(out, status);
    out.flush();
  }
}

function endsRoundTrip(message: FrontendMessage): boolean {
  if (message.kind === 'refused') return message.endsRoundTrip;
  return message.kind === 'sync' || message.kind === 'query';
}
