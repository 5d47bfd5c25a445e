import { expect, test } from 'vitest';
import { TestDatabase } from '../testing/test-database.js';

test('a partition goes once its newest possible row is too old, under any master', async () => {
  const database = await TestDatabase.start(3);
  const { cluster } = database;
  const master = cluster.nodeWithId(cluster.nodes[0]!.cluster.metadata.master);
  const client = database.connect((cluster.nodes.indexOf(master) + 1) % 3);
  const minute = (Math.floor(cluster.clock.wallMs() / 60_000) + 1) * 60_000;
  await client.run(
    `create table ticks (name text, ts timestamptz, minute as date_trunc('minute', ts))
     clustered into 1 shards partitioned by (minute)`,
  );
  await client.run(
    `insert into ticks (name, ts) values ('blocked', 0), ('old', 60000), ('current', ?), ('next', ?), ('undated', null)`,
    [minute - 60_000, minute],
  );
  await client.run('alter table ticks partition (minute = 0) set ("blocks.read_only" = true)');
  await client.run(`alter table ticks set (partition_retention = '20s')`);
  const namesAt = async (wallMs: number) => {
    await cluster.advance(wallMs - cluster.clock.wallMs());
    return (await client.rows('select name from ticks order by name')).flat();
  };
  expect(await namesAt(minute + 19_000)).toEqual(['blocked', 'current', 'next', 'undated']);
  master.crash();
  expect(await namesAt(minute + 30_000)).toEqual(['blocked', 'next', 'undated']);
});
