import type { Value } from '../../values/index.js';
import type { Claim } from '../flow/request-budget.js';
import type { Client } from './client.js';
import { InsertBatch } from './insert-batch.js';
import { NamedObjects } from './named-objects.js';
import { Portal } from './portal.js';
import { argumentBytes, PreparedStatement } from './prepared-statement.js';
import {
  writeBodiless,
  writeParameterDescription,
  writeRowDescription,
} from './wire/backend-messages.js';
import type {
  BindMessage,
  ExecuteMessage,
  ExtendedMessage,
  ParseMessage,
  Target,
} from './wire/frontend-messages.js';
import type { WireWriter } from './wire/wire-writer.js';

/**
 * Parse, Bind, Describe, Execute and Close. Two kinds of work wait to see the next message: INSERTs,
 * in case more follow, and the description of a portal, in case it is about to run. A handler
 * returns a promise only if it has to wait.
 */
export class ExtendedQuery {
  readonly #client: Client;
  readonly #claim: Claim;
  readonly #statements = new NamedObjects<PreparedStatement>({
    noun: 'prepared statement',
    limit: 10_000,
    unknown: 'unknownPreparedStatement',
    duplicate: 'preparedStatementExists',
  });
  readonly #portals = new NamedObjects<Portal>({
    noun: 'portal',
    limit: 1000,
    unknown: 'unknownPortal',
    duplicate: 'portalExists',
    dispose: (portal) => portal.close(),
  });
  #batch: InsertBatch | undefined;
  #portalToDescribe: Portal | undefined;

  constructor(client: Client, claim: Claim) {
    this.#client = client;
    this.#claim = claim;
  }

  handle(message: ExtendedMessage): Promise<void> | undefined {
    const settling = this.#continuesWaitingWork(message) ? undefined : this.settle();
    return settling ? settling.then(() => this.#dispatch(message)) : this.#dispatch(message);
  }

  /** Does the work that was waiting. It must precede every reply that `handle` does not write. */
  settle(): Promise<void> | undefined {
    const batch = this.#batch;
    const portal = this.#portalToDescribe;
    this.#batch = this.#portalToDescribe = undefined;
    return batch?.run(this.#client) ?? portal?.describe(this.#client);
  }

  deallocate(name: string | undefined): void {
    if (name === undefined) this.#statements.dropNamed();
    else this.#statements.drop(name);
  }

  dropUnnamed(): void {
    this.#statements.drop('');
    this.#portals.drop('');
  }

  closePortals(): void {
    this.#portals.drop('');
    this.#portals.dropNamed();
  }

  /**
   * If an INSERT fails, the client takes all later messages for skipped. So only those that leave
   * nothing named behind may be handled ahead of it.
   */
  #continuesWaitingWork(message: ExtendedMessage): boolean {
    const batch = this.#batch;
    if (!batch) {
      return (
        message.kind === 'execute' && this.#portals.find(message.portal) === this.#portalToDescribe
      );
    }
    if (batch.isFull) return false;
    switch (message.kind) {
      case 'parse':
        return message.name === '' && batch.prepared.isPreparedFrom(message);
      case 'bind':
        return message.portal === '' && this.#statements.find(message.statement) === batch.prepared;
      case 'describe':
        return this.#statementOf(message) === batch.prepared;
      case 'execute':
        return batch.accepts(this.#portals.find(message.portal));
      case 'close':
        return false;
    }
  }

  #dispatch(message: ExtendedMessage): Promise<void> | undefined {
    switch (message.kind) {
      case 'parse':
        return this.#parse(message);
      case 'bind':
        return this.#bind(message);
      case 'execute':
        return this.#execute(message);
      case 'describe':
        if (message.target === 'portal') return this.#describePortal(message.name);
        this.#describeStatement(message.name);
        return undefined;
      case 'close':
        (message.target === 'portal' ? this.#portals : this.#statements).drop(message.name);
        writeBodiless(this.#replies, 'closeComplete');
        return undefined;
    }
  }

  get #replies(): WireWriter {
    return this.#batch?.heldReplies ?? this.#client.out;
  }

  async #parse(message: ParseMessage): Promise<void> {
    if (message.name === '') this.#statements.drop('');
    const prepared =
      this.#batch?.prepared ?? (await PreparedStatement.prepare(this.#client.session, message));
    this.#statements.add(message.name, prepared);
    writeBodiless(this.#replies, 'parseComplete');
  }

  #bind(message: BindMessage): Promise<void> | undefined {
    const prepared = this.#statements.get(message.statement);
    const addPortal = (args: Value[]): void => {
      const portal = new Portal(prepared, args, argumentBytes(message), message.resultFormats);
      this.#portals.add(message.portal, portal);
      writeBodiless(this.#replies, 'bindComplete');
    };
    const args = prepared.readArguments(message, this.#claim);
    if (args instanceof Promise) return args.then(addPortal);
    addPortal(args);
    return undefined;
  }

  #describeStatement(name: string): void {
    const { parameterOids, columns } = this.#statements.get(name);
    writeParameterDescription(this.#replies, parameterOids);
    writeRowDescription(this.#replies, columns);
  }

  #describePortal(name: string): Promise<void> | undefined {
    if (name !== '' && !this.#portals.find(name)) return this.#describeCursor(name);
    const portal = this.#portals.get(name);
    if (portal.prepared.columns) this.#portalToDescribe = portal;
    else writeBodiless(this.#replies, 'noData');
    return undefined;
  }

  /** In PostgreSQL a cursor made by DECLARE is a portal too, and psycopg describes it as one. */
  async #describeCursor(name: string): Promise<void> {
    const { session, out } = this.#client;
    const [fetch] = session.parse(`FETCH FROM "${name.replaceAll('"', '""')}"`);
    writeRowDescription(out, (await session.describe(fetch!, [])).columns);
  }

  #execute({ portal: name, maxRows }: ExecuteMessage): Promise<void> | undefined {
    const portal = this.#portals.get(name);
    if (portal.isBatchable) {
      (this.#batch ??= new InsertBatch(portal.prepared)).add(portal);
      return undefined;
    }
    const describes = this.#portalToDescribe === portal;
    this.#portalToDescribe = undefined;
    return portal.execute(this.#client, maxRows, describes).catch((error: unknown) => {
      this.#portals.drop(name);
      throw error;
    });
  }

  #statementOf({ target, name }: Target): PreparedStatement | undefined {
    return target === 'portal' ? this.#portals.find(name)?.prepared : this.#statements.find(name);
  }
}
