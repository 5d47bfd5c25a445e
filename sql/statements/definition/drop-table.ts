import { requireAccess } from '../../catalog/table-access.js';
import type * as syntax from '../../parser/index.js';
import { counted, type Handler } from '../statement.js';
import { dropDependentViews } from './dependent-views.js';
import { submitEach } from './submit.js';

export const dropTable: Handler<syntax.DropRelations> = {
  command: 'DROP TABLE',
  prepare({ names, ifExists, cascade }, { catalog, searchPath }) {
    const present = names.filter((name) => !ifExists || catalog.find(name, searchPath));
    const tables = [
      ...new Set(present.map((name) => catalog.table(name, searchPath, 'DROP TABLE'))),
    ];
    for (const table of tables) requireAccess(table, 'drop');
    const commands = tables.map(({ id }) => ({ kind: 'dropTable', tableId: id }) as const);
    return {
      async run(execution) {
        if (cascade) await dropDependentViews(tables, execution);
        return counted(await submitEach(ifExists && 'unknownRelation', commands, execution));
      },
    };
  },
};
