import type { Table } from '../../../../cluster/index.js';
import { pathOf } from '../../../catalog/table-schema.js';
import { formatExpression } from '../../../parser/index.js';
import type * as syntax from '../../../parser/index.js';
import type { Execution } from '../../statement.js';
import { changeDefinition } from './change-definition.js';

/** Without an expression, it drops the default. */
export function setDefault(
  table: Table,
  column: syntax.ColumnPath,
  expression: syntax.Expression | undefined,
  execution: Execution,
): Promise<void> {
  return changeDefinition(table, execution, (draft) => {
    const { path, record } = draft.column(pathOf(column));
    // A default is a value that no write shows, so the type can no longer follow the values.
    const settles = expression && record.typeOrigin === 'provisional';
    draft.changeColumn(path, {
      defaultExpression: expression && formatExpression(expression),
      typeOrigin: settles ? 'guessed' : record.typeOrigin,
    });
  });
}
