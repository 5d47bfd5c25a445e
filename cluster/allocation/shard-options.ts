import type { IndexKind, ShardOptions } from '../../shard/index.js';
import type { Column, TableDefinition } from '../metadata/generated/table.js';
import {
  type HasParameters,
  parameterValue,
  TABLE_PARAMETERS,
  type TableParameter,
} from '../settings/table-parameters.js';

/** What a table's definition and a partition's parameters mean for a shard's storage. */
export function shardOptionsOf(
  definition: TableDefinition,
  partition?: HasParameters,
): ShardOptions {
  const value = <Value>(parameter: TableParameter<Value>): Value =>
    parameterValue(parameter, definition, partition);
  return {
    indexes: new Map(indexesOf(definition.columns)),
    droppedColumns: definition.droppedColumns,
    codec: value(TABLE_PARAMETERS.codec),
    flushThresholdBytes: value(TABLE_PARAMETERS.flushThreshold),
    retentionLeasePeriodMs: value(TABLE_PARAMETERS.retentionLeasePeriod),
    historyRetentionMs: value(TABLE_PARAMETERS.historyRetention),
    maxConcurrentMerges: value(TABLE_PARAMETERS.mergeThreads),
  };
}

function* indexesOf(columns: readonly Column[]): Generator<[number, IndexKind]> {
  for (const { id, index, children } of columns) {
    if (index !== 'none') yield [id, index];
    yield* indexesOf(children);
  }
}
