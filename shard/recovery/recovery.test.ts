import { describe, expect, test } from 'vitest';
import { checkShardFiles, isCorruption, ShardScanner } from '../index.js';
import { damagedFile } from '../read/corruption.js';
import { keyed, scanRows, write } from '../testing/rows.js';
import { ShardCluster, type ShardClusterOptions } from '../testing/shard-cluster.js';
import { SHARDS_DIRECTORY } from '../testing/shard-node.js';

const LEASE_MS = 600_000;

/** Three copies with the same rows in some segments, all flushed. */
async function loaded(rowCount: number, segments: number, more: ShardClusterOptions = {}) {
  const options = { retentionLeasePeriodMs: LEASE_MS };
  const cluster = await ShardCluster.start({ nodes: 'abc', options, ...more });
  const founders = Array.from(more.founders ?? 'abc');
  for (let from = 0; from < rowCount; from += rowCount / segments) {
    const rows = keyed(from, from + rowCount / segments);
    const texts = rows.map(({ key }) => ({ key, text: cluster.random().toString(36) }));
    await cluster.write(write('insert', texts));
    await cluster.until(() => founders.every((id) => cluster.copy(id).liveRowCount > from));
    await cluster.run(Promise.all(founders.map((id) => cluster.copy(id).flush())));
  }
  await cluster.clock.advance(5000);
  return cluster;
}

/** Takes node c down for as many inserts, updates and deletes each. */
async function missChanges(cluster: ShardCluster, each: number) {
  cluster.kill('c');
  const { liveRowCount } = cluster.copy();
  const doomed = Array.from({ length: each }, (_, at) => ({ seqNo: liveRowCount - 1 - at * 3 }));
  await cluster.write(write('insert', keyed(liveRowCount, liveRowCount + each)));
  await cluster.write(write('overwrite', keyed(0, each, 'updated')));
  await cluster.write(write('delete', doomed));
}

async function trimLogs(cluster: ShardCluster, maxSegments?: number) {
  await cluster.rows('b');
  await cluster.run(
    Promise.all(['a', 'b'].map((id) => cluster.copy(id).optimize({ maxSegments }))),
  );
}

async function expectCaughtUp(cluster: ShardCluster, node = 'c') {
  const expected = JSON.stringify(await cluster.rows('b'));
  expect(JSON.stringify(await cluster.rows(node)) === expected).toBe(true);
  const { recovery, state } = cluster.copy(node).stats();
  expect([state, recovery.stage]).toEqual(['started', 'done']);
  await cluster.restart(node);
  expect(JSON.stringify(await cluster.rows(node)) === expected).toBe(true);
  return recovery;
}

