// Writes against changes of their table, on three nodes. Each test tries a range of head starts.
import { expect, test } from 'vitest';
import { rowsOf, SqlError } from '../../values/index.js';
import { TestDatabase } from '../testing/test-database.js';

const HEAD_STARTS_MS = [-40, -20, -10, -5, -2, 0, 2, 5, 10, 20, 40];

/** Gives each statement's row count, or the kind of its error. */
async function race(database: TestDatabase, headStartMs: number, first: string, second: string) {
  const start = async (node: number, text: string, delayMs: number) => {
    await new Promise<void>((resolve) =>
      database.cluster.clock.after(Math.max(0, delayMs), resolve),
    );
    return database
      .connect(node)
      .start(text)
      .then(
        ({ rowCount }) => rowCount,
        (error: unknown) => SqlError.from(error).kind,
      );
  };
  return database.cluster.run(
    Promise.all([start(1, first, -headStartMs), start(2, second, headStartMs)]),
  );
}

async function forEachHeadStart(
  columns: string,
  check: (parts: {
    database: TestDatabase;
    headStartMs: number;
    run: (text: string) => Promise<unknown[][]>;
  }) => Promise<unknown>,
): Promise<Set<unknown>> {
  const database = await TestDatabase.start(3);
  const run = (text: string) => database.connect().rows(text);
  const outcomes = new Set();
  for (const headStartMs of HEAD_STARTS_MS) {
    await run(
      `create table t (${columns}) clustered into 2 shards with (column_policy = 'dynamic')`,
    );
    // The first read waits for the shards' elections.
    await run('select count(*) from t');
    outcomes.add(await check({ database, headStartMs, run }));
    await run('drop table t');
  }
  return outcomes;
}

test('two nodes that add one column agree on its type', async () => {
  const types = await forEachHeadStart('id int', async ({ database, headStartMs, run }) => {
    const counts = await race(
      database,
      headStartMs,
      `insert into t (id, x) values (1, '7')`,
      'insert into t (id, x) values (2, 8)',
    );
    expect(counts).toEqual([1, 1]);
    const values = (await run('select x from t order by id')).flat();
    expect([
      ['7', '8'],
      [7, 8],
    ]).toContainEqual(values);
    return typeof values[0];
  });
  expect(types).toEqual(new Set(['string', 'number']));
});

test('of a fraction and a large integer for one guessed column, one is refused and none is changed', async () => {
  const winners = await forEachHeadStart('id int', async ({ database, headStartMs, run }) => {
    await run('insert into t (id, x) values (0, 1)');
    const counts = await race(
      database,
      headStartMs,
      'insert into t (id, x) values (1, 0.5)',
      'insert into t (id, x) values (2, 9007199254740993)',
    );
    expect(counts.toSorted()).toEqual([1, 'invalidCast']);
    const winner = counts[0] === 1 ? 0.5 : 9007199254740993n;
    expect(await run('select x from t order by id')).toEqual([[1], [winner]]);
    return winner;
  });
  expect(winners.size).toBe(2);
});

test('a row either keeps a generated column from being added, or has its value', async () => {
  const outcomes = await forEachHeadStart('id int', async ({ database, headStartMs, run }) => {
    const [inserted, altered] = await race(
      database,
      headStartMs,
      'insert into t (id) values (4)',
      'alter table t add column twice as id * 2',
    );
    const rows = await run('select * from t');
    if (altered === -1) expect(rows).toEqual(inserted === 1 ? [[4, 8]] : []);
    else expect([altered, rows]).toEqual(['unsupported', [[4]]]);
    expect(inserted).toBeOneOf([1, 'blocked']);
    await run('insert into t (id) values (5)');
    return altered;
  });
  expect(outcomes).toEqual(new Set([-1, 'unsupported']));
});

test('an insert that meets a fence is built again under the new rules', async () => {
  const database = await TestDatabase.start(3);
  const client = database.connect();
  await client.run('create table t (id int, note text)');
  const late = database.cluster.nodes[1]!.cluster.router;
  const write = late.write.bind(late);
  let release!: () => void;
  const gate = new Promise<void>((resolve) => (release = resolve));
  let waiting = 0;
  late.write = (...args) => {
    waiting++;
    return gate.then(() => write(...args));
  };
  const inserting = database.connect(1).start('insert into t (id) values (1)');
  await database.cluster.until(() => waiting > 0);
  await client.run(`alter table t alter note set default 'new'`);
  await client.run('alter table t add column n int check (n > 0)');
  release();
  await database.cluster.run(inserting);
  expect(await client.rows('select id, note from t')).toEqual([[1, 'new']]);
});

test('an update never loses a column that is added and set meanwhile', async () => {
  await forEachHeadStart(
    'id int primary key, n int, o object',
    async ({ database, headStartMs, run }) => {
      await run('insert into t select n, 0, {} from generate_series(1, 10) as s (n)');
      const counts = await race(
        database,
        headStartMs,
        `update t set n = n + 1, o['a'] = 1`,
        `update t set extra = id, o['b'] = 2`,
      );
      expect(counts).toEqual([10, 10]);
      expect(
        await run(`select count(*) from t where n = 1 and extra = id and o = {a = 1, b = 2}`),
      ).toEqual([[10]]);
    },
  );
});

test('a query that was planned before a guessed type changed shows no wrong value', async () => {
  const database = await TestDatabase.start();
  const client = database.connect();
  const { session } = client;
  await client.run(
    `create table t (id int) clustered into 1 shards with (column_policy = 'dynamic')`,
  );
  await client.run('insert into t (id, x, o) values (1, 20, null)');
  const plan = async (text: string) => {
    const signal = new AbortController().signal;
    const result = await database.cluster.run(
      session.execute(session.parse(text)[0]!, [], { signal }),
    );
    if (result.kind !== 'rows') throw new Error('a query gives rows');
    const drain = async () => {
      const batches = [];
      for await (const batch of result.batches) batches.push(rowsOf(batch));
      return batches.flat();
    };
    return () => database.cluster.run(drain());
  };
  const [numbers, objects] = [
    await plan('select x from t'),
    await plan('select o from t order by id'),
  ];
  await client.run('insert into t (id, x, o) values (2, 20.5, {a = 1}), (3, 0, {})');
  await expect(numbers()).rejects.toMatchObject({ kind: 'versionConflict' });
  expect(await objects()).toEqual([[null], [{ a: 1 }], [{}]]);
});

test('identities are unique across nodes and restarts', async () => {
  const database = await TestDatabase.start(3);
  const { cluster } = database;
  await database.connect().run('create table t (id serial, n int)');
  const insertEverywhere = () =>
    cluster.run(
      Promise.all(
        [0, 1, 2, 0, 1, 2].map((node) =>
          database.connect(node).start('insert into t (n) select * from generate_series(1, 25)'),
        ),
      ),
    );
  await insertEverywhere();
  cluster.nodes[1]!.crash();
  await cluster.run(cluster.nodes[1]!.start());
  await database.open(cluster.nodes[1]!);
  await insertEverywhere();
  expect(await database.connect().rows('select count(*), count(distinct id) from t')).toEqual([
    [300, 300],
  ]);
  await database.connect().run('drop table t');
  expect(cluster.nodes[0]!.cluster.metadata.current.sequences.size).toBe(0);
});
