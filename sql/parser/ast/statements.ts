import type { Expression } from './expressions.js';
import type { Query, SelectItem } from './queries.js';
import type { ColumnPath, Definition, Option, TableOrPartition } from './tables.js';

export interface ParsedStatement {
  readonly statement: Statement;
  /** From its first token to its last, without the semicolon. */
  readonly text: string;
  /** One more than the highest parameter index. */
  readonly parameterCount: number;
}

export type Statement =
  | Query
  | Insert
  | Update
  | Delete
  | CopyFrom
  | CopyTo
  | Definition
  | Maintenance
  | Explain
  | Show
  | SessionStatement
  | CursorStatement;

export interface Assignment {
  /** A name, or subscripts of one. */
  readonly target: Expression;
  readonly value: Expression;
}

export interface Insert {
  readonly kind: 'insert';
  readonly table: readonly string[];
  readonly alias: string | undefined;
  readonly columns: readonly ColumnPath[];
  /** VALUES is a query with a `values` body. DEFAULT VALUES has no source. */
  readonly source: Query | undefined;
  readonly onConflict: OnConflict | undefined;
  readonly returning: readonly SelectItem[];
}

export interface OnConflict {
  readonly columns: readonly ColumnPath[];
  /** Empty for DO NOTHING. */
  readonly assignments: readonly Assignment[];
  readonly where: Expression | undefined;
}

export interface Update {
  readonly kind: 'update';
  readonly table: TableOrPartition;
  readonly alias: string | undefined;
  readonly assignments: readonly Assignment[];
  readonly where: Expression | undefined;
  readonly returning: readonly SelectItem[];
}

export interface Delete {
  readonly kind: 'delete';
  readonly table: TableOrPartition;
  readonly alias: string | undefined;
  readonly where: Expression | undefined;
  readonly returning: readonly SelectItem[];
}

/** PostgreSQL's `(FORMAT csv, HEADER)` and its older `CSV HEADER` are options like any other. */
export interface CopyFrom {
  readonly kind: 'copyFrom';
  readonly table: TableOrPartition;
  readonly columns: readonly ColumnPath[];
  readonly source: { readonly kind: 'stdin' } | { readonly kind: 'uri'; readonly uri: Expression };
  readonly options: readonly Option[];
  readonly returnSummary: boolean;
}

export interface CopyTo {
  readonly kind: 'copyTo';
  readonly source: CopiedTable | Query;
  readonly target:
    { readonly kind: 'stdout' } | { readonly kind: 'directory' | 'file'; readonly uri: Expression };
  readonly options: readonly Option[];
}

export interface CopiedTable {
  readonly kind: 'table';
  readonly table: TableOrPartition;
  readonly columns: readonly ColumnPath[];
  readonly where: Expression | undefined;
}

export type Maintenance =
  | { readonly kind: 'refresh'; readonly tables: readonly TableOrPartition[] }
  | {
      readonly kind: 'optimize';
      readonly tables: readonly TableOrPartition[];
      readonly options: readonly Option[];
    }
  /** No names means all tables. */
  | { readonly kind: 'analyze'; readonly names: readonly (readonly string[])[] }
  /** KILL ALL has no job. */
  | { readonly kind: 'kill'; readonly job: Expression | undefined };

export interface Explain {
  readonly kind: 'explain';
  /** `EXPLAIN ANALYZE` is `EXPLAIN (analyze)`: an option without a value. */
  readonly options: readonly Option[];
  readonly statement: Statement;
}

export interface ShowFilter {
  readonly like: string | undefined;
  readonly where: Expression | undefined;
}

export type Show =
  /**
   * SHOW ALL has no name. TIME ZONE is `timezone`, TRANSACTION ISOLATION LEVEL is
   * `transaction_isolation`, and SESSION AUTHORIZATION is `session_authorization`.
   */
  | { readonly kind: 'showSetting'; readonly name: string | undefined }
  | { readonly kind: 'showCreateTable'; readonly name: readonly string[] }
  | ({ readonly kind: 'showSchemas' } & ShowFilter)
  | ({ readonly kind: 'showTables'; readonly schema: string | undefined } & ShowFilter)
  /** A schema given by a second FROM is the first part of `table`. */
  | ({ readonly kind: 'showColumns'; readonly table: readonly string[] } & ShowFilter);

export interface TransactionModes {
  readonly isolation:
    'serializable' | 'repeatable read' | 'read committed' | 'read uncommitted' | undefined;
  readonly readOnly: boolean | undefined;
  readonly deferrable: boolean | undefined;
}

/** TIME ZONE is `timezone`, and SESSION AUTHORIZATION is `session_authorization`. */
export interface SetSetting {
  readonly kind: 'set';
  readonly scope: 'session' | 'local';
  readonly name: string;
  /** Empty for DEFAULT. A bare word, ON included, is a string. */
  readonly values: readonly Expression[];
}

export interface SetGlobal {
  readonly kind: 'setGlobal';
  readonly persistent: boolean;
  /** A bare word as a value is a string. */
  readonly settings: readonly { readonly name: string; readonly value: Expression }[];
}

export type SessionStatement =
  | SetSetting
  | SetGlobal
  /** RESET ALL has no name. */
  | { readonly kind: 'reset'; readonly name: string | undefined }
  | { readonly kind: 'resetGlobal'; readonly names: readonly string[] }
  | {
      readonly kind: 'setTransaction';
      /** SET SESSION CHARACTERISTICS AS TRANSACTION is for the session. */
      readonly scope: 'transaction' | 'session';
      readonly modes: TransactionModes;
    }
  /** Two kinds, because their command tags differ. */
  | { readonly kind: 'begin' | 'startTransaction'; readonly modes: TransactionModes }
  /** END is a commit, and ABORT a rollback. */
  | { readonly kind: 'commit' | 'rollback' }
  /** DEALLOCATE ALL has no name. */
  | { readonly kind: 'deallocate'; readonly name: string | undefined }
  | { readonly kind: 'discard'; readonly target: 'all' | 'plans' | 'sequences' | 'temporary' };

/**
 * NEXT is forward 1, PRIOR is backward 1, FIRST is absolute 1 and LAST is absolute -1. A count may
 * be negative; ALL is `Infinity`.
 */
export interface Fetch {
  readonly kind: 'fetch' | 'move';
  readonly cursor: string;
  readonly direction: 'forward' | 'backward' | 'absolute' | 'relative';
  readonly count: number;
}

export interface Declare {
  readonly kind: 'declare';
  readonly cursor: string;
  readonly binary: boolean;
  readonly scroll: boolean;
  readonly hold: boolean;
  readonly query: Query;
}

export type CursorStatement =
  | Declare
  | Fetch
  /** CLOSE ALL has no cursor. */
  | { readonly kind: 'close'; readonly cursor: string | undefined };
