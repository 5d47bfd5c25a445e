import { pgCursors } from './pg-catalog/pg-cursors.js';
import { pgSettings } from './pg-catalog/pg-settings.js';
import { jobs, jobsLog } from './sys/jobs.js';
import { nodes } from './sys/nodes.js';
import type { SystemTable } from './system-table.js';

export const SYSTEM_SCHEMAS: readonly string[] = ['sys', 'information_schema', 'pg_catalog'];

export const SYSTEM_TABLES: readonly SystemTable[] = [nodes, jobs, jobsLog, pgCursors, pgSettings];

export function systemTableNamed(schema: string, name: string): SystemTable | undefined {
  return SYSTEM_TABLES.find((table) => table.schema === schema && table.name === name);
}
