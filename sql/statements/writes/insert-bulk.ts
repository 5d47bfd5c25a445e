import { SqlError, type Value } from '../../../values/index.js';
import { Pacer } from '../../execution/resources/pacer.js';
import type { BulkResult } from '../../session/session-interface.js';
import type { BuiltRows } from '../../writing/rows.js';
import { notAttempted } from '../../writing/shard-writes.js';
import type { Execution } from '../statement.js';
import type { ListedRows } from './insert-source.js';
import { type Inserter, insertInParts } from './inserter.js';
import { buildListed, environmentsOf, PART_ROWS } from './listed-rows.js';

/** Writes the rows of all items together, and reports on each item. */
export async function insertBulk(
  source: ListedRows,
  bulkArgs: readonly (readonly Value[])[],
  inserter: Inserter,
  execution: Execution,
): Promise<BulkResult> {
  const rowCounts = new Float64Array(bulkArgs.length);
  const errors = new Map<number, SqlError>();
  const pacer = new Pacer(execution.services.resources.clock, execution.signal);
  const partItems = Math.ceil(PART_ROWS / source.rowCount);
  let finishedItems = 0;
  async function* parts() {
    for (let first = 0; first < bulkArgs.length; first += partItems) {
      const items = bulkArgs.slice(first, first + partItems);
      const environments = environmentsOf(items, execution.environment);
      const built = await buildListed(source, items, environments, inserter.writer);
      failWholeItems(built, source.rowCount);
      yield { first, built };
      if (pacer.due) await pacer.pause();
    }
  }
  try {
    await insertInParts(inserter, parts(), ({ first, built }, result) => {
      const itemOf = (row: number): number => first + Math.floor(row / source.rowCount);
      for (const { positions } of result.parts)
        for (const row of positions) rowCounts[itemOf(row)]!++;
      for (const [row, error] of [...built.failures, ...result.failures])
        errors.set(itemOf(row), error);
      finishedItems = itemOf(built.input.rowCount);
      // Once shards are out of reach, each further part would only wait as long again.
      for (const error of result.failures.values()) if (error.httpStatus >= 500) throw error;
    });
  } catch (thrown) {
    const error = SqlError.from(thrown);
    const nothingWritten =
      rowCounts.every((count) => count === 0) &&
      ![...errors.values()].some(({ httpStatus }) => httpStatus === 500);
    if (nothingWritten) throw error;
    const skipped = notAttempted(error);
    for (let item = finishedItems; item < bulkArgs.length; item++) errors.set(item, skipped);
  }
  return { rowCounts, errors };
}

/** As in a statement of its own, an invalid row keeps the other rows of its item from being written. */
function failWholeItems({ failures }: BuiltRows, rowsPerItem: number): void {
  for (const [row, error] of [...failures]) {
    const start = row - (row % rowsPerItem);
    for (let other = start; other < start + rowsPerItem; other++) failures.record(other, error);
  }
}
