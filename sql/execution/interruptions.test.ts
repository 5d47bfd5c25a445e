import { expect, test } from 'vitest';
import { TestDatabase } from '../testing/test-database.js';

const ROWS = 60_000;
const RUN = { signal: new AbortController().signal };

async function loadedCluster(seed: number) {
  const database = await TestDatabase.start(3, seed);
  const client = database.connect();
  await client.run('create table numbers (n int) clustered into 6 shards');
  await client.run(`insert into numbers select * from generate_series(1, ${ROWS})`);
  return { database, client, cluster: database.cluster };
}

test('a query goes to other copies when a node dies before it has answered', async () => {
  const { client, cluster } = await loadedCluster(1);
  for (const delayMs of [0, 0.6]) {
    const answer = client.start('select count(*), sum(n) from numbers');
    await cluster.advance(delayMs);
    cluster.nodes[2]!.crash();
    expect((await cluster.run(answer)).rows).toEqual([[ROWS, (ROWS * (ROWS + 1)) / 2]]);
    await cluster.run(cluster.nodes[2]!.start());
    await cluster.settle();
  }
});

test('a query fails when a node dies after some of its rows were sent', async () => {
  const { client, cluster } = await loadedCluster(2);
  const [statement] = client.session.parse('select n, generate_series(1, 200) from numbers');
  const result = await cluster.run(client.session.execute(statement!, [], RUN));
  if (result.kind !== 'rows') throw new Error('A query gives rows');
  for (let pulls = 0; pulls < 12; pulls++) {
    await cluster.run(result.batches.next());
    await cluster.advance(50);
  }
  cluster.nodes[2]!.crash();
  const readOn = async () => {
    while (!(await result.batches.next()).done);
  };
  await expect(cluster.run(readOn())).rejects.toMatchObject({ kind: 'nodeUnavailable' });
});

test('a statement without a majority ends at its timeout, or when it is killed', async () => {
  const database = await TestDatabase.start(3);
  const { cluster } = database;
  const [client, operator] = [database.connect(), database.connect()];
  await client.run('create table lonely (n int)');
  cluster.isolate(cluster.nodes[0]!);

  await client.run("set statement_timeout = '3s'");
  await expect(client.run('select * from lonely')).rejects.toThrow('statement_timeout of 3000 ms');

  await client.run('reset statement_timeout');
  const outcome = client.start('select * from lonely').catch((error: unknown) => error);
  const [[id]] = (await operator.rows(
    "select id from sys.jobs where stmt = 'select * from lonely'",
  )) as [[string]];
  expect((await operator.run('kill ?', [id])).rowCount).toBe(1);
  expect(await cluster.run(outcome)).toMatchObject({ name: 'JobKilledException' });
});
