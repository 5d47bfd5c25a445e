import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { commandPath, type LocalNode, SqlReplyError } from '../chaos/index.js';
import { rowsOf, sharedCluster } from './support/cluster.js';

const ROW_COUNT = 100_000;
const PATIENTLY = { timeout: 60_000, interval: 50 };

type Copy = Record<string, unknown> & {
  path: string;
  size: number;
  recovery: { source: string; size: { recovered: number } } | null;
};

const cluster = await sharedCluster(3);

/** A table of one shard, and the rows that it should hold. */
class Ledger {
  readonly #cents = new Map<number, number>();
  /** The copy under test. It is the preferred leader, so it answers queries whenever it can. */
  victim!: LocalNode;
  peer!: LocalNode;

  constructor(readonly name: string) {}

  async create(leasePeriod = '12h') {
    const [node] = cluster.nodes as [LocalNode];
    await node.sql(
      `CREATE TABLE ${this.name} (id INT PRIMARY KEY, cents INT, memo TEXT) CLUSTERED INTO 1 SHARDS
       WITH ("history.retention" = 0, "soft_deletes.retention_lease.period" = '${leasePeriod}')`,
    );
    this.peer = node;
    await this.insert(1, ROW_COUNT);
    await node.sql(`OPTIMIZE TABLE ${this.name} WITH (max_num_segments = 1)`);
    const leader = await this.leader();
    this.victim = cluster.nodes.find(({ name }) => name === leader)!;
    this.peer = cluster.nodes.find(({ name }) => name !== leader)!;
    return this;
  }

  async insert(from: number, to: number) {
    await this.peer.sql(
      `INSERT INTO ${this.name} SELECT n, n * 7919 % 10007, 'memo ' || n
       FROM generate_series(${from}, ${to}) AS series (n)`,
    );
    for (let id = from; id <= to; id++) this.#cents.set(id, (id * 7919) % 10_007);
  }

  /** 500 each of updates, deletes and inserts. */
  async make1500Changes() {
    await this.peer.sql(`UPDATE ${this.name} SET cents = -id WHERE id % 200 = 1`);
    await this.peer.sql(`DELETE FROM ${this.name} WHERE id % 200 = 2`);
    for (let id = 1; id <= ROW_COUNT; id += 200) {
      this.#cents.set(id, -id);
      this.#cents.delete(id + 1);
    }
    await this.insert(ROW_COUNT + 1, ROW_COUNT + 500);
  }

  async leader() {
    const stmt = `SELECT node['name'] FROM sys.shards WHERE table_name = ? AND "primary"`;
    return (await rowsOf(this.peer, stmt, [this.name]))[0]?.[0];
  }

  /** The victim's row of `sys.shards`, or another node's. */
  async copy(node = this.victim): Promise<Copy> {
    const stmt = `SELECT * FROM sys.shards WHERE table_name = ? AND node['name'] = ?`;
    const { cols, rows } = await this.peer.sql(stmt, [this.name, node.name]);
    return Object.fromEntries(cols.map((name, index) => [name, rows[0]![index]])) as Copy;
  }

