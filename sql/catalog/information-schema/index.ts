import { characterSets } from './character-sets.js';
import { checkConstraints } from './check-constraints.js';
import { collations } from './collations.js';
import { columns } from './columns.js';
import { EMPTY_TABLES } from './empty-tables.js';
import { keyColumnUsage } from './key-column-usage.js';
import { schemata } from './schemata.js';
import { sqlFeatures } from './sql-features.js';
import { tableConstraints } from './table-constraints.js';
import { tablePartitions } from './table-partitions.js';
import { tables } from './tables.js';
import { viewColumnUsage } from './view-column-usage.js';
import { views } from './views.js';

export const INFORMATION_SCHEMA_TABLES = [
  characterSets,
  checkConstraints,
  collations,
  columns,
  keyColumnUsage,
  schemata,
  sqlFeatures,
  tableConstraints,
  tablePartitions,
  tables,
  viewColumnUsage,
  views,
  ...EMPTY_TABLES,
];
