import { expect, test } from 'vitest';
import { TestDatabase } from '../../../testing/test-database.js';

const ALL_ROWS = 'select _id, n from events order by n';
const RESHARD = 'alter table events set (number_of_shards = 3)';

async function blockedTable(seed: number) {
  const database = await TestDatabase.start(3, seed);
  const client = database.connect();
  await client.run('create table events (n int) clustered into 2 shards');
  await client.run('insert into events select * from generate_series(1, 200)');
  await client.run('alter table events set ("blocks.write" = true)');
  const stateAt = (node: number) => database.cluster.nodes[node]!.cluster.metadata.current;
  const tableAt = (node: number) => stateAt(node).table('doc', 'events')!;
  return { database, rows: await client.rows(ALL_ROWS), stateAt, tableAt };
}

/** How long the statement takes when nothing goes wrong. */
async function usualDurationMs(): Promise<number> {
  const { database } = await blockedTable(1);
  const startMs = database.cluster.clock.monotonicMs();
  await database.connect().run(RESHARD);
  return database.cluster.clock.monotonicMs() - startMs;
}

test(
  'a crash of any node at any point leaves every row, and no shard behind',
  { timeout: 120_000 },
  async () => {
    const durationMs = await usualDurationMs();
    const outcomes = new Set<number>();
    for (let step = 0; step < 12; step++) {
      const { database, rows, stateAt, tableAt } = await blockedTable(step + 1);
      const { cluster } = database;
      // Every other time, it is the node that runs the statement.
      const victim = step % 2 === 0 ? 0 : 1 + ((step >> 1) % 2);
      const witness = (victim + 1) % 3;
      let settled = false;
      const statement = database.connect(0).start(RESHARD);
      void statement.catch(() => undefined).then(() => (settled = true));
      await cluster.advance((durationMs * step) / 10);
      cluster.nodes[victim]!.crash();
      if (step % 4 === 0) {
        await cluster.run(cluster.nodes[victim]!.start());
        await database.open(cluster.nodes[victim]!);
      }
      await cluster.advance(3000);
      await cluster.until(
        () =>
          (settled || victim === 0) &&
          !tableAt(witness).hold &&
          stateAt(witness).fences.length === 0,
      );
      const client = database.connect(witness);
      expect(await client.rows(ALL_ROWS), `seed ${step + 1}`).toEqual(rows);
      const { shards } = tableAt(witness).partitions[0]!;
      expect([...stateAt(witness).placements.keys()], `seed ${step + 1}`).toEqual(shards);
      outcomes.add(shards.length);
      await client.run(RESHARD);
      expect(await client.rows(ALL_ROWS), `seed ${step + 1}`).toEqual(rows);
    }
    expect([...outcomes].sort()).toEqual([2, 3]);
  },
);

test('lifting the block meanwhile makes it give up', async () => {
  const { database, rows, stateAt, tableAt } = await blockedTable(1);
  const { cluster } = database;
  const outcome = database
    .connect(0)
    .start(RESHARD)
    .catch((error: unknown) => error);
  await cluster.until(() => tableAt(1).hold !== undefined);
  const other = database.connect(1);
  await other.run('alter table events reset ("blocks.write")');
  expect(await cluster.run(outcome)).toMatchObject({ kind: 'versionConflict' });
  await other.run('insert into events values (201)');
  expect((await other.rows(ALL_ROWS)).slice(0, -1)).toEqual(rows);
  expect(stateAt(1).placements.size).toBe(2);
});

test('a query that was planned on the old shards fails, instead of finding them empty', async () => {
  const { database, stateAt } = await blockedTable(1);
  const { cluster } = database;
  const { session } = database.connect(1);
  const signal = new AbortController().signal;
  const early = await cluster.run(session.execute(session.parse(ALL_ROWS)[0]!, [], { signal }));
  await database.connect(0).run(RESHARD);
  await cluster.until(() => stateAt(1).placements.size === 3);
  if (early.kind !== 'rows') throw new Error('a query gives rows');
  await expect(cluster.run(early.batches.next())).rejects.toMatchObject({
    kind: 'shardUnavailable',
  });
});
