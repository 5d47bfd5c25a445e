import { SqlError } from '../../../values/index.js';
import type { ClusterState } from '../cluster-state.js';
import type { CreateSchema, DropSchema } from '../generated/commands.js';
import { type Change, changeCatalog } from './change.js';
import { dropTable } from './tables.js';
import { dropView } from './views.js';

export function createSchema(state: ClusterState, { name }: CreateSchema): Change {
  const { tables, views } = contentsOf(state, name);
  if (state.schemas.includes(name) || tables.length + views.length > 0) {
    throw new SqlError('schemaExists', `Schema '${name}' already exists`);
  }
  return { state: changeCatalog(state, { schemas: [...state.schemas, name] }) };
}

export function dropSchema(state: ClusterState, { name, cascade }: DropSchema): Change {
  const { tables, views } = contentsOf(state, name);
  const [first] = [...tables, ...views];
  if (!first && !state.schemas.includes(name)) {
    throw new SqlError('unknownSchema', `Schema '${name}' unknown`);
  }
  if (first && !cascade) {
    throw new SqlError(
      'dependentObjects',
      `Schema '${name}' holds '${first.name}'. DROP SCHEMA ... CASCADE drops all that it holds`,
    );
  }
  let rest = changeCatalog(state, { schemas: state.schemas.filter((each) => each !== name) });
  for (const { id } of tables) rest = dropTable(rest, { tableId: id }).state;
  for (const view of views) rest = dropView(rest, view).state;
  return { state: rest };
}

function contentsOf({ tables, views }: ClusterState, name: string) {
  return {
    tables: [...tables.values()].filter(({ schema }) => schema === name),
    views: [...views.values()].filter(({ schema }) => schema === name),
  };
}
