import { SYSTEM_SCHEMAS } from '../../catalog/names.js';
import { quoteString } from '../../parser/index.js';
import type * as syntax from '../../parser/index.js';
import type { Handler } from '../statement.js';
import { prepareListing } from './listing.js';

export const showTables: Handler<syntax.Show & { kind: 'showTables' }> = {
  command: 'SHOW',
  prepare(statement, analysis) {
    const { schema } = statement;
    const conditions = [
      `table_type = 'BASE TABLE'`,
      schema === undefined
        ? `table_schema NOT IN (${SYSTEM_SCHEMAS.map(quoteString).join(', ')})`
        : `table_schema = ${quoteString(schema)}`,
    ];
    return prepareListing(
      { from: 'tables', columns: ['table_name'], conditions },
      statement,
      analysis,
    );
  },
};
