import type { Statement } from '../../sql/index.js';
import type { Field, Value } from '../../values/index.js';
import type { Client } from './client.js';
import type { PreparedStatement } from './prepared-statement.js';
import { RowStream } from './row-stream.js';
import { writeBodiless, writeRowDescription } from './wire/backend-messages.js';
import type { Format } from './wire/frontend-messages.js';
import { locatedIn } from './wire/wire-errors.js';

/** A prepared statement with its arguments. It runs once, and keeps the rows not yet asked for. */
export class Portal {
  readonly prepared: PreparedStatement;
  readonly argumentBytes: number;
  readonly #args: readonly Value[];
  readonly #formats: readonly Format[];
  #isStarted = false;
  #running: { readonly rows: RowStream; readonly columns: readonly Field[] } | undefined;

  constructor(
    prepared: PreparedStatement,
    args: readonly Value[],
    argumentBytes: number,
    formats: readonly Format[],
  ) {
    this.prepared = prepared;
    this.#args = args;
    this.argumentBytes = argumentBytes;
    this.#formats = formats;
  }

  /** Whether it has yet to run, and can do so together with others of its statement. */
  get isBatchable(): boolean {
    const { statement, columns } = this.prepared;
    return !this.#isStarted && statement?.command === 'INSERT' && !columns;
  }

  /** The arguments, for a batch that runs the statement in this portal's stead. */
  takeArguments(): readonly Value[] {
    this.#isStarted = true;
    return this.#args;
  }

  /** Tells the client the columns as they are now, without running the statement. */
  async describe(client: Client): Promise<void> {
    const { statement, parameterTypes } = this.prepared;
    if (statement && !this.#isStarted) {
      this.prepared.columns = (await client.session.describe(statement, parameterTypes)).columns;
    }
    this.#writeColumns(client, this.#running?.columns ?? this.prepared.columns);
  }

  /** With `describes`, it first answers a Describe, from the result and so at no cost. */
  async execute(client: Client, maxRows: number, describes: boolean): Promise<void> {
    const { statement, text } = this.prepared;
    if (!statement) {
      writeBodiless(client.out, 'emptyQuery');
      return;
    }
    try {
      if (describes && this.#isStarted) await this.describe(client);
      const changed = this.#isStarted ? 0 : await this.#start(client, statement, describes);
      if (!this.#running) {
        client.completed(statement.command, changed);
        return;
      }
      const sent = await this.#running.rows.send(client, maxRows);
      if (sent === maxRows) writeBodiless(client.out, 'portalSuspended');
      else client.completed(statement.command, sent);
    } catch (error) {
      throw locatedIn(text, error);
    }
  }

  close(): void {
    this.#running?.rows.close();
  }

  /** Returns the number of rows changed, if the statement gives none to read. */
  async #start(client: Client, statement: Statement, describes: boolean): Promise<number> {
    const { prepared } = this;
    this.#isStarted = true;
    const options = client.runOptions(prepared.parameterTypes);
    const result = await client.session.execute(statement, this.#args, options);
    if (result.kind === 'rows') {
      this.#running = { rows: new RowStream(result, this.#formats), columns: result.columns };
    }
    if (describes) this.#writeColumns(client, this.#running?.columns);
    if (result.kind === 'count') return result.rowCount;
    prepared.requireColumns(result.columns);
    return 0;
  }

  #writeColumns(client: Client, columns: readonly Field[] | undefined): void {
    this.prepared.columns = columns;
    writeRowDescription(client.out, columns, this.#formats);
  }
}
