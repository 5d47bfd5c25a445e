import { setTimeout as sleep } from 'node:timers/promises';
import {
  type Cluster,
  formatAddress,
  type NodeSettings,
  startCluster,
  tcpNetwork,
} from '../cluster/index.js';
import { fileDisk } from '../log/index.js';
import { systemClock } from '../raft/index.js';
import { type Database, openDatabase } from '../sql/index.js';
import type { Logger } from '../values/index.js';
import { openDataFolder } from './data-folder.js';
import { RequestBudget } from './flow/request-budget.js';
import { startHttpServer } from './http/http-server.js';
import { machineProbe } from './machine-probe.js';
import { startPgServer } from './pg/pg-server.js';
import { secureRandom } from './secure-random.js';
import type { NodeDescription, Server } from './server.js';
import { explainStartUpError } from './start-up-error.js';
import { WorkerPool } from './workers/worker-pool.js';

/** How long running statements may take to finish when the node stops. */
const FINISH_MS = 5000;
/** How long the clients of those that did not finish then have to read the error. */
const FAREWELL_MS = 1000;

export interface NodeOptions {
  readonly logger: Logger;
  /** The node cannot go on safely, and its process must end. */
  readonly onFatal: (error: Error) => void;
}

export interface RunningNode {
  readonly httpPort: number;
  readonly postgresPort: number;
  close(): Promise<void>;
}

type Undo = () => Promise<void>;

/** Resolves once the node listens, which may be before it has found its cluster. */
export async function startNode(
  settings: NodeSettings,
  options: NodeOptions,
): Promise<RunningNode> {
  const steps: Undo[] = [];
  let closed: Promise<void> | undefined;
  const close = (): Promise<void> => (closed ??= undo(steps));
  try {
    return { ...(await assemble(settings, options, steps)), close };
  } catch (error) {
    await close();
    throw error;
  }
}

/** Opens the parts from the bottom up, and adds to `steps` the way to close each. */
async function assemble(
  settings: NodeSettings,
  { logger, onFatal }: NodeOptions,
  steps: Undo[],
): Promise<Omit<RunningNode, 'close'>> {
  const host = settings['network.host'];
  const explain = (portSetting: keyof NodeSettings) => (error: unknown) => {
    logger.debug({ err: error }, 'The node could not start');
    throw explainStartUpError(error, host, portSetting);
  };
  const environment = { disk: fileDisk, clock: systemClock, random: secureRandom() };

  const commitStore = await openDataFolder(settings['path.data']);
  steps.push(() => commitStore.close());
  const workers = new WorkerPool(settings, logger);
  steps.push(() => workers.close());
  const cluster = await startCluster({
    ...environment,
    settings,
    network: tcpNetwork,
    commitStore,
    taskRunner: workers,
    logger,
    onFatal,
  }).catch(explain('transport.tcp.port'));
  steps.push(() => cluster.close());

  const ports = { httpPort: settings['http.port'], postgresPort: settings['psql.port'] };
  const database = await openDatabase({
    ...environment,
    cluster,
    workers,
    logger,
    endpoints: () => ports,
    probeMachine: machineProbe(settings['path.data']),
  });
  const servers: Server[] = [];
  steps.push(() => stopServing(servers, database));
  const shared = { host, database, logger, node: describe(cluster), budget: new RequestBudget() };
  const pg = await startPgServer({ ...shared, port: ports.postgresPort }).catch(
    explain('psql.port'),
  );
  servers.push(pg);
  const http = await startHttpServer({ ...shared, port: ports.httpPort }).catch(
    explain('http.port'),
  );
  servers.push(http);

  // A port that was given as 0 is known only now.
  Object.assign(ports, { httpPort: http.port, postgresPort: pg.port });
  const at = (port: number): string => formatAddress({ host, port });
  logger.info(
    {},
    `Node ${cluster.node.name} listens on http://${at(http.port)} and on ` +
      `postgresql://crate@${at(pg.port)}/doc`,
  );
  return ports;
}

function describe({ node, settings, metadata }: Cluster): NodeDescription {
  return {
    name: node.name,
    clusterName: settings['cluster.name'],
    isInCluster: () => metadata.master !== undefined && metadata.current.nodes.has(node.id),
  };
}

async function stopServing(servers: readonly Server[], database: Database): Promise<void> {
  const closed = Promise.all(servers.map((server) => server.close(FINISH_MS + FAREWELL_MS)));
  await Promise.race([closed, sleep(FINISH_MS, undefined, { ref: false })]);
  await database.close();
  await closed;
}

/** Last first. A step that fails does not keep the others from running. */
async function undo(steps: Undo[]): Promise<void> {
  try {
    await steps.pop()?.();
  } finally {
    if (steps.length > 0) await undo(steps);
  }
}
