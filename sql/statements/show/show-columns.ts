import { quoteString } from '../../parser/index.js';
import type * as syntax from '../../parser/index.js';
import type { Handler } from '../statement.js';
import { prepareListing } from './listing.js';

export const showColumns: Handler<syntax.Show & { kind: 'showColumns' }> = {
  command: 'SHOW',
  prepare(statement, analysis) {
    const relation = analysis.catalog.resolve(statement.table, analysis.searchPath);
    const { schema, name } = relation.kind === 'view' ? relation.view : relation.table;
    const conditions = [
      `table_schema = ${quoteString(schema)}`,
      `table_name = ${quoteString(name)}`,
    ];
    const columns = ['column_name', 'data_type'] as const;
    return prepareListing({ from: 'columns', columns, conditions }, statement, analysis);
  },
};
