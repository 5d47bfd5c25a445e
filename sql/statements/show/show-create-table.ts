import { batchFromRows, TEXT } from '../../../values/index.js';
import { fullName } from '../../catalog/catalog.js';
import type * as syntax from '../../parser/index.js';
import { type Handler, returning } from '../statement.js';
import { formatTable } from './format-table.js';

export const showCreateTable: Handler<syntax.Show & { kind: 'showCreateTable' }> = {
  command: 'SHOW',
  prepare({ name }, { catalog, searchPath }) {
    const table = catalog.table(name, searchPath, 'SHOW CREATE TABLE');
    const columns = [{ name: `SHOW CREATE TABLE ${fullName(table)}`, type: TEXT }];
    const batch = batchFromRows([TEXT], [[formatTable(table)]]);
    return { columns, run: () => Promise.resolve(returning(columns, [batch])) };
  },
};
