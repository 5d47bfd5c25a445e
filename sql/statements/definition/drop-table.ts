import { isSqlError } from '../../../values/index.js';
import { requireAccess } from '../../catalog/table-access.js';
import type * as syntax from '../../parser/index.js';
import { counted, type Handler } from '../statement.js';

export const dropTable: Handler<syntax.DropRelations> = {
  command: 'DROP TABLE',
  prepare({ names, ifExists }, { catalog, searchPath }) {
    const present = names.filter((name) => !ifExists || catalog.find(name, searchPath));
    const tables = new Set(present.map((name) => catalog.table(name, searchPath, 'DROP TABLE')));
    for (const table of tables) requireAccess(table, 'drop');
    return {
      async run({ services, signal }) {
        let dropped = 0;
        for (const { id } of tables) {
          try {
            await services.cluster.metadata.submit({ kind: 'dropTable', tableId: id }, signal);
            dropped++;
          } catch (error) {
            if (!ifExists || !isSqlError(error, 'unknownRelation')) throw error;
          }
        }
        return counted(dropped);
      },
    };
  },
};
