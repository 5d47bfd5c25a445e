import type { Table } from '../../../cluster/index.js';
import { describeValue, SqlError, valueAt } from '../../../values/index.js';
import { schemaOf } from '../../catalog/table-schema.js';
import { rowIdReader } from '../../writing/route-rows.js';
import type { BuiltRows } from '../../writing/rows.js';
import type { WriteResult } from '../../writing/shard-writes.js';
import { type TableWriter, validRows } from '../../writing/table-writer.js';
import type { Execution } from '../statement.js';
import { openWriter } from './progress.js';
import type { Upserter } from './upsert.js';

/** What to do with a row whose key exists. */
export type OnDuplicate = 'fail' | 'skip' | 'overwrite' | ((writer: TableWriter) => Upserter);

/** Writes built rows. In its results a duplicate has been dealt with, and is never `rejected`. */
export class Inserter {
  readonly writer: TableWriter;
  readonly #execution: Execution;
  readonly #onDuplicate: Exclude<OnDuplicate, object> | Upserter;

  constructor(table: Table, onDuplicate: OnDuplicate, execution: Execution) {
    this.writer = openWriter(table, execution);
    this.#execution = execution;
    this.#onDuplicate = typeof onDuplicate === 'string' ? onDuplicate : onDuplicate(this.writer);
  }

  /** Leaves out the rows that could not be built. */
  write(built: BuiltRows): Promise<WriteResult> {
    const { id, definition } = built.table;
    const isHot =
      typeof this.#onDuplicate !== 'string' &&
      built.input.rowCount === 1 &&
      built.failures.size === 0;
    const key = isHot ? `${id}/${rowIdReader(schemaOf(definition), built.stored)(0)}` : undefined;
    return this.#execution.services.keyQueue.run(key, () => this.#write(built));
  }

  async #write(built: BuiltRows): Promise<WriteResult> {
    const policy = this.#onDuplicate;
    const result = await this.writer.insert(
      built,
      validRows(built),
      policy === 'overwrite' ? policy : 'insert',
    );
    if (typeof policy !== 'string') await policy.settle(built, result);
    const duplicates = result.rejected.splice(0);
    if (policy === 'fail')
      for (const row of duplicates) result.failures.record(row, duplicateKey(built, row));
    return result;
  }
}

export function duplicateKey({ table, stored }: BuiltRows, row: number): SqlError {
  const key = schemaOf(table.definition).primaryKey.map(
    ({ id, label }) => `${label} = ${describeValue(valueAt(stored.get(id)!, row))}`,
  );
  return new SqlError(
    'duplicateKey',
    `A document with the same primary key exists already: ${key.join(', ')}`,
  );
}

/**
 * Builds each part of a long input while the part before it is on its way to the shards. The parts
 * are still written in order. A throw from `onWritten` stops it, with no write left in flight.
 */
export async function insertInParts<Part extends { readonly built: BuiltRows }>(
  inserter: Inserter,
  parts: AsyncIterable<Part>,
  onWritten: (part: Part, result: WriteResult) => Promise<void> | void,
): Promise<void> {
  let inFlight: Promise<void> | undefined;
  try {
    for await (const part of parts) {
      await inFlight;
      inFlight = inserter.write(part.built).then((result) => onWritten(part, result));
      // It is awaited, but only after the next part is built.
      inFlight.catch(() => undefined);
    }
  } finally {
    await inFlight;
  }
}
