import { expect, test, vi } from 'vitest';
import { TestDatabase } from '../../testing/test-database.js';
import { LoopWriter } from './loop-writer.js';

test('nothing that a user wrote enters generated source', async () => {
  const client = (await TestDatabase.start()).connect();
  const source = vi.spyOn(LoopWriter.prototype, 'source');
  const hostile = 'marker*/`${process.exit()}`\\';
  await client.run(`create table t ("marker\`;" text, n int)`);
  await client.run('insert into t values (?, 918273)', [hostile]);
  const rows = await client.rows(
    `select {"marker}" = "marker\`;"}, max(n + 918273) from t where "marker\`;" like 'marker*/%' group by 1`,
  );
  expect(rows).toEqual([[{ 'marker}': hostile }, 918273 * 2]]);
  const sources = source.mock.results.map(({ value }) => value);
  expect(sources.length).toBeGreaterThan(1);
  expect(sources.join()).not.toMatch(/marker|918273/);
});

test('long lists and deep expressions compile', async () => {
  const client = (await TestDatabase.start()).connect();
  const count = async (condition: string) =>
    (
      await client.rows(`select count(*) from generate_series(1, 100) as s (n) where ${condition}`)
    )[0]![0];
  const terms = (length: number, term: (index: number) => string) =>
    Array.from({ length }, (_, index) => term(index));
  expect(await count(`n in (${terms(50_000, (index) => String(index * 2)).join()})`)).toBe(50);
  expect(await count(terms(5000, (index) => `n = ${index * 4}`).join(' or '))).toBe(25);
  expect(
    await count(
      terms(5000, (index) => `(n > ${index * 10} and n < ${index * 10 + 3})`).join(' or '),
    ),
  ).toBe(20);
  expect(await count(`${terms(900, () => 'n').join(' + ')} = 1800`)).toBe(1);
  expect(await count(`${'not ('.repeat(300)}n < 4${')'.repeat(300)}`)).toBe(3);
});