describe('a copy that missed changes', () => {
  test('replays the log while that is there', async () => {
    const cluster = await loaded(1000, 1);
    await missChanges(cluster, 50);
    await cluster.restart('c');
    expect(await expectCaughtUp(cluster)).toMatchObject({ source: 'log', operations: 150 });
  });

  test('receives just those 1,500 of 100,000 rows from history, across a forced merge', async () => {
    const cluster = await loaded(100_000, 4);
    await missChanges(cluster, 500);
    await trimLogs(cluster, 1);
    let sentBytes = 0;
    cluster.onPacket = (to, packet) => (sentBytes += to === 'c' ? packet.length : 0);
    await cluster.restart('c');
    expect(await expectCaughtUp(cluster)).toMatchObject({ source: 'history', operations: 1500 });
    expect(sentBytes).toBeLessThan(cluster.copy().stats().sizeBytes / 20);
  });

  test('receives the files once its lease has expired', async () => {
    const cluster = await loaded(100_000, 4);
    await missChanges(cluster, 500);
    await cluster.clock.advance(LEASE_MS + 30_000);
    await trimLogs(cluster, 1);
    const [{ sizeBytes, deletedRows }] = cluster.copy().stats().segments;
    expect(deletedRows).toBe(0);
    await cluster.restart('c');
    expect(await expectCaughtUp(cluster)).toMatchObject({
      source: 'files',
      files: { total: 1, recovered: 1 },
      bytes: { total: sizeBytes, recovered: sizeBytes },
    });
    expect(cluster.node('c').disk.usedBytes).toBe(sizeBytes);
  });

  test('learns of a truncate, and of the outcomes of proposals, from history', async () => {
    const cluster = await loaded(1000, 1);
    await missChanges(cluster, 50);
    await cluster.write({ kind: 'truncate' });
    const proposal = cluster.proposal(write('insert', keyed(0, 5)));
    const outcome = await cluster.send(proposal);
    await trimLogs(cluster, 1);
    await cluster.restart('c');
    expect(await expectCaughtUp(cluster)).toMatchObject({ source: 'history', operations: 156 });
    await cluster.run(cluster.leader()!.group.transferLeadership('c'));
    await cluster.until(() => cluster.leader()?.group.member === 'c');
    expect(await cluster.send(proposal)).toEqual(outcome);
  });

  test.each([
    ['history', LEASE_MS],
    ['files', 1000],
  ])(
    'survives a crash at any step of a recovery from %s',
    async (source, retentionLeasePeriodMs) => {
      let crashAt = 0;
      for (let hasCrashed = true; hasCrashed; crashAt++) {
        const options = { retentionLeasePeriodMs };
        const cluster = await loaded(200, 2, { seed: crashAt, options });
        await missChanges(cluster, 10);
        await cluster.clock.advance(5000);
        await trimLogs(cluster);
        await cluster.clock.advance(5000);
        await trimLogs(cluster);
        await cluster.restart('c');
        const node = cluster.node('c');
        const recovery = () => cluster.copy('c').stats().recovery;
        let steps = 0;
        node.beforeStep = () => steps++ === crashAt && cluster.kill('c');
        await cluster.until(
          () => !node.process || (recovery().source === source && recovery().stage === 'done'),
        );
        node.beforeStep = undefined;
        hasCrashed = !node.process;
        if (hasCrashed) await cluster.restart('c');
        await expectCaughtUp(cluster);
      }
      expect(crashAt).toBeGreaterThan(8);
    },
  );
});

describe('a new copy', () => {
  const BYTES_PER_SECOND = 10_000;

  async function joining() {
    const limits = { recoveryBytesPerSecond: BYTES_PER_SECOND };
    const cluster = await loaded(4000, 4, { nodes: 'abcd', founders: 'abc', limits });
    const copy = await cluster.open('d');
    expect(copy.stats().state).toBe('recovering');
    const target = { voters: ['a', 'b', 'c'], learners: ['d'] };
    await cluster.run(cluster.copy().group.changeMembership(target));
    await cluster.until(() => copy.stats().recovery.files.recovered === 2);
    return cluster;
  }

  test('is sent the files at a limited rate, while writes and merges go on', async () => {
    const cluster = await joining();
    await cluster.write(write('overwrite', keyed(0, 10, 'meanwhile')));
    await cluster.run(cluster.copy().optimize({ maxSegments: 1, flush: false }));
    const { source, bytes, totalTimeMs } = await expectCaughtUp(cluster, 'd');
    expect(source).toBe('files');
    expect(totalTimeMs).toBeGreaterThan((0.7 * 1000 * bytes.total) / BYTES_PER_SECOND);
  });

  test('keeps the files that it has when the transfer is interrupted', async () => {
    const cluster = await joining();
    await cluster.run(cluster.copy().group.transferLeadership('b'));
    await cluster.until(() => cluster.leader()?.group.member === 'b');
    await cluster.run(cluster.copy('b').group.transferLeadership('a'));
    const { files } = await expectCaughtUp(cluster, 'd');
    expect(files).toEqual({ total: 4, reused: 2, recovered: 2 });
  });

  test('is served by the next leader when the sender dies', async () => {
    const cluster = await joining();
    cluster.kill('a');
    await expectCaughtUp(cluster, 'd');
    expect(await cluster.run(cluster.node('d').files())).toHaveLength(4);
  });
});

