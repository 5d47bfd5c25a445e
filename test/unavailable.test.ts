import { rmSync } from 'node:fs';
import pg from 'pg';
import { expect, test } from 'vitest';
import { eventually, type LocalNode, LOOPBACK, masterOf, untilWhole } from '../chaos/index.js';
import { damageLog, requireRefusalToStart } from '../chaos/nemesis/damage.js';
import { rowsOf, sharedCluster } from './support/cluster.js';

const [three, five] = await Promise.all([sharedCluster(3), sharedCluster(5)]);

const INSERT = 'INSERT INTO t (id) VALUES ($1)';

/** Inserts `id` over HTTP and the next one through `pg`, and gives the two errors. */
async function inserter(node: LocalNode) {
  const client = new pg.Client({
    host: LOOPBACK,
    port: node.pgPort,
    user: 'crate',
    database: 'doc',
  });
  await client.connect();
  return (id: number) =>
    Promise.all(
      [node.sql(INSERT, [id]), client.query(INSERT, [id + 1]).finally(() => client.end())].map(
        (insert) => insert.catch((error: unknown) => error),
      ),
    );
}

async function idsOn(node: LocalNode) {
  return (await rowsOf(node, 'SELECT id FROM t ORDER BY id')).flat();
}

// Each of these two waits until the nodes give up, which takes half a minute.
test.concurrent("without a shard's majority, a write says what became of it", async (context) => {
  const { expect } = context;
  const { nodes } = five;
  await nodes[0]!.sql('CREATE TABLE t (id INTEGER) CLUSTERED INTO 1 SHARDS');
  await nodes[0]!.sql(INSERT, [0]);
  await untilWhole(nodes);
  const master = await masterOf(nodes);
  const names = (await rowsOf(master, "SELECT node['name'] FROM sys.shards")).flat();
  const holders = nodes.filter(({ name }) => names.includes(name));
  // Three of the five go on, so the catalog has its majority, and its leader.
  const frozen = holders.filter((node) => node !== master).slice(0, 2);
  const survivor = holders.find((node) => !frozen.includes(node))!;
  const [insertEarly, insertLate] = [await inserter(survivor), await inserter(survivor)];

  for (const node of frozen) node.freeze();
  const early = insertEarly(10);
  await eventually('the shard has no leader', async () => {
    const query = `SELECT count(leader) FROM sys.raft_groups WHERE table_name = 't'`;
    const [[known], [nodeCount]] = [
      (await rowsOf(survivor, query))[0]!,
      (await rowsOf(survivor, 'SELECT count(*) FROM sys.nodes'))[0]!,
    ];
    return known === 0 && nodeCount === 3;
  });
  const late = insertLate(20);

  const unknown = expect.stringContaining('may or may not take effect');
  expect(await early).toMatchObject([
    { status: 500, code: 5000, message: unknown },
    { code: '40003', message: unknown },
  ]);
  const unwritten = expect.stringContaining('Nothing was written');
  expect(await late).toMatchObject([
    { status: 503, code: 5033, message: unwritten },
    { code: '57P03', message: unwritten },
  ]);

  for (const node of frozen) node.thaw();
  await untilWhole(nodes);
  await survivor.sql(INSERT, [30]);
  const ids = await idsOn(survivor);
  expect(ids).toBeOneOf([[], [10], [11], [10, 11]].map((landed) => [0, ...landed, 30]));
  for (const node of nodes) expect(await idsOn(node)).toEqual(ids);
  await five.kill();
});

test.concurrent("without the catalog's majority, nothing is written or read", async (context) => {
  const { expect } = context;
  const [survivor, ...victims] = three.nodes as [LocalNode, ...LocalNode[]];
  await survivor.sql('CREATE TABLE t (id INTEGER) CLUSTERED INTO 3 SHARDS');
  await survivor.sql(INSERT, [0]);
  const insert = await inserter(survivor);

  await Promise.all(victims.map((node) => node.kill()));
  const read = idsOn(survivor).catch((error: unknown) => error);
  const message = expect.stringContaining('cannot reach a majority');
  expect(await insert(10)).toMatchObject([
    { status: 503, code: 5031, message },
    { code: '57P03', message },
  ]);
  expect(await read).toMatchObject({ status: 503, code: 5031, message });

  for (const node of victims) node.launch();
  await untilWhole(three.nodes);
  for (const node of three.nodes) expect(await idsOn(node)).toEqual([0]);
});

test('a node with a damaged log stops, and once wiped it returns as a new member', async () => {
  const [victim, witness, other] = three.nodes as [LocalNode, LocalNode, LocalNode];
  const identity = () => rowsOf(witness, 'SELECT id FROM sys.nodes WHERE name = ?', [victim.name]);
  const count = () => rowsOf(victim, 'SELECT count(*), sum(id) FROM kept');
  await victim.sql('CREATE TABLE kept (id INTEGER)');
  await victim.sql('INSERT INTO kept SELECT * FROM generate_series(1, 1000)');
  const oldIdentity = await identity();

  await victim.kill();
  await requireRefusalToStart(
    victim,
    damageLog(victim, () => 0.5),
  );
  expect(victim.log).toMatch(/0000000001\.log is damaged at offset \d+/);

  rmSync(victim.dataFolder, { recursive: true });
  victim.launch();
  await untilWhole(three.nodes);
  const newIdentity = await identity();
  expect(newIdentity).toHaveLength(1);
  expect(newIdentity).not.toEqual(oldIdentity);

  // It has taken the old member's vote in every group, so the cluster can lose another node.
  await eventually('the new member votes everywhere', async () => {
    const query =
      'SELECT count(*) FROM sys.raft_groups WHERE ? = ANY(voters) OR NOT ? = ANY(voters)';
    return (await rowsOf(witness, query, [oldIdentity[0]![0], newIdentity[0]![0]]))[0]![0] === 0;
  });
  await other.kill();
  await victim.sql('INSERT INTO kept VALUES (1001)');
  expect(await count()).toEqual([[1001, 501_501]]);
});
