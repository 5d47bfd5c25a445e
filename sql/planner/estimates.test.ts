import { beforeAll, expect, test } from 'vitest';
import { type TestClient, TestDatabase } from '../testing/test-database.js';

let client: TestClient;

beforeAll(async () => {
  client = (await TestDatabase.start()).connect();
  for (const statement of [
    'create table sales (n int, shop int, item int, note int) clustered into 3 shards',
    'insert into sales select n, n % 4, n % 200, case when n % 10 = 0 then n end from generate_series(1, 2000) s (n)',
    'create table clerks (shop int) clustered into 1 shards',
    'insert into clerks select n % 4 from generate_series(1, 40) s (n)',
    'create table items (item int) clustered into 1 shards',
    'insert into items select * from generate_series(0, 49)',
    'optimize table sales, clerks, items',
  ]) {
    await client.run(statement);
  }
});

async function planOf(query: string): Promise<string> {
  return (await client.rows(`explain ${query}`))[0]![0] as string;
}

test.each([
  'select n from sales where shop = 1',
  'select n from sales where item in (1, 2, 3)',
  'select n from sales where 100 >= n',
  'select n from sales where n between 1000 and 1100',
  'select n from sales where note is null',
  'select n from sales where note is not null and shop <> 1',
  'select shop from sales group by shop',
  'select item from (select item from sales limit 1500) q group by item',
  'select n from sales join clerks using (shop)',
  'select n from sales join items using (item)',
])('the estimate is within a factor of 1.5 for: %s', async (query) => {
  const estimate = Number(/rows=(\d+)/.exec(await planOf(query))![1]);
  const ratio = estimate / (await client.run(query)).rowCount;
  expect(Math.max(ratio, 1 / ratio)).toBeLessThan(1.5);
});

test('a join that removes rows comes before one with a smaller table that multiplies them', async () => {
  const plan = await planOf('select n from clerks join sales using (shop) join items using (item)');
  const outermostFirst = Array.from(plan.matchAll(/HashJoin\[INNER \| \((\w+)/g), ([, key]) => key);
  expect(outermostFirst).toEqual(['shop', 'item']);
});
