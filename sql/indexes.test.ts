// A table that is large enough to get its indexes, against a twin with INDEX OFF.
import { beforeAll, describe, expect, test } from 'vitest';
import { seededRandom } from '../raft/testing/index.js';
import type { Value } from '../values/index.js';
import { type TestClient, TestDatabase } from './testing/test-database.js';

const SEED = Number(process.env.INDEX_SEED ?? 1);
const INDEXED_ROWS = 2 ** 17;
const random = seededRandom(SEED);
const below = (limit: number) => Math.floor(random() * limit);
const LONG = 'x'.repeat(95);

/** For each type: the values that are easily got wrong, and a source of ordinary ones. */
const COLUMNS: Record<string, { type: string; edges: Value[]; draw: () => Value }> = {
  i: { type: 'integer', edges: [0, -(2 ** 31), 2 ** 31 - 1], draw: () => below(2e6) - 1e6 },
  b: {
    type: 'bigint',
    edges: [2 ** 53 - 1, 2n ** 53n, 2n ** 53n + 1n, -(2n ** 53n) - 1n, 2n ** 63n - 1n],
    draw: () => below(2 ** 40) - 2 ** 39,
  },
  d: { type: 'double', edges: [NaN, Infinity, -Infinity, 0, -0], draw: () => random() - 0.5 },
  r: { type: 'real', edges: [NaN, -0, 0.5, Math.fround(0.1)], draw: () => below(1e6) / 8 },
  ts: { type: 'timestamptz', edges: [0, -1], draw: () => below(2 ** 41) },
  t: {
    type: 'text',
    edges: ['', '\uffee', '😀', '😀!', '50%', `${LONG}😀`, `${LONG}😁`, `${LONG}xa`, `${LONG}xb`],
    draw: () => below(36 ** 5).toString(36),
  },
  a: {
    type: 'ip',
    edges: ['0.0.0.0', '255.255.255.255', '::1', '2001:db8::1', '2001:db8::2'],
    draw: () => Array.from({ length: 4 }, () => below(256)).join('.'),
  },
};

const OTHER_PREDICATES = [
  'i = 0::bigint',
  'i between -0.5::double and 0.5::double',
  'i in (0::bigint, 9007199254740993)',
  'r::double = 0.5',
  'r::double between 0.1 and 0.11',
  `ts = '1970-01-01'::date`,
  `t like '😀%'`,
  `t like '50\\%'`,
  `t like '${LONG}😀%'`,
  `t like '${LONG}x_'`,
  `a between '2001:db8::2' and '2001:db8::3'`,
  '0 = any(numbers)',
  `'😀' = any(texts)`,
  `o['leaf'] = 0`,
  `i = 0 and t >= ''`,
];

let client: TestClient;

async function load(): Promise<void> {
  const columns = Object.entries(COLUMNS);
  for (const [table, index] of Object.entries({ indexed: '', plain: 'index off' })) {
    await client.run(`create table ${table} (id integer,
      ${columns.map(([name, { type }]) => `${name} ${type} ${index}`).join(', ')},
      numbers array(integer) ${index}, texts array(text) ${index}, o object as (leaf integer ${index})
    ) clustered into 1 shards`);
  }
  // Each column runs through its values at a period of its own, so every block has them all.
  const pools = columns.map(([, { edges, draw }], at) => [
    null,
    ...edges,
    ...Array.from({ length: 1999 + at - edges.length }, draw),
  ]);
  const picks = columns.map(
    ([name, { type }], at) => `($${at + 1}::${type}[])[1 + id % ${pools[at]!.length}] as ${name}`,
  );
  const insert = (table: string, from: number, to: number) =>
    client.run(
      `insert into ${table} select *, [i, null, id + 1], [t, 'all'], {leaf = i}
       from (select id, ${picks.join(', ')} from generate_series(${from}, ${to}) as ids (id)) as picked`,
      pools,
    );
  for (const table of ['indexed', 'plain']) {
    await insert(table, 1, INDEXED_ROWS);
    await client.run(`optimize table ${table} with (max_num_segments = 1)`);
    // An index also lists rows that have ended since, and knows nothing of the buffer.
    await client.run(`delete from ${table} where id % 101 = 0`);
    await insert(table, INDEXED_ROWS + 1, INDEXED_ROWS + 500);
  }
}

/** Holds both tables to the same rows, and gives their number. */
async function compare(predicate: string, args: Value[] = []): Promise<number> {
  const label = `${predicate} with ${(args as unknown[]).map(String).join(', ')}`;
  const query = (table: string) => `select id from ${table} where ${predicate} order by id`;
  const rows = await client.rows(query('indexed'), args);
  expect(rows, label).toEqual(await client.rows(query('plain'), args));
  expect(await indexLookups(query('indexed'), args), label).toBeGreaterThan(0);
  return rows.length;
}

async function indexLookups(query: string, args: Value[] = []): Promise<number> {
  const plan = (await client.rows(`explain analyze ${query}`, args))[0]![0] as string;
  return Number(/index_lookups=(\d+)/.exec(plan)![1]);
}

describe(`an index changes speed, never rows (INDEX_SEED=${SEED})`, () => {
  beforeAll(async () => {
    client = (await TestDatabase.start(1, SEED)).connect();
    await load();
  });

  test.each(Object.entries(COLUMNS))('column %s', async (name, { edges }) => {
    const distinct = `select distinct ${name} from plain where ${name} is not null order by 1`;
    const sorted = (await client.rows(distinct)).map(([value]) => value as Value);
    const at = below(sorted.length - 5);
    const [lower, upper] = [sorted[at]!, sorted[at + 5]!];
    const cases: [string, ...Value[]][] = [
      ...[...edges, lower].map((value): [string, Value] => [`${name} = ?`, value]),
      [`${name} in (?, null, ?, ?)`, lower, upper, edges[0]!],
      [`${name} between ? and ?`, lower, upper],
      [`${name} < ? and ? < ${name}`, upper, lower],
      [`${name} <= ?`, sorted[1]!],
      [`${name} > ?`, sorted.at(-2)!],
    ];
    for (const [predicate, ...args] of cases) {
      expect(await compare(predicate, args), predicate).toBeGreaterThan(0);
    }
    expect(await indexLookups(`select id from plain where ${name} = ?`, [lower])).toBe(0);
  });

  test.each(OTHER_PREDICATES)('%s', async (predicate) => {
    expect(await compare(predicate)).toBeGreaterThan(0);
  });

  test.each(['i = 0.5::double', 'r::double = 0.1', 'i between 9 and -9'])(
    'nothing for %s',
    async (predicate) => expect(await compare(predicate)).toBe(0),
  );

  test('a predicate that most rows pass is left to the scan', async () => {
    expect(await indexLookups('select count(*) from indexed where i > -500000')).toBe(0);
  });
});
