// Changes the number of shards: copies the rows into hidden shards under a hold, and then swaps
// those in with one metadata command. Whatever fails before that leaves the old shards in use.
import {
  type Hold,
  parameterValue,
  type Partition,
  partitionOf,
  type Table,
  TABLE_PARAMETERS,
} from '../../../../cluster/index.js';
import { assert, rowRange, SqlError } from '../../../../values/index.js';
import { fullName } from '../../../catalog/catalog.js';
import { schemaOf } from '../../../catalog/table-schema.js';
import { splitByShard } from '../../../writing/route-rows.js';
import { WriteResult, writeToShards } from '../../../writing/shard-writes.js';
import { readStoredRows } from '../../read-partitions.js';
import type { Execution } from '../../statement.js';
import { throwFirstFailure } from '../../writes/progress.js';
import { submit } from '../submit.js';

export async function reshard(
  table: Table,
  partition: Partition,
  shardCount: number,
  execution: Execution,
): Promise<void> {
  if (partition.shards.length === shardCount) return;
  // The hold would keep writes out too. The block shows that the user knows that they will fail.
  const { blockWrite } = TABLE_PARAMETERS;
  if (!parameterValue(blockWrite, table.definition, partition)) {
    throw new SqlError(
      'invalidSetting',
      `Set "${blockWrite.name}" = true before changing the number of shards of ${fullName(table)}`,
    );
  }
  const request = { tableId: table.id, reshard: { partition: partition.ident, shardCount } };
  await execution.services.holds.during(request, execution.signal, async (held, hold) => {
    await copyRows(held, hold, execution).catch((error: unknown) => {
      throw withoutEffect(SqlError.from(error));
    });
    await submit({ kind: 'finishResharding', tableId: table.id, epoch: hold.epoch }, execution);
  });
}

async function copyRows(table: Table, hold: Hold, execution: Execution): Promise<void> {
  const { services, signal } = execution;
  const target = hold.resharding!;
  const source = partitionOf(table, target.partition);
  if (!source) throw new SqlError('unknownPartition', 'The partition was dropped');
  const schema = schemaOf(table.definition);
  for await (const { rowCount, stored } of readStoredRows(table, [source], execution)) {
    const result = new WriteResult();
    const rowsByShard = splitByShard(schema, stored, rowRange(0, rowCount), target);
    const write = { table, mode: 'insert', stored, signal } as const;
    await writeToShards(services.cluster.router, write, rowsByShard, result);
    throwFirstFailure(result.failures);
    if (result.fenced.length > 0)
      throw new SqlError('versionConflict', 'The new shards were removed');
    assert(result.writtenCount === rowCount, 'the rows of one partition have distinct keys');
  }
}

/** Whether a write reached a hidden shard does not matter to the client. */
function withoutEffect(cause: SqlError): SqlError {
  const kind = cause.kind === 'outcomeUnknown' ? 'shardUnavailable' : cause.kind;
  return new SqlError(kind, `The number of shards was not changed: ${cause.message}`, { cause });
}