describe('a copy with a damaged file is rebuilt from a peer', () => {
  async function damaged(node: string, extension = '.segment') {
    const cluster = await loaded(2000, 2);
    await cluster.write(write('delete', [{ seqNo: 7 }]));
    await cluster.rows(node);
    await cluster.run(cluster.copy(node).flush());
    const { disk, store } = cluster.node(node);
    const path = (await cluster.run(cluster.node(node).files())).find((each) =>
      each.endsWith(extension),
    )!;
    const size = disk.openForReading(path).size();
    // Every page but the footer's, so that whatever is read first is damaged.
    for (let at = 0; at < size * 0.9; at += 16) disk.flipByte(path, at);
    store.scanner.close();
    return { cluster, path };
  }

  async function expectRebuilt(cluster: ShardCluster, node: string) {
    await cluster.until(() => cluster.copy(node).stats().recovery.source === 'files');
    await expectCaughtUp(cluster, node);
    const { disk, commitStore, warnings } = cluster.node(node);
    expect(warnings).toContain('A shard copy is damaged, and will be rebuilt from a peer');
    const report = await cluster.run(checkShardFiles(SHARDS_DIRECTORY, disk, commitStore));
    expect(report.problems).toEqual([]);
  }

  test.each(['a', 'c'])('when a scan on node %s finds it', async (node) => {
    const { cluster } = await damaged(node);
    const copy = cluster.copy(node);
    const worker = new ShardScanner({ disk: cluster.node(node).disk, blockCacheBytes: 0 });
    const scan = async () => scanRows(worker, (await copy.read()).view);
    const error = await cluster.run(scan().catch((thrown: unknown) => thrown));
    expect(isCorruption(error)).toBe(true);
    copy.reportCorruption(error as Error);
    await expect(copy.read()).rejects.toThrow(/awaits rebuilding/);
    expect(copy.stats().state).toBe('damaged');
    await expectRebuilt(cluster, node);
    // As from a slow scan of the old files.
    copy.reportCorruption(error as Error);
    expect(copy.stats().state).not.toBe('damaged');
  });

  test('and the other shards of the scan that finds it go on serving', async () => {
    const { cluster } = await damaged('a');
    await cluster.found(2, 'a');
    await cluster.write(write('insert', keyed(0, 3)), 2);
    await cluster.run(cluster.copy('a', 2).flush());
    const error = await cluster.rows('a').catch((thrown: unknown) => thrown);
    for (const shard of [1, 2]) cluster.copy('a', shard).reportCorruption(error as Error);
    expect(cluster.copy('a', 1).stats().state).toBe('damaged');
    expect(await cluster.rows('a', 2)).toHaveLength(3);
  });

  test.each(['a', 'c'])('when applying an entry on node %s finds it', async (node) => {
    const { cluster } = await damaged(node);
    expect(await cluster.write(write('insert', keyed(5, 8)))).toMatchObject({
      rejectedRows: [0, 1],
    });
    await expectRebuilt(cluster, node);
  });

  test('when a merge finds it', async () => {
    const { cluster } = await damaged('c');
    const optimized = cluster.run(cluster.copy('c').optimize({ maxSegments: 1 }));
    await expect(optimized).rejects.toMatchObject({ kind: 'corruptData' });
    await expectRebuilt(cluster, 'c');
  });

  test('when it is about to be sent to another copy', async () => {
    const { cluster } = await damaged('a');
    const files = await cluster.run(cluster.node('c').files());
    const path = files.find((each) => each.endsWith('.segment'))!;
    cluster.copy('c').reportCorruption(damagedFile(path, 'a test says so'));
    await expectRebuilt(cluster, 'a');
    await expectRebuilt(cluster, 'c');
  });

  test.each(['.segment', '.ended'])('when a start finds the %s file damaged', async (extension) => {
    const { cluster, path } = await damaged('c', extension);
    const { disk, commitStore } = cluster.node('c');
    const report = await cluster.run(checkShardFiles(SHARDS_DIRECTORY, disk, commitStore));
    expect(report).toMatchObject({ shards: 1, files: 5, problems: [{ path }] });
    disk.flipByte(path, disk.openForReading(path).size() - 2);
    await cluster.restart('c');
    await expectRebuilt(cluster, 'c');
  });

  test('when a start finds it missing', async () => {
    const { cluster, path } = await damaged('c');
    await cluster.run(cluster.node('c').disk.remove(path));
    await cluster.run(cluster.node('c').disk.syncDirectory(cluster.copy('c').stats().path));
    await cluster.restart('c');
    await expectRebuilt(cluster, 'c');
  });
});
