import type { Batch, DataType, Field, SqlError, Value } from '../../values/index.js';

/** The SQL layer of one node, as the protocols see it. Its failures are `SqlError`s. */
export interface Database {
  openSession(options: SessionOptions): Session;
  /** Cancels the statements that are running, and waits for them to end. */
  close(): Promise<void>;
}

export interface SessionOptions {
  readonly user: string;
  readonly protocol: 'http' | 'postgres';
  readonly clientAddress: string;
  readonly defaultSchema?: string;
  /**
   * Prepared statements belong to the protocol. `DEALLOCATE name` calls this with the name, and
   * `DEALLOCATE ALL` and `DISCARD ALL` call it without one.
   */
  readonly onDeallocate?: (name?: string) => void;
}

/** One client's settings and cursors. Opening one is cheap. */
export interface Session {
  /** The statements in the text, which may be none. Parsed text is cached. */
  parse(text: string): readonly Statement[];
  /** Types that the client left undefined are inferred from the statement. */
  describe(
    statement: Statement,
    parameterTypes: readonly (DataType | undefined)[],
  ): Promise<Description>;
  execute(statement: Statement, args: readonly Value[], options: RunOptions): Promise<Result>;
  /**
   * Runs a write once for each list of arguments; INSERTs become one write. A statement that
   * returns rows or cannot be analyzed rejects as a whole, and other failures are per item.
   */
  executeBulk(
    statement: Statement,
    bulkArgs: readonly (readonly Value[])[],
    options: RunOptions,
  ): Promise<BulkResult>;
  /** As `SET name = value`. */
  set(name: string, value: string): void;
  /** As `SHOW name`. */
  show(name: string): string;
  /** Whether the client is between BEGIN and its end, which gives no atomicity. */
  readonly inTransaction: boolean;
  close(): void;
}

export interface Statement {
  readonly text: string;
  readonly parameterCount: number;
  /** The words of PostgreSQL's command tag: `SELECT`, `INSERT`, `CREATE TABLE`. */
  readonly command: string;
}

export interface Description {
  readonly parameterTypes: readonly DataType[];
  /** Undefined for a statement that returns no rows. */
  readonly columns: readonly Field[] | undefined;
}

export interface RunOptions {
  /**
   * Aborting stops the work on all nodes, and the statement fails with the signal's reason. One
   * signal serves many statements of a connection, so a statement removes the listeners it adds.
   */
  readonly signal: AbortSignal;
  /**
   * The types from `describe`, when the arguments are values of those types. Without them the
   * arguments are parsed JSON, and are converted as literals would be. Surplus ones are ignored.
   */
  readonly parameterTypes?: readonly DataType[];
  readonly onNotice?: (message: string) => void;
}

export type Result =
  | {
      readonly kind: 'rows';
      readonly columns: readonly Field[];
      /** Work advances as these are pulled, and may still fail. Finish it or call `return`. */
      readonly batches: AsyncIterableIterator<Batch>;
    }
  | { readonly kind: 'count'; readonly rowCount: number };

export interface BulkResult {
  /** For each item, the rows that it changed. */
  readonly rowCounts: Float64Array;
  /** The items that failed, by position. */
  readonly errors: ReadonlyMap<number, SqlError>;
}
