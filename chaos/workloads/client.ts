import type { Value } from '../../values/index.js';
import type { Failure } from '../checkers/history.js';

export interface Answer {
  readonly rows: readonly (readonly Value[])[];
  readonly rowCount: number;
}

/**
 * A way to run statements on one node, one at a time, with `$1` for the first argument. It never
 * resends. It rejects with a `StatementError`, and anything else counts as `unexpected`.
 */
export interface SqlClient {
  /** Says which node and protocol, for the history. */
  readonly name: string;
  run(statement: string, args?: readonly Value[]): Promise<Answer>;
  /** Runs a write once for each list of arguments, and gives each one's error, if it has one. */
  bulk(
    statement: string,
    bulkArgs: readonly (readonly Value[])[],
  ): Promise<(StatementError | undefined)[]>;
}

export class StatementError extends Error {
  readonly failure: Failure;

  constructor(failure: Failure, message: string) {
    super(message);
    this.name = 'StatementError';
    this.failure = failure;
  }

  /** For a `SqlError`, or an error of the PostgreSQL protocol. */
  static fromSqlState(sqlState: string, message: string): StatementError {
    return new StatementError(FAILURES[sqlState] ?? 'unexpected', `${sqlState}: ${message}`);
  }
}

const FAILURES: Readonly<Record<string, Failure>> = {
  '57P01': 'unavailable',
  '57P03': 'unavailable',
  '53000': 'unavailable',
  '53100': 'unavailable',
  '40003': 'unknown',
  '57014': 'unknown',
  '42P01': 'noTable',
  '42P07': 'tableExists',
  '42703': 'noColumn',
  '22P02': 'invalidValue',
};