  /** Fails with the first row that is wrong, since a diff of all of them would take minutes. */
  async expectRightRows(node: LocalNode) {
    const rows = await rowsOf(node, `SELECT id, cents, memo FROM ${this.name} ORDER BY id`);
    const ids = [...this.#cents.keys()];
    const wrong = rows.find((row, at) => {
      const id = ids[at]!;
      return row[0] !== id || row[1] !== this.#cents.get(id) || row[2] !== `memo ${id}`;
    });
    expect([wrong, rows.length]).toEqual([undefined, ids.length]);
  }

  /** Waits for the victim's recovery, and reads all rows from that very copy. */
  async expectRecovery(recovery: object) {
    const recovered = { state: 'STARTED', primary: true, num_docs: this.#cents.size };
    await expect.poll(() => this.copy(), PATIENTLY).toMatchObject(recovered);
    const copy = await this.copy();
    expect(copy.recovery).toMatchObject({ stage: 'DONE', ...recovery });
    expect(copy.seq_no_stats).toEqual((await this.copy(this.peer)).seq_no_stats);
    // A node reads a shard that it leads from its own copy.
    const stmt = `SELECT role, term FROM sys.raft_groups WHERE table_name = ? AND node['name'] = ?`;
    const reign = () => rowsOf(this.victim, stmt, [this.name, this.victim.name]);
    const before = await reign();
    await this.expectRightRows(this.victim);
    expect([before[0]![0], await reign()]).toEqual(['leader', before]);
    return copy;
  }
}

async function leaseHolders(ledger: Ledger) {
  const stmt = `SELECT retention_leases['leases']['id'] FROM sys.shards WHERE table_name = ? AND "primary"`;
  return (await rowsOf(ledger.peer, stmt, [ledger.name]))[0]?.[0];
}

function check({ dataFolder }: LocalNode) {
  return spawnSync(process.execPath, [commandPath(), 'check', dataFolder], { encoding: 'utf8' });
}

/** Spares both ends of the file, so that only reading its rows can show the damage. */
function damageLargestFile(folder: string) {
  const paths = readdirSync(folder).map((name) => join(folder, name));
  const [path] = paths.sort((a, b) => statSync(b).size - statSync(a).size) as [string];
  const bytes = readFileSync(path);
  for (let at = 1000; at < bytes.length * 0.8; at += 1000) bytes[at]! ^= 0x10;
  writeFileSync(path, bytes);
  return path;
}

describe('a copy on a node that was away', () => {
  test('replays what it missed from the log', async () => {
    const ledger = await new Ledger('from_log').create();
    await ledger.victim.kill();
    await ledger.make1500Changes();
    expect(await ledger.copy()).toMatchObject({
      state: 'UNASSIGNED',
      primary: false,
      num_docs: null,
    });
    await ledger.victim.restart(3);
    await ledger.expectRecovery({ source: 'log', operations: 1500, size: { recovered: 0 } });
  });

  test('receives only the changes from history, across a forced merge', async () => {
    const ledger = await new Ledger('from_history').create();
    await ledger.victim.kill();
    await ledger.make1500Changes();
    await ledger.peer.sql('OPTIMIZE TABLE from_history WITH (max_num_segments = 1)');
    const segments = `SELECT num_docs FROM sys.segments WHERE table_name = 'from_history'`;
    expect(await rowsOf(ledger.peer, segments)).toEqual([[ROW_COUNT], [ROW_COUNT]]);
    expect(await leaseHolders(ledger)).toHaveLength(3);
    await ledger.victim.restart(3);
    const { recovery, size } = await ledger.expectRecovery({ source: 'history', operations: 1500 });
    expect(recovery!.size.recovered).toBeGreaterThan(0);
    expect(recovery!.size.recovered).toBeLessThan(size / 10);
  });

  test('receives files once its lease has expired', async () => {
    const ledger = await new Ledger('from_files').create('200ms');
    await ledger.victim.kill();
    await ledger.make1500Changes();
    await expect.poll(() => leaseHolders(ledger), PATIENTLY).toHaveLength(2);
    await ledger.peer.sql('OPTIMIZE TABLE from_files WITH (max_num_segments = 1)');
    const segments = `SELECT deleted_docs FROM sys.segments WHERE table_name = 'from_files'`;
    expect(await rowsOf(ledger.peer, segments)).toEqual([[0], [0]]);
    await ledger.victim.restart(3);
    await ledger.expectRecovery({ source: 'files', files: { recovered: 1, percent: 100 } });
  });
});

test('a damaged segment is found, never read as rows, and rebuilt from a peer', async () => {
  const ledger = await new Ledger('damaged').create();
  const { victim } = ledger;
  const folder = (await ledger.copy()).path;
  await victim.stop();
  expect(check(victim).status).toBe(0);
  const path = damageLargestFile(folder);
  expect(check(victim)).toMatchObject({ status: 1, stdout: expect.stringContaining(path) });

  await victim.restart(3);
  await expect.poll(() => ledger.leader(), PATIENTLY).toBe(victim.name);
  const isRebuilt = async () => (await ledger.copy()).recovery?.source === 'files';
  const deadline = performance.now() + PATIENTLY.timeout;
  for (let turn = 0; !(await isRebuilt()) && performance.now() < deadline; turn++) {
    await ledger.expectRightRows(cluster.nodes[turn % 3]!).catch((error: unknown) => {
      if (!(error instanceof SqlReplyError)) throw error;
    });
  }
  await ledger.expectRecovery({ source: 'files' });
  await victim.stop();
  expect(check(victim).status).toBe(0);
  await victim.restart(3);
});
