import { beforeAll, expect, test } from 'vitest';
import type { Value } from '../../../values/index.js';
import { type TestClient, TestDatabase } from '../../testing/test-database.js';

let client: TestClient;
const shardsRead = new Set<number>();

beforeAll(async () => {
  const database = await TestDatabase.start();
  const { router } = database.cluster.nodes[0]!.cluster;
  const readLocal = router.readLocal.bind(router);
  router.readLocal = (shard, signal) => {
    shardsRead.add(shard);
    return readLocal(shard, signal);
  };
  client = database.connect();
});

/** The rows that match, and the shards that were read to find them. */
async function count(table: string, condition: string, args: Value[] = []) {
  shardsRead.clear();
  const [[rows]] = (await client.rows(
    `select count(*) from ${table} where ${condition}`,
    args,
  )) as [[number]];
  return [rows, shardsRead.size];
}

test('a condition on the source of a generated partition column prunes partitions', async () => {
  await client.run(
    `create table hours (ts timestamp, day as date_trunc('day', ts)) clustered into 1 shards partitioned by (day)`,
  );
  await client.run(
    'insert into hours (ts) select n * 3600000::bigint from generate_series(0, 119) as s (n)',
  );
  expect(await count('hours', `ts >= '1970-01-04 12:00'`)).toEqual([36, 2]);
  expect(await count('hours', 'ts >= ? and ts < ?', ['1970-01-02', '1970-01-03'])).toEqual([24, 1]);
  expect(await count('hours', `ts between '1970-01-02' and '1970-01-03'`)).toEqual([25, 2]);
  expect(await count('hours', `ts in ('1970-01-01 05:00', '1970-01-05 05:00')`)).toEqual([2, 2]);
  expect(await count('hours', 'ts > now()')).toEqual([0, 0]);
  expect(await count('hours', `ts < '1970-01-02' or ts is null`)).toEqual([24, 5]);
});

test('a function that is not monotonic prunes only for equality', async () => {
  await client.run(
    'create table numbers (n int, rest as n % 4) clustered into 1 shards partitioned by (rest)',
  );
  await client.run('insert into numbers (n) select * from generate_series(1, 20)');
  expect(await count('numbers', 'n = 7')).toEqual([1, 1]);
  expect(await count('numbers', 'n >= 7')).toEqual([14, 4]);
  expect(await count('numbers', 'n = 9999999999')).toEqual([0, 4]);
});

test.each([
  ['no key', 'a int, b text, c timestamp) clustered into 8 shards'],
  ['a number', 'a int primary key, b text, c timestamp) clustered into 8 shards'],
  ['a text', 'a int, b text primary key, c timestamp) clustered into 8 shards'],
  ['an instant', 'a int, b text, c timestamp primary key) clustered into 8 shards'],
  [
    'three parts',
    'a int, b text, c timestamp, primary key (a, b, c)) clustered by (b) into 8 shards',
  ],
  [
    'a partition',
    'a int, b text, c timestamp, p as a % 2, primary key (p, a)) clustered into 4 shards partitioned by (p)',
  ],
])('_id finds the one shard of a row with %s', async (_key, definition) => {
  await client.run('drop table if exists keyed');
  await client.run(`create table keyed (${definition}`);
  await client.run(
    'insert into keyed (a, b, c) select n, n::text, n from generate_series(-20, 20) as s (n)',
  );
  const ids = (await client.rows('select _id from keyed order by a')).flat();
  for (const id of ids.slice(15, 25)) expect(await count('keyed', '_id = ?', [id])).toEqual([1, 1]);
  expect((await count('keyed', '_id = any(?)', [[...ids, 'none', '', 'AgE=', null]]))[0]).toBe(41);
  expect(await count('keyed', '_id in (?, ?)', [ids[3]!, ids[3]!])).toEqual([1, 1]);
  expect((await client.run('delete from keyed where _id = ?', [ids[0]!])).rowCount).toBe(1);
});
