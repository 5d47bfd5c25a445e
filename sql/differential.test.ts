// Generated queries against PostgreSQL. `SQL_SEEDS=1-200 npx vitest run sql/differential` runs 20,000.
import { PGlite } from '@electric-sql/pglite';
import { afterAll, expect, test } from 'vitest';
import { seededRandom } from '../raft/testing/index.js';
import { Dice } from './testing/generator/dice.js';
import { Expressions } from './testing/generator/expressions.js';
import { Queries } from './testing/generator/queries.js';
import { createStatement, generateTable, type Table } from './testing/generator/schema.js';
import { TestDatabase } from './testing/test-database.js';

const QUERIES_PER_SEED = 100;
const [firstSeed = 1, lastSeed = firstSeed] = (process.env.SQL_SEEDS ?? '1-4')
  .split('-')
  .map(Number);
const seeds = Array.from({ length: lastSeed - firstSeed + 1 }, (_, index) => firstSeed + index);

const TIMESTAMP_OID = 1114;
const postgres = new PGlite({ parsers: { [TIMESTAMP_OID]: (text) => Date.parse(`${text}Z`) } });
afterAll(() => postgres.close());

/** Ways to hold the same rows, none of which may change an answer. */
const LAYOUTS = [
  { nodes: 1, columns: '', table: 'clustered into 1 shards', flushes: false },
  { nodes: 3, columns: 'index off', table: 'clustered into 5 shards', flushes: true },
];

async function load(tables: readonly Table[], layout: (typeof LAYOUTS)[number], seed: number) {
  const database = await TestDatabase.start(layout.nodes, seed);
  const client = database.connect();
  for (const table of tables) {
    await client.run(createStatement(table, layout.columns, layout.table));
    for (const write of table.writes) {
      const copies = database.cluster.nodes.flatMap(({ cluster }) => cluster.copies.all());
      if (layout.flushes)
        await database.cluster.run(Promise.all(copies.map((copy) => copy.flush())));
      await client.run(write);
    }
  }
  return client;
}

/** Text, so that 0 and -0 are alike, as are a bigint and a number. */
function canonical(rows: readonly (readonly unknown[])[], ordered: boolean) {
  const lines = rows.map((row) =>
    JSON.stringify(row.map((value) => (typeof value === 'bigint' ? String(value) : value))),
  );
  return ordered ? lines : lines.sort();
}

test.each(seeds)('seed %i agrees with PostgreSQL', async (seed) => {
  const dice = new Dice(seededRandom(seed));
  const tables = ['p', 'q', 'r'].map((name) => generateTable(dice, name));
  await postgres.exec('drop table if exists p, q, r');
  for (const table of tables)
    await postgres.exec(
      [createStatement(table), ...table.writes, `analyze ${table.name}`].join(';'),
    );
  const clients = [];
  for (const layout of LAYOUTS) clients.push(await load(tables, layout, seed));

  const queries = new Queries(dice, tables);
  let answersWithRows = 0;
  for (let count = 0; count < QUERIES_PER_SEED; count++) {
    const { sql, ordered } = queries.next();
    const failed = (error: unknown) => Promise.reject(new Error(sql, { cause: error }));
    const expected = (await postgres.query<unknown[]>(sql, [], { rowMode: 'array' }).catch(failed))
      .rows;
    if (expected.length > 0) answersWithRows++;
    for (const client of clients) {
      expect(canonical(await client.rows(sql).catch(failed), ordered), sql).toEqual(
        canonical(expected, ordered),
      );
    }
  }
  expect(answersWithRows).toBeGreaterThan(QUERIES_PER_SEED / 20);

  for (const { name, columns } of tables) {
    const condition = new Expressions(dice, columns).condition(3);
    const parts = [condition, `not ${condition}`, `${condition} is null`].map(
      (part) => `select * from ${name} where ${part}`,
    );
    const [client] = clients.slice(-1);
    const whole = canonical(await client!.rows(`select * from ${name}`), false);
    expect(canonical(await client!.rows(parts.join(' union all ')), false), condition).toEqual(
      whole,
    );
  }
});
