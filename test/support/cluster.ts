import { afterAll, onTestFailed, onTestFinished } from 'vitest';
import { LocalCluster, type LocalClusterOptions, type LocalNode } from '../../chaos/index.js';

/** A running cluster that ends with the current test, and prints its logs if that fails. */
export async function startCluster(size: number, options?: LocalClusterOptions) {
  const cluster = await createCluster(size, options);
  await cluster.restart();
  return cluster;
}

/** As `startCluster`, but nothing is launched yet. */
export async function createCluster(size: number, options?: LocalClusterOptions) {
  const cluster = await LocalCluster.create(size, options);
  let logs = '';
  onTestFinished(async () => {
    logs = cluster.nodes.map((node) => `Log of ${node.name}:\n${node.log}`).join('\n');
    await cluster.close();
  });
  onTestFailed(() => console.error(logs));
  return cluster;
}

export async function startNode(options?: LocalClusterOptions) {
  return (await startCluster(1, options)).nodes[0]!;
}

/** A cluster for all the tests of a file. Await it at the top of the file. */
export async function sharedCluster(size: number, options?: LocalClusterOptions) {
  const cluster = await LocalCluster.start(size, options);
  afterAll(() => cluster.close());
  return cluster;
}

export async function sharedNode(options?: LocalClusterOptions) {
  return (await sharedCluster(1, options)).nodes[0]!;
}

/** The rows of a query that must succeed. */
export async function rowsOf(node: LocalNode, stmt: string, args?: unknown[]) {
  return (await node.sql(stmt, args)).rows;
}
