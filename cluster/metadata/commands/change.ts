import type { NodeId } from '../../../raft/index.js';
import { SqlError } from '../../../values/index.js';
import type { ClusterState, StateFields, TableId } from '../cluster-state.js';
import type { PendingFence } from '../generated/state.js';
import type { Table } from '../generated/table.js';

/** What a command makes of a state. To refuse, it throws a `SqlError`. */
export interface Change {
  readonly state: ClusterState;
  readonly fence?: PendingFence;
  readonly firstReserved?: number;
}

/** The nodes that the leader could not reach when it took the command. */
export type AbsentNodes = ReadonlySet<NodeId>;

export function existingTable(state: ClusterState, id: TableId): Table {
  const table = state.tables.get(id);
  if (table === undefined) throw new SqlError('unknownRelation', 'The table has been dropped');
  return table;
}

export function checkNameIsFree(state: ClusterState, schema: string, name: string): void {
  if (state.table(schema, name) ?? state.view(schema, name)) {
    throw new SqlError('relationExists', `Relation '${schema}.${name}' already exists.`);
  }
}

export function changeCatalog(state: ClusterState, changes: Partial<StateFields>): ClusterState {
  return state.with({ ...changes, version: state.version + 1 });
}

export function putTable(state: ClusterState, table: Table): ClusterState {
  return changeCatalog(state, { tables: new Map(state.tables).set(table.id, table) });
}

export function without<Key, Item>(map: ReadonlyMap<Key, Item>, keys: Iterable<Key>) {
  const rest = new Map(map);
  for (const key of keys) rest.delete(key);
  return rest;
}
