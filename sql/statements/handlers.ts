import { SqlError } from '../../values/index.js';
import type { Analysis } from '../analyzer/context.js';
import type * as syntax from '../parser/index.js';
import { copyFrom } from './copy/copy-from.js';
import { copyTo } from './copy/copy-to.js';
import { alterTable } from './definition/alter/alter-table.js';
import { createSchema } from './definition/create-schema.js';
import { createTableAs } from './definition/create-table-as.js';
import { createTableLike } from './definition/create-table-like.js';
import { createTable } from './definition/create-table.js';
import { createView } from './definition/create-view.js';
import { dropSchema } from './definition/drop-schema.js';
import { dropTable } from './definition/drop-table.js';
import { dropView } from './definition/drop-view.js';
import { swapTable } from './definition/swap-table.js';
import { explainStatement } from './explain.js';
import { analyze } from './maintenance/analyze.js';
import { optimize } from './maintenance/optimize.js';
import { refresh } from './maintenance/refresh.js';
import { query } from './query.js';
import { close, declare, fetch, move } from './session/cursors.js';
import { kill } from './session/kill.js';
import { reset, set, showSetting } from './session/settings.js';
import * as transactions from './session/transactions.js';
import { showColumns } from './show/show-columns.js';
import { showCreateTable } from './show/show-create-table.js';
import { showSchemas } from './show/show-schemas.js';
import { showTables } from './show/show-tables.js';
import type { Handler, Prepared } from './statement.js';
import { deleteRows } from './writes/delete.js';
import { insert } from './writes/insert.js';
import { truncate } from './writes/truncate.js';
import { update } from './writes/update.js';

type Kind = syntax.Statement['kind'];

const HANDLERS: { readonly [Each in Kind]?: Handler<syntax.Statement & { kind: Each }> } = {
  ...transactions,
  ...{ set, reset, showSetting, kill },
  ...{ declare, fetch, move, close },

  query,
  explain: explainStatement(prepareStatement),

  insert,
  update,
  delete: deleteRows,
  copyFrom,
  copyTo,
  truncate,

  createTable,
  createTableAs,
  createTableLike,
  alterTable,
  swapTable,
  dropTable,
  createView,
  dropView,
  createSchema,
  dropSchema,

  showCreateTable,
  showTables,
  showColumns,
  showSchemas,

  refresh,
  optimize,
  analyze,
};

function handlerOf({ kind }: syntax.Statement): Handler<syntax.Statement> {
  const handler = HANDLERS[kind] as Handler<syntax.Statement> | undefined;
  if (handler) return handler;
  const words = kind.replace(/[A-Z]/g, ' $&').toUpperCase();
  throw new SqlError('unsupported', `${words} is not supported`);
}

export function commandOf(statement: syntax.Statement): string {
  const { command } = handlerOf(statement);
  // Drivers watch for the tags that end in ALL, and then forget what they have prepared.
  const isAll =
    (statement.kind === 'discard' && statement.target === 'all') ||
    (statement.kind === 'deallocate' && statement.name === undefined);
  return isAll ? `${command} ALL` : command;
}

export function prepareStatement(statement: syntax.Statement, analysis: Analysis): Prepared {
  return handlerOf(statement).prepare(statement, analysis);
}
