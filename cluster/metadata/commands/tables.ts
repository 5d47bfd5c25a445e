import { SqlError } from '../../../values/index.js';
import { type ClusterState, sequencePrefix, type TableId } from '../cluster-state.js';
import type {
  CreateTable,
  DropTable,
  PartitionParameters,
  RenameTable,
  ReplaceDefinition,
  SwapTables,
} from '../generated/commands.js';
import type { Partition, Table, TableDefinition } from '../generated/table.js';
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
import { existingHold } from './holds.js';
import { addPartitions, checkParameters } from './partitions.js';
import { checkShardCount } from './place-shards.js';

const MIN_DEFAULT_SHARDS = 4;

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
  return { state: withFirstShards(created, table.id, absent) };
}

/** It raises no fence, so that a table can be dropped even if its shards are lost. */
export function dropTable(state: ClusterState, { tableId }: DropTable): Change {
  existingTable(state, tableId);
  const prefix = sequencePrefix(tableId);
  return {
    state: changeCatalog(state, {
      tables: without(state.tables, [tableId]),
      placements: new Map([...state.placements].filter(([, each]) => each.tableId !== tableId)),
      fences: state.fences.filter((fence) => fence.tableId !== tableId),
      sequences: new Map([...state.sequences].filter(([name]) => !name.startsWith(prefix))),
    }),
  };
}

export function replaceDefinition(
  state: ClusterState,
  command: ReplaceDefinition,
  absent: AbsentNodes,
): Change {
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
  const { holdEpoch } = command;
  if (holdEpoch !== undefined) existingHold(table, holdEpoch);
  const replaced: Table = {
    ...table,
    definition,
    version: table.version + 1,
    partitions: withParameters(table.partitions, command.partitions),
    hold: holdEpoch === undefined ? table.hold : undefined,
  };
  if (definition.primaryKey.join() !== table.definition.primaryKey.join()) {
    if (holdEpoch !== undefined) return startAfresh(state, replaced, absent);
    throw new SqlError('unsupported', `The primary key of '${name}' cannot be changed`);
  }
  const changed = putTable(state, replaced);
  return command.fence
    ? raiseFence(changed, table.id, 'exclude', table.partitions)
    : { state: changed };
}

function withParameters(
  partitions: readonly Partition[],
  change: PartitionParameters | undefined,
): readonly Partition[] {
  if (!change) return partitions;
  checkParameters(change.keep);
  return partitions.map((partition) => ({
    ...partition,
    settings: new Map([...change.keep, ...without(partition.settings, change.reset)]),
  }));
}

/** A shard has one key for all its life, so an empty table whose key changes gets new shards. */
function startAfresh(state: ClusterState, table: Table, absent: AbsentNodes): Change {
  const emptied = putTable(state, { ...table, partitions: [] });
  const retired = raiseFence(emptied, table.id, 'retire', table.partitions);
  return { ...retired, state: withFirstShards(retired.state, table.id, absent) };
}

/** A partitioned table gets none until it is written to. */
function withFirstShards(state: ClusterState, tableId: TableId, absent: AbsentNodes): ClusterState {
  const table = existingTable(state, tableId);
  if (table.definition.partitionColumns.length > 0) return state;
  return addPartitions(state, table, [{ ident: '', values: new Uint8Array() }], absent);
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
  checkShardCount(definition, shardCount);
  return { ...definition, shardCount };
}
