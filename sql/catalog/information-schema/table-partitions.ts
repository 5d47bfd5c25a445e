import type { Partition, Table } from '../../../cluster/index.js';
import { OBJECT, objectFrom, TEXT, type Value } from '../../../values/index.js';
import { partitionValuesOf } from '../partitions.js';
import { systemTable } from '../system-table.js';
import { schemaOf } from '../table-schema.js';
import { STORAGE_COLUMNS } from './storage-columns.js';

interface Row {
  readonly table: Table;
  readonly partition: Partition;
}

function valuesOf({ table, partition }: Row): Value {
  const values = partitionValuesOf(partition);
  const { partitionColumns } = schemaOf(table.definition);
  return objectFrom(partitionColumns.map(({ label }, index) => [label, values[index]!]));
}

export const tablePartitions = systemTable<Row>({
  schema: 'information_schema',
  name: 'table_partitions',
  description: 'The partitions of partitioned tables.',
  primaryKey: ['table_schema', 'table_name', 'partition_ident'],
  rows: ({ state }) =>
    [...state.tables.values()]
      .filter(({ definition }) => definition.partitionColumns.length > 0)
      .flatMap((table) => table.partitions.map((partition) => ({ table, partition }))),
  columns: {
    ...STORAGE_COLUMNS,
    table_schema: [TEXT, ({ table }) => table.schema],
    table_name: [TEXT, ({ table }) => table.name],
    partition_ident: [TEXT, ({ partition }) => partition.ident],
    values: [OBJECT, valuesOf],
  },
});
