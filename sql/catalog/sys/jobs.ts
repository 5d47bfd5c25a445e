import { objectFrom, objectOf, TEXT, TIMESTAMPTZ, type Value } from '../../../values/index.js';
import type { EndedJob } from '../../session/jobs.js';
import { type NodeSource, perNodeTable } from '../system-table.js';

const NODE = objectOf([
  { name: 'id', type: TEXT },
  { name: 'name', type: TEXT },
]);

interface Row<Job = Pick<EndedJob, 'id' | 'statement' | 'user' | 'startedMs'>> {
  readonly job: Job;
  readonly node: Value;
}

function onThisNode<Job>({ cluster }: NodeSource, all: readonly Job[]): Row<Job>[] {
  const node = objectFrom(Object.entries({ id: cluster.node.id, name: cluster.node.name }));
  return all.map((job) => ({ job, node }));
}

const COMMON = {
  id: [TEXT, ({ job }: Row) => job.id],
  node: [NODE, ({ node }: Row) => node],
  started: [TIMESTAMPTZ, ({ job }: Row) => job.startedMs],
  stmt: [TEXT, ({ job }: Row) => job.statement],
  username: [TEXT, ({ job }: Row) => job.user],
} as const;

export const jobs = perNodeTable<Row>({
  schema: 'sys',
  name: 'jobs',
  description: 'The statements that are running.',
  readsCatalog: false,
  rows: (source) => onThisNode(source, source.jobs.running()),
  columns: COMMON,
});

export const jobsLog = perNodeTable<Row<EndedJob>>({
  schema: 'sys',
  name: 'jobs_log',
  description: "Each node's last 10,000 statements.",
  readsCatalog: false,
  rows: (source) => onThisNode(source, source.jobs.ended()),
  columns: {
    ended: [TIMESTAMPTZ, ({ job }) => job.endedMs],
    error: [TEXT, ({ job }) => job.error ?? null],
    ...COMMON,
  },
});
