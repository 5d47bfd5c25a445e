import type * as syntax from '../../parser/index.js';
import type { Handler } from '../statement.js';
import { prepareListing } from './listing.js';

export const showSchemas: Handler<syntax.Show & { kind: 'showSchemas' }> = {
  command: 'SHOW',
  prepare(statement, analysis) {
    return prepareListing(
      { from: 'schemata', columns: ['schema_name'], conditions: [] },
      statement,
      analysis,
    );
  },
};
