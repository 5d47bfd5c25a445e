import type { Cluster } from '../cluster/index.js';
import type { Disk } from '../log/index.js';
import type { Clock, Random } from '../raft/index.js';
import { serveCopyReports } from './catalog/sys/copy-reports.js';
import { type Logger, silentLogger } from '../values/index.js';
import type { NodeSource } from './catalog/system-table.js';
import { PlanRunner } from './execution/distribution/plan-runner.js';
import {
  type QueryWorkers,
  spillFolderOf,
  threadResources,
} from './execution/distribution/query-worker.js';
import { Jobs } from './session/jobs.js';
import type { Database } from './session/session-interface.js';
import { SqlSession } from './session/session.js';
import { serveOptimize } from './statements/maintenance/optimize-copies.js';
import { serveKill } from './statements/session/kill.js';
import { serveFileLists } from './statements/copy/find-files.js';
import type { Services } from './statements/statement.js';
import { PartitionRetention } from './upkeep/partition-retention.js';
import { TableHolds } from './upkeep/table-holds.js';
import { IdentitySource } from './writing/identities.js';
import { KeyQueue } from './writing/key-queue.js';
import { RowIdSource } from './writing/row-ids.js';

export interface DatabaseOptions {
  readonly cluster: Cluster;
  readonly workers: QueryWorkers;
  readonly disk: Disk;
  readonly clock: Clock;
  /** Row IDs are drawn from it, so in production it must be unpredictable. */
  readonly random: Random;
  readonly logger?: Logger;
  readonly endpoints?: NodeSource['endpoints'];
  readonly probeMachine?: NodeSource['probeMachine'];
}

/** Wires the SQL layer of a node, which also serves the other nodes' fragments from then on. */
export async function openDatabase(options: DatabaseOptions): Promise<Database> {
  const { cluster, workers, disk, clock, random, probeMachine, endpoints = () => ({}) } = options;
  const dataFolder = cluster.settings['path.data'];
  await disk.remove(spillFolderOf(dataFolder));
  const thread = { thread: 0, dataFolder, memory: workers.memory, disk, clock, random };
  const resources = threadResources(thread, cluster.copies.scanner);
  const node = { cluster, clock, jobs: new Jobs(clock, random), endpoints, probeMachine };
  serveCopyReports(node);
  serveOptimize(cluster);
  serveKill(node);
  const services: Services = {
    ...node,
    startedMs: Math.floor(clock.wallMs()),
    workers,
    resources,
    disk,
    logger: options.logger ?? silentLogger,
    plans: new PlanRunner(node, workers, resources),
    rowIds: new RowIdSource(random),
    keyQueue: new KeyQueue(),
    identities: new IdentitySource(cluster.metadata),
    holds: new TableHolds(cluster, clock),
  };
  serveFileLists(cluster, workers);
  const retention = new PartitionRetention(cluster, clock);
  return {
    openSession: (sessionOptions) => new SqlSession(sessionOptions, services),
    close() {
      retention.close();
      services.holds.close();
      return node.jobs.close();
    },
  };
}
