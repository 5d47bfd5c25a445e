import { SqlError } from '../../../values/index.js';
import { Spool } from '../../execution/resources/spool.js';
import type { Result } from '../../session/session-interface.js';
import type { RowFailures } from '../../writing/rows.js';
import type { WriteResult } from '../../writing/shard-writes.js';
import { TableWriter } from '../../writing/table-writer.js';
import type { Table } from '../../../cluster/index.js';
import { counted, type Execution, returning } from '../statement.js';
import type { Returning } from './returning.js';

export function openWriter(
  table: Table,
  { services, session, state, environment, signal }: Execution,
): TableWriter {
  return new TableWriter(table, state, {
    cluster: services.cluster,
    rowIds: services.rowIds,
    identities: services.identities,
    environment,
    signal,
    onWrite: () => session.noteWrite(),
  });
}

/**
 * The failure that the client most needs to hear of: a write whose outcome is unknown, or else the
 * first. With `firstRowNumber`, an error that lies in the row itself says which row that is.
 */
export function throwFirstFailure(failures: RowFailures, firstRowNumber?: number): void {
  if (failures.size === 0) return;
  const all = [...failures];
  const [row, error] =
    all.find(([, { kind }]) => kind === 'outcomeUnknown') ??
    all.reduce((first, next) => (next[0] < first[0] ? next : first));
  if (firstRowNumber === undefined || error.httpStatus >= 500) throw error;
  throw new SqlError(error.kind, `Row ${firstRowNumber + row}: ${error.message}`);
}

/** What a statement has written so far. There are no transactions, so its errors must say that. */
export class Progress {
  written = 0;
  readonly #execution: Execution;
  #returned: Spool | undefined;

  constructor(execution: Execution) {
    this.#execution = execution;
  }

  async record(result: WriteResult, clause: Returning | undefined): Promise<void> {
    this.written += result.writtenCount;
    if (!clause || result.writtenCount === 0) return;
    const { services, job, environment } = this.#execution;
    if (!this.#returned) {
      const spool = (this.#returned = new Spool(services.resources.spill));
      job.defer(() => spool.remove());
    }
    await this.#returned.append(clause.rowsOf(result.parts, environment));
  }

  /** Does all the writing, and then gives the statement's result. */
  async complete(clause: Returning | undefined, write: () => Promise<void>): Promise<Result> {
    try {
      await write();
    } catch (thrown) {
      throw this.#withCount(SqlError.from(thrown));
    }
    return clause
      ? returning(clause.columns, this.#returned?.batches() ?? [])
      : counted(this.written);
  }

  #withCount(error: SqlError): SqlError {
    if (this.written === 0) return error;
    // Clients send a statement again after a 503, which would write these rows twice.
    const kind = error.httpStatus === 503 ? 'partlyWritten' : error.kind;
    const count =
      this.written === 1
        ? '1 row was written, and stands'
        : `${this.written} rows were written, and stand`;
    return new SqlError(kind, `${error.message}. ${count}`, { cause: error.cause });
  }
}
