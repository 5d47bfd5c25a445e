import { INFORMATION_SCHEMA_TABLES } from './information-schema/index.js';
import { PG_CATALOG_TABLES } from './pg-catalog/index.js';
import { cluster } from './sys/cluster.js';
import { clusterHealth } from './sys/cluster-health.js';
import { health } from './sys/health.js';
import { jobs, jobsLog } from './sys/jobs.js';
import { nodes } from './sys/nodes.js';
import { raftGroups } from './sys/raft-groups.js';
import { segments } from './sys/segments.js';
import { shards } from './sys/shards.js';
import type { SystemTable } from './system-table.js';

export const SYSTEM_TABLES: readonly SystemTable[] = [
  cluster,
  clusterHealth,
  health,
  jobs,
  jobsLog,
  nodes,
  raftGroups,
  segments,
  shards,
  ...INFORMATION_SCHEMA_TABLES,
  ...PG_CATALOG_TABLES,
];

export function systemTableNamed(schema: string, name: string): SystemTable | undefined {
  return SYSTEM_TABLES.find((table) => table.schema === schema && table.name === name);
}
