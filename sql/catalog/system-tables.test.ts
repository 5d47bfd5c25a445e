import { expect, test, vi } from 'vitest';
import { TestDatabase } from '../testing/test-database.js';
import { fullName } from './names.js';
import { SYSTEM_TABLES } from './system-tables.js';

const HEALTH = 'SELECT health, missing_shards, underreplicated_shards FROM sys.cluster_health';
const COPIES = `SELECT state, num_docs FROM sys.shards ORDER BY 1`;

async function start(size: number) {
  const database = await TestDatabase.start(size);
  const client = database.connect();
  await client.run(
    'CREATE TABLE buoys (id INT PRIMARY KEY, depth INT DEFAULT 3, lamp OBJECT AS (color TEXT)) CLUSTERED INTO 1 SHARDS',
  );
  await client.run('INSERT INTO buoys (id) VALUES (1), (2)');
  return { cluster: database.cluster, client };
}

test('every system table can be read whole, and its primary key is unique', async () => {
  const { client } = await start(1);
  await client.run('OPTIMIZE TABLE buoys');
  for (const table of SYSTEM_TABLES) {
    const { columns } = await client.run(`SELECT * FROM ${fullName(table)}`);
    expect(columns).toEqual(table.fields);
    if (!table.primaryKey) continue;
    const repeated = `SELECT 1 FROM ${fullName(table)} GROUP BY ${table.primaryKey.join()} HAVING count(*) > 1`;
    expect(await client.rows(repeated)).toEqual([]);
  }
});

test('the monitoring tables answer promptly as nodes are lost', async () => {
  const { cluster, client } = await start(3);
  const promptly = async (query: string) => {
    const startMs = cluster.nodes[0]!.clock.monotonicMs();
    const rows = await client.rows(query);
    expect(cluster.nodes[0]!.clock.monotonicMs() - startMs).toBeLessThan(5000);
    return rows;
  };
  cluster.nodes[2]!.crash();
  await client.run('INSERT INTO buoys (id) VALUES (3)');
  expect(await promptly(COPIES)).toEqual([
    ['STARTED', 3],
    ['STARTED', 3],
    ['UNASSIGNED', null],
  ]);
  expect(await promptly(HEALTH)).toEqual([['YELLOW', 0, 1]]);
  await client.run('OPTIMIZE TABLE buoys');
  expect(await promptly('SELECT num_docs FROM sys.segments')).toEqual([[3], [3]]);

  cluster.nodes[1]!.freeze();
  expect(await promptly(COPIES)).toEqual([
    ['STARTED', 3],
    ['UNASSIGNED', null],
    ['UNASSIGNED', null],
  ]);
  expect(await promptly(HEALTH)).toEqual([['RED', 1, 0]]);
  expect(await promptly('SELECT table_name, health FROM sys.health')).toEqual([['buoys', 'RED']]);
  expect(await promptly('SELECT count(*) FROM sys.raft_groups')).toEqual([[2]]);
});

test('copies that are slow to confirm are waited for while they keep coming', async () => {
  const { cluster, client } = await start(1);
  await client.run('CREATE TABLE moorings (id INT) CLUSTERED INTO 5 SHARDS');
  const {
    clock,
    cluster: { router },
  } = cluster.nodes[0]!;
  const readLocal = router.readLocal.bind(router);
  let delayMs = 0;
  vi.spyOn(router, 'readLocal').mockImplementation(async (shard, signal) => {
    await new Promise<void>((resolve) => clock.after((delayMs += 800), resolve));
    signal!.throwIfAborted();
    return readLocal(shard, signal);
  });
  expect(await client.rows(HEALTH)).toEqual([['GREEN', 0, 0]]);
  expect(delayMs).toBe(6 * 800);
});

test('a view is described while it analyzes, and breaks nothing once it does not', async () => {
  const { client } = await start(1);
  const query = `SELECT id AS number, lamp['color'] AS color, CAST('buoys' AS regclass) AS self FROM buoys`;
  await client.run(`CREATE VIEW lit AS ${query}`);
  const columns = `SELECT column_name, data_type FROM information_schema.columns WHERE table_name = 'lit'`;
  const used = 'SELECT table_name, column_name FROM information_schema.view_column_usage';
  const listed = `SELECT relkind, relnatts, pg_get_viewdef(oid) LIKE 'SELECT%buoys' FROM pg_class WHERE relname = 'lit'`;
  expect(await client.rows(columns)).toEqual([
    ['number', 'integer'],
    ['color', 'text'],
    ['self', 'regclass'],
  ]);
  expect(await client.rows(used)).toEqual([
    ['buoys', 'id'],
    ['buoys', `lamp['color']`],
  ]);
  expect(await client.rows(listed)).toEqual([['v', 3, true]]);

  await client.run('DROP TABLE buoys');
  expect(await client.rows(columns)).toEqual([]);
  expect(await client.rows(used)).toEqual([]);
  expect(await client.rows(listed)).toEqual([['v', 0, true]]);
});
