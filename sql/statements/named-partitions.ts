import { type Partition, partitionOf, type Table } from '../../cluster/index.js';
import { SqlError } from '../../values/index.js';
import type { Analysis } from '../analyzer/context.js';
import { analyzePartitionClause } from '../analyzer/partition-clause.js';
import { rootContext } from '../analyzer/standalone.js';
import { fullName } from '../catalog/catalog.js';
import { partitionIdent } from '../catalog/partitions.js';
import { schemaOf } from '../catalog/table-schema.js';
import { evaluate } from '../execution/compiler/write-expression.js';
import type * as syntax from '../parser/index.js';
import type { Deferred } from './options.js';

/** The partition that a PARTITION clause names, or all of the table's without one. */
export function namedPartitions(
  table: Table,
  clause: readonly syntax.PartitionValue[],
  analysis: Analysis,
): Deferred<readonly Partition[]> {
  if (clause.length === 0) return () => table.partitions;
  const expressions = analyzePartitionClause(table, clause, rootContext(analysis));
  return (environment) => {
    const values = expressions.map((expression) => evaluate(expression, environment));
    const partition = partitionOf(
      table,
      partitionIdent(schemaOf(table.definition).partitionColumns, values),
    );
    if (partition) return [partition];
    throw new SqlError('unknownPartition', `${fullName(table)} has no partition with those values`);
  };
}
