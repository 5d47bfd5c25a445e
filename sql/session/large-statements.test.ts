import { beforeAll, expect, test } from 'vitest';
import { type TestClient, TestDatabase } from '../testing/test-database.js';

let client: TestClient;

beforeAll(async () => {
  client = (await TestDatabase.start()).connect();
  await client.run('create table one (n int) clustered into 1 shards');
  await client.run('insert into one values (1)');
});

function times<Item>(length: number, item: (index: number) => Item): Item[] {
  return Array.from({ length }, (_, index) => item(index));
}

test('an IN list of 50,000 parameters works', async () => {
  const args = times(50_000, (index) => index);
  const query = `select n from one where n in (${args.map(() => '?').join()})`;
  expect(await client.rows(query, args)).toEqual([[1]]);
});

test.each([
  [
    'nested CASE operands',
    `select ${'case '.repeat(40)} n ${'when 1 then 1 when 2 then 2 end '.repeat(40)} from one`,
  ],
  ['subqueries', `select ${times(1200, (index) => `(select ${index})`).join()}`],
  ['intersections', times(400, () => 'select 1').join(' intersect ')],
  [
    'WITH queries',
    `with q0 as (select 1), ${times(300, (index) => `q${index + 1} as (select * from q${index})`).join()} select * from q300`,
  ],
])('too many %s are refused', async (_what, query) => {
  await expect(client.run(query)).rejects.toMatchObject({ kind: 'limitExceeded' });
});
