import { expect, test } from 'vitest';
import type { Operation } from '../chaos/checkers/history.js';
import type { SetResult } from '../chaos/checkers/set.js';
import { eventually, type LocalNode, untilWhole } from '../chaos/index.js';
import { httpClient, PATIENT, postgresClient } from '../chaos/nemesis/clients.js';
import { setWorkload } from '../chaos/workloads/set.js';
import { drive, judge } from '../chaos/workloads/workload.js';
import { systemClock } from '../raft/index.js';
import { seededRandom } from '../values/index.js';
import { startCluster } from './support/cluster.js';

const STATEMENTS_PER_STAGE = 20;

function hasFailed({ outcome, result }: Operation) {
  return outcome !== 'ok' || (result as SetResult).outcomes?.some((item) => item !== 'ok');
}

test('each node is killed in turn, then all, and every acknowledged row is there once', async () => {
  const cluster = await startCluster(3);
  const { nodes } = cluster;
  const environment = { clock: systemClock, random: seededRandom(1) };
  const workload = setWorkload(environment);
  await workload.setUp(httpClient(nodes[0]!, PATIENT));

  const since = (first: number, node: LocalNode) =>
    workload.operations.slice(first).filter(({ client }) => client.startsWith(`${node.name}/`));

  function progressOn(serving: readonly LocalNode[]) {
    const first = workload.operations.length;
    const successesOn = (node: LocalNode) => since(first, node).filter((each) => !hasFailed(each));
    return eventually('clients make progress', () =>
      serving.every((node) => successesOn(node).length >= STATEMENTS_PER_STAGE),
    );
  }

  /** Gives what the clients of the other nodes saw. */
  async function killUnderLoad(victims: readonly LocalNode[]) {
    const first = workload.operations.length;
    const living = nodes.filter((node) => !victims.includes(node));
    const stop = new AbortController();
    const loops = nodes
      .flatMap((node) => [httpClient(node, PATIENT), postgresClient(node, PATIENT)])
      .map(async (client) => {
        await drive(workload, client, { ...environment, meanPauseMs: 20, signal: stop.signal });
        await client.close();
      });
    try {
      await progressOn(nodes);
      await Promise.all(victims.map((node) => node.kill()));
      await progressOn(living);
      for (const node of victims) node.launch();
      await untilWhole(nodes);
      await progressOn(nodes);
    } finally {
      stop.abort();
    }
    await Promise.all(loops);
    return living.flatMap((node) => since(first, node));
  }

  for (const victim of nodes) {
    const seen = await killUnderLoad([victim]);
    expect(seen.filter(hasFailed)).toEqual([]);
    const pauseMs = Math.max(...seen.map(({ startMs, endMs }) => endMs - startMs));
    console.log(`The longest pause around the kill of ${victim.name}: ${Math.round(pauseMs)} ms`);
  }
  await killUnderLoad(nodes);

  for (const node of nodes) expect(await workload.readAll(httpClient(node, PATIENT))).toBe(true);
  expect(judge(workload, STATEMENTS_PER_STAGE)).toEqual([]);
});
