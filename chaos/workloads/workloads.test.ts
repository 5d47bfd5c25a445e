import { expect, test } from 'vitest';
import { TestDatabase } from '../../sql/testing/test-database.js';
import { SqlError } from '../../values/index.js';
import { allWorkloads } from './all-workloads.js';
import { type SqlClient, StatementError } from './client.js';
import { judge } from './workload.js';

function translate(thrown: unknown) {
  const { sqlState, message } = SqlError.from(thrown);
  return StatementError.fromSqlState(sqlState, message);
}

function connect(database: TestDatabase, node: number): SqlClient {
  const client = database.connect(node);
  const { session } = client;
  return {
    name: `n${node}`,
    run: (text, args) =>
      client.start(text, args).catch((error: unknown) => Promise.reject(translate(error))),
    async bulk(text, rows) {
      const options = { signal: new AbortController().signal };
      const { errors } = await session.executeBulk(session.parse(text)[0]!, rows, options);
      return rows.map((_, row) => errors.get(row) && translate(errors.get(row)));
    },
  };
}

/** What each workload's judge says of three clients, seen through `distort`. */
async function play(steps: number, distort = (client: SqlClient) => client) {
  const database = await TestDatabase.start(3);
  const { cluster } = database;
  const verdicts: Record<string, string[]> = {};
  for (const workload of allWorkloads(cluster)) {
    await cluster.run(workload.setUp(connect(database, 0)));
    const loops = [0, 1, 2].map(async (node) => {
      const client = distort(connect(database, node));
      for (let step = 0; step < steps; step++) await workload.step(client);
    });
    await cluster.run(Promise.all(loops));
    expect(await cluster.run(workload.readAll(connect(database, 1)))).toBe(true);
    verdicts[workload.name] = judge(workload, 5).map(({ message }) => message);
  }
  return verdicts;
}

test('a healthy cluster passes every workload', async () => {
  expect(await play(60)).toEqual({ registers: [], counters: [], set: [], definitions: [] });
});

test('every workload notices writes that are applied twice', async () => {
  const verdicts = await play(12, (client) => ({
    ...client,
    async run(text, args) {
      if (/^(INSERT|UPDATE)/.test(text)) await client.run(text, args);
      return client.run(text, args);
    },
  }));
  expect(verdicts.registers).toContainEqual(expect.stringMatching(/not linearizable/));
  expect(verdicts.counters).toContainEqual(expect.stringMatching(/after at most/));
  expect(verdicts.set).toContainEqual(expect.stringMatching(/there twice/));
  expect(verdicts.definitions).toContainEqual(expect.stringMatching(/there twice/));
});

test.each([
  ['57P03', /^Only \d+ reads and \d+ writes/],
  ['XX000', /^Unexpected error: XX000/],
])('a run in which all fails with %s does not pass', async (sqlState, complaint) => {
  const fail = () => Promise.reject(StatementError.fromSqlState(sqlState, 'No'));
  const verdicts = await play(2, ({ name }) => ({ name, run: fail, bulk: fail }));
  for (const messages of Object.values(verdicts)) expect(messages[0]).toMatch(complaint);
});
