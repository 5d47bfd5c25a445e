import { beforeAll, expect, test, vi } from 'vitest';
import { type TestClient, TestDatabase } from '../testing/test-database.js';

const ROWS = 120_000;
let database: TestDatabase;
let roomy: TestClient;
let cramped: TestClient;

beforeAll(async () => {
  database = await TestDatabase.start();
  [roomy, cramped] = [database.connect(), database.connect()];
  await roomy.run(
    'create table wide (id bigint, word text, amount double) clustered into 2 shards',
  );
  await roomy.run(`
    insert into wide
    select case when n % 1000 > 0 then n * 7919 % 100003 end, (n * 31 % 70001)::text, n % 977 / 4.0
    from generate_series(1::bigint, ${ROWS}) as s (n)`);
  await cramped.run(`set "memory.operation_limit" = '1500kb'`);
});

async function spillFiles(): Promise<string[]> {
  const { disk } = database.cluster.nodes[0]!;
  const list = (folder: string) => database.cluster.run(disk.list(folder).catch(() => []));
  const files = [];
  for (const folder of await list('/data/spill'))
    files.push(...(await list(`/data/spill/${folder}`)));
  return files;
}

/** Runs the work, and says how many spill files it made. */
async function countSpills(work: () => Promise<unknown>): Promise<number> {
  const create = vi.spyOn(database.cluster.nodes[0]!.disk, 'create');
  await work();
  const count = create.mock.calls.filter(([path]) => path.includes('spill')).length;
  create.mockRestore();
  return count;
}

test.each([
  [
    'a grouping',
    'select count(*), sum(c), sum(s), max(w) from (select id, count(*) c, sum(amount) s, min(word) w from wide group by id) g',
  ],
  ['DISTINCT', 'select count(distinct word) from wide'],
  [
    'several kinds of DISTINCT',
    'select count(distinct word), sum(distinct id), count(*) from wide',
  ],
  ['IN', 'select count(*) from wide where id in (select id * 2 from wide)'],
  ['a sort', 'select word, id from wide order by word desc, id nulls first, amount'],
  ['a sort with a large limit', 'select id from wide order by amount, id limit 5 offset 90000'],
  [
    'a full join',
    'select count(*), count(a.id), count(b.id), sum(a.amount - b.amount) from wide a full join wide b on a.id = b.id + 50000',
  ],
  [
    'a full join in which one key has most rows',
    `select count(*), count(a.id), count(b.id) from wide a full join
     (select case when amount < 1 then id end as id, word from wide) b on a.id = b.id and a.word <> b.word`,
  ],
  [
    'a join without equal keys',
    `select n from (values (5), (100001), (100002)) as v (n)
     where exists (select 1 from wide where id > n) order by n`,
  ],
])('%s spills, and gives the same rows', async (_what, query) => {
  const expected = await roomy.rows(query);
  const spills = await countSpills(async () => expect(await cramped.rows(query)).toEqual(expected));
  expect(spills).toBeGreaterThan(0);
  expect(await spillFiles()).toEqual([]);
});

test('a sort that is not read to its end leaves no file', async () => {
  const query =
    'select * from (select id from wide order by word limit 100000) sorted where id > 0 limit 1';
  expect(await countSpills(() => cramped.rows(query))).toBeGreaterThan(1);
  expect(await spillFiles()).toEqual([]);
});

test.each([
  'select sum(amount) over () from wide',
  'select array(select id from wide)',
  'select array_agg(word) from wide',
])('what cannot spill says so: %s', async (query) => {
  await expect(cramped.rows(query)).rejects.toMatchObject({
    name: 'CircuitBreakingException',
    message: expect.stringContaining('memory.operation_limit'),
  });
});
