import { SqlError } from '../../../values/index.js';
import { parameterValue, TABLE_PARAMETERS } from '../../settings/table-parameters.js';
import type { ClusterState } from '../cluster-state.js';
import type {
  CreateTable,
  DropTable,
  RenameTable,
  ReplaceDefinition,
  SwapTables,
} from '../generated/commands.js';
import type { Table, TableDefinition } from '../generated/table.js';
import {
  type AbsentNodes,
  type Change,
  changeCatalog,
  checkNameIsFree,
  existingTable,
  putTable,
  without,
} from './change.js';
import { raiseFence } from './fences.js';
import { addPartitions, checkParameters } from './partitions.js';

const MIN_DEFAULT_SHARDS = 4;
const MAX_SHARDS_PER_PARTITION = 1024;

export function createTable(
  state: ClusterState,
  { schema, name, definition }: CreateTable,
  absent: AbsentNodes,
): Change {
  checkNameIsFree(state, schema, name);
  const table: Table = {
    ...{ id: state.lastTableId + 1, schema, name, version: 1, epoch: 1, createdMs: state.timeMs },
    definition: completed(state, definition),
    partitions: [],
  };
  const created = putTable(state, table).with({ lastTableId: table.id });
  if (definition.partitionColumns.length > 0) return { state: created };
  return {
    state: addPartitions(created, table, [{ ident: '', values: new Uint8Array() }], absent),
  };
}

/** It raises no fence, so that a table can be dropped even if its shards are lost. */
export function dropTable(state: ClusterState, { tableId }: DropTable): Change {
  existingTable(state, tableId);
  return {
    state: changeCatalog(state, {
      tables: without(state.tables, [tableId]),
      placements: new Map([...state.placements].filter(([, each]) => each.tableId !== tableId)),
      fences: state.fences.filter((fence) => fence.tableId !== tableId),
    }),
  };
}

export function replaceDefinition(state: ClusterState, command: ReplaceDefinition): Change {
  const table = existingTable(state, command.tableId);
  const name = `${table.schema}.${table.name}`;
  if (table.version !== command.version) {
    throw new SqlError('versionConflict', `Table '${name}' was changed by another statement`);
  }
  const definition = completed(state, command.definition);
  const isPartitioned = table.definition.partitionColumns.length > 0;
  if (!isPartitioned && definition.shardCount !== table.definition.shardCount) {
    throw new SqlError('unsupported', `The number of shards of '${name}' cannot be changed`);
  }
  const replaced = putTable(state, { ...table, definition, version: table.version + 1 });
  if (!command.fence) return { state: replaced };
  return raiseFence(replaced, table.id, 'exclude', table.partitions);
}

export function renameTable(state: ClusterState, { tableId, schema, name }: RenameTable): Change {
  const table = existingTable(state, tableId);
  checkNameIsFree(state, schema, name);
  return { state: putTable(state, { ...table, schema, name }) };
}

export function swapTables(state: ClusterState, command: SwapTables): Change {
  const source = existingTable(state, command.sourceId);
  const target = existingTable(state, command.targetId);
  if (source === target) {
    throw new SqlError('invalidArgument', 'A table cannot be swapped with itself');
  }
  const half = putTable(state, { ...source, schema: target.schema, name: target.name });
  const swapped = putTable(half, { ...target, schema: source.schema, name: source.name });
  return command.dropSource ? dropTable(swapped, { tableId: target.id }) : { state: swapped };
}

/** Settles the number of shards, and checks all that the cluster itself relies on. */
function completed(state: ClusterState, definition: TableDefinition): TableDefinition {
  checkParameters(definition.settings);
  const shardCount = definition.shardCount || Math.max(MIN_DEFAULT_SHARDS, 2 * state.nodes.size);
  if (shardCount > MAX_SHARDS_PER_PARTITION) {
    const limit = `A table or partition may have at most ${MAX_SHARDS_PER_PARTITION} shards`;
    throw new SqlError('limitExceeded', `${limit}, and not ${shardCount}`);
  }
  const routingShards = parameterValue(TABLE_PARAMETERS.routingShards, definition) ?? shardCount;
  if (routingShards % shardCount !== 0) {
    throw new SqlError(
      'invalidSetting',
      `number_of_routing_shards (${routingShards}) must be a multiple of the number of shards (${shardCount})`,
    );
  }
  return { ...definition, shardCount };
}
