import { expect, test } from 'vitest';
import { TestDatabase } from '../../testing/test-database.js';
import { PART_ROWS } from './listed-rows.js';

test('a long VALUES list is checked to its end before any of it is written', async () => {
  const client = (await TestDatabase.start()).connect();
  await client.run('create table prices (id int, amount numeric(6, 2))');
  const count = PART_ROWS * 2 + 5;
  const rows = Array.from({ length: count }, (_, id) => `(${id}, 0.10)`).join();

  await expect(client.run(`insert into prices values ${rows}, ('x', 1)`)).rejects.toThrow(
    `Row ${count + 1}: Column id`,
  );
  expect(await client.rows('select count(*) from prices')).toEqual([[0]]);

  expect((await client.run(`insert into prices values ${rows}`)).rowCount).toBe(count);
  expect(await client.rows('select count(distinct id), sum(amount) from prices')).toEqual([
    [count, (count / 10).toFixed(2)],
  ]);
});
