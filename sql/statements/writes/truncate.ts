import { requireAccess } from '../../catalog/table-access.js';
import type * as syntax from '../../parser/index.js';
import { submitEach } from '../definition/submit.js';
import { counted, type Handler } from '../statement.js';

/** Ends every row without reading any. Partitions stay, and so does their history. */
export const truncate: Handler<syntax.Truncate> = {
  command: 'TRUNCATE TABLE',
  prepare({ names }, { catalog, searchPath }) {
    const tables = new Set(names.map((name) => catalog.table(name, searchPath, 'TRUNCATE')));
    const commands = [...tables].map((table) => {
      requireAccess(table, 'write');
      for (const partition of table.partitions) requireAccess(table, 'write', partition);
      return { kind: 'truncateTable', tableId: table.id, idents: [] } as const;
    });
    return { run: async (execution) => counted(await submitEach(false, commands, execution)) };
  },
};
