import { SqlError } from '../../../values/index.js';
import { type ClusterState, relationKey } from '../cluster-state.js';
import type { CreateView, DropView, RenameView } from '../generated/commands.js';
import { type Change, changeCatalog, checkNameIsFree, without } from './change.js';

export function createView(state: ClusterState, { view, replace }: CreateView): Change {
  const { schema, name } = view;
  if (!replace || state.view(schema, name) === undefined) checkNameIsFree(state, schema, name);
  const views = new Map(state.views).set(relationKey(schema, name), view);
  return { state: changeCatalog(state, { views }) };
}

export function dropView(state: ClusterState, { schema, name }: DropView): Change {
  if (state.view(schema, name) === undefined) {
    throw new SqlError('unknownRelation', `Relation '${schema}.${name}' unknown`);
  }
  const views = without(state.views, [relationKey(schema, name)]);
  return { state: changeCatalog(state, { views }) };
}

export function renameView(state: ClusterState, command: RenameView): Change {
  const { schema, name, newSchema, newName } = command;
  const dropped = dropView(state, command).state;
  checkNameIsFree(state, newSchema, newName);
  const view = { ...state.view(schema, name)!, schema: newSchema, name: newName };
  return createView(dropped, { view, replace: false });
}
