import type { Table } from '../../cluster/index.js';
import { SqlError } from '../../values/index.js';
import { fullName } from '../catalog/catalog.js';
import { schemaOf } from '../catalog/table-schema.js';
import type * as syntax from '../parser/index.js';
import type { Expression } from '../planner/expression.js';
import type { QueryContext } from './context.js';
import { coerce } from './expressions/coerce.js';
import { outputName } from './output-name.js';
import { analyzeStandalone } from './standalone.js';

/** The value of each partition column, in the table's order. */
export function analyzePartitionClause(
  table: Table,
  clause: readonly syntax.PartitionValue[],
  context: QueryContext,
): Expression[] {
  const { partitionColumns } = schemaOf(table.definition);
  if (partitionColumns.length === 0) {
    throw new SqlError('invalidArgument', `${fullName(table)} is not a partitioned table`);
  }
  return partitionColumns.map(({ label, type }) => {
    const given = clause.find(({ column }) => outputName(column) === label);
    if (given && clause.length === partitionColumns.length) {
      return coerce(analyzeStandalone(given.value, context, 'PARTITION'), type, 'assignment');
    }
    const labels = partitionColumns.map((column) => column.label).join(', ');
    throw new SqlError(
      'invalidArgument',
      `PARTITION must give exactly the partition columns: ${labels}`,
    );
  });
}
