import type { Partition, Table } from '../../../cluster/index.js';
import { TEXT } from '../../../values/index.js';
import { systemTable } from '../system-table.js';
import { type Health, HEALTH_COLUMNS, healthOf } from './shard-health.js';
import { surveyShards } from './shard-survey.js';

export const health = systemTable<Health & { table: Table; partition: Partition }>({
  schema: 'sys',
  name: 'health',
  description: 'The health of each table or partition.',
  readsCatalog: false,
  async rows(source) {
    const { state, shards } = await surveyShards(source);
    const byId = new Map(shards.map((shard) => [shard.placement.shard, shard]));
    return [...state.tables.values()].flatMap((table) =>
      table.partitions.map((partition) => ({
        table,
        partition,
        ...healthOf(partition.shards.map((id) => byId.get(id)!)),
      })),
    );
  },
  columns: {
    ...HEALTH_COLUMNS,
    table_schema: [TEXT, ({ table }) => table.schema],
    table_name: [TEXT, ({ table }) => table.name],
    partition_ident: [TEXT, ({ partition }) => partition.ident || null],
  },
});
