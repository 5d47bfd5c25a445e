import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { doubleQuote, quoteString } from '../../parser/index.js';
import { type TestClient, TestDatabase } from '../../testing/test-database.js';

let database: TestDatabase;
let client: TestClient;

beforeAll(async () => {
  database = await TestDatabase.start();
  client = database.connect();
});

async function expectRecreated(name: string, create: string): Promise<void> {
  const describe = async () => {
    const text = (await client.rows(`show create table ${name}`))[0]![0] as string;
    const [table] = database.cluster.nodes[0]!.cluster.metadata.current.tables.values();
    const { settings, ...definition } = table!.definition;
    await client.run(`drop table ${name}`);
    // These two are always shown, even at their defaults.
    const defaults = { column_policy: 'strict', number_of_replicas: '0-1' };
    return { text, definition, settings: { ...defaults, ...Object.fromEntries(settings) } };
  };
  await client.run(create);
  const original = await describe();
  await client.run(original.text);
  expect(await describe()).toEqual(original);
}

test('every type and clause comes back', () =>
  expectRecreated(
    'other.everything',
    `create table other.everything (
      id bigserial, day date not null, seat int generated always as identity,
      a byte, b smallint default -1 not null, c real, d numeric, e numeric(9, 2), f varchar(3), g char(2), h bit(3),
      i ip, j uuid, k timestamp default '2020-01-01'::timestamp not null, l timestamptz default current_timestamp,
      m geo_point, n float_vector(3), p boolean default 1 is null not null, q text[][] default [['x']], r undefined[],
      s text index off storage with (columnstore = false), t text index using fulltext with (analyzer = 'english') not null,
      u geo_shape index using quadtree with (precision = '5km', distance_error_pct = 0.25, tree_levels = 9),
      o object(strict) as (key text not null, deep array(object(ignored) as (x int check (o['deep'][1]['x'] > 0))), twice as b * 2),
      constraint the_key primary key (id, o['key'], day), index words using fulltext (s, t) with (analyzer = 'simple')
    ) clustered by (o['key']) into 3 shards partitioned by (day) with (
      number_of_replicas = 2, partition_retention = '30d', refresh_interval = -1, "blocks.read" = true,
      number_of_routing_shards = 12, "routing.allocation.include.zone" = '007', "write.wait_for_active_shards" = 'all')`,
  ));

test('a table without columns comes back', () =>
  expectRecreated('bare', `create table bare () with (column_policy = 'dynamic')`));

test('hostile names and literals come back', async () => {
  const pieces = [
    '"',
    "'",
    '\\',
    '\n',
    ' ',
    ';',
    '--',
    '/*',
    '$1',
    '?',
    ')',
    ',',
    'é',
    '😀',
    'A',
    'select',
    '__proto__',
    '[',
  ];
  const name = fc
    .array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 4 })
    .map((parts) => parts.join(''));
  await fc.assert(
    fc.asyncProperty(fc.uniqueArray(name, { minLength: 5, maxLength: 5 }), async (names) => {
      const [first, second, third, fourth, fifth] = names.map(doubleQuote);
      const [key, text] = [names[2]!, names[4]!].map(quoteString);
      const table = `"Sch'ema;"."Ta--ble)"`;
      await expectRecreated(
        table,
        `create table ${table} (
          ${first} text default ${text}, ${second} object as (${third} text not null), ${fourth} as ${second}[${key}],
          constraint ${first} primary key (${second}[${key}]), constraint ${second} check (${first} <> ${text}),
          index ${fifth} using fulltext (${first}) with (analyzer = ${quoteString(`a${names[0]}z`)})
        ) partitioned by (${second}[${key}]) with (${doubleQuote(`routing.allocation.require.${names[0]}`)} = ${text})`,
      );
    }),
    { numRuns: 40 },
  );
});
