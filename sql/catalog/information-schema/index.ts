import { columns } from './columns.js';
import { keyColumnUsage } from './key-column-usage.js';
import { schemata } from './schemata.js';
import { tableConstraints } from './table-constraints.js';
import { tablePartitions } from './table-partitions.js';
import { tables } from './tables.js';
import { views } from './views.js';

export const INFORMATION_SCHEMA_TABLES = [
  columns,
  keyColumnUsage,
  schemata,
  tableConstraints,
  tablePartitions,
  tables,
  views,
];
