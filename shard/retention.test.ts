import { expect, test, vi } from 'vitest';
import { valuesOf } from '../values/index.js';
import { Operation, SystemColumn } from './index.js';
import { keyed, TEXT, write } from './testing/rows.js';
import { HOUR_MS, ShardCluster } from './testing/shard-cluster.js';

const deletedRows = (cluster: ShardCluster, node = 'a') =>
  cluster
    .copy(node)
    .stats()
    .segments.reduce((sum, segment) => sum + segment.deletedRows, 0);

test('updating the same rows over and over does not grow the disk', async () => {
  const cluster = await ShardCluster.start({ nodes: 'abc', options: { flushThresholdBytes: 1 } });
  const sizes = [];
  for (let round = 0; round < 30; round++) {
    const rows = keyed(0, 500).map(({ key }) => ({ key, text: cluster.random().toFixed(12) }));
    await cluster.write(write('overwrite', rows));
    await cluster.clock.advance(5000);
    sizes.push(...cluster.nodes.map((node) => node.disk.usedBytes));
  }
  expect(sizes[0]).toBeGreaterThan(0);
  expect(Math.max(...sizes)).toBeLessThan(sizes[0] * 1.5);
});

test('history stays for history.retention, across a restart, and then goes by itself', async () => {
  const cluster = await ShardCluster.start({ options: { historyRetentionMs: HOUR_MS } });
  await cluster.write(write('insert', keyed(0, 3, 'old')));
  await cluster.write(write('replace', [{ seqNo: 0, key: 0, text: 'new' }]));
  await cluster.write(write('delete', [{ seqNo: 1 }]));
  await cluster.run(cluster.copy().optimize({ maxSegments: 1 }));
  await cluster.restart();
  await cluster.clock.advance(HOUR_MS - 60_000);
  await cluster.run(cluster.copy().optimize({ onlyExpungeDeletes: true }));
  const [segment] = cluster.copy().readLocal().view.segments;
  const reader = cluster.node().store.scanner.readers.get(segment.path);
  const column = (id: number) => valuesOf(reader.column(0, id));
  expect(column(TEXT)).toEqual(['old', 'old', 'old', 'new', null]);
  expect(column(SystemColumn.endedSeqNo)).toEqual([null, null, null, 0, 1]);
  expect(column(SystemColumn.operation).slice(3)).toEqual([Operation.write, Operation.delete]);
  expect(cluster.copy().stats()).toMatchObject({ historyFromSeqNo: 0, historyFromMs: 0 });
  await cluster.clock.advance(120_000);
  const { lastWriteMs } = cluster.copy().stats();
  expect(cluster.copy().stats()).toMatchObject({ historyFromSeqNo: 5, historyFromMs: lastWriteMs });
  expect(deletedRows(cluster)).toBe(0);
});

test('a named lease keeps truncated rows until it is released', async () => {
  const cluster = await ShardCluster.start();
  const copy = cluster.copy();
  await cluster.write(write('insert', keyed(0, 100)));
  await cluster.run(copy.setLease('feed', 100));
  await cluster.write({ kind: 'truncate' });
  await cluster.run(copy.optimize({ maxSegments: 1 }));
  expect(await cluster.rows()).toEqual([]);
  expect(deletedRows(cluster)).toBe(101);
  expect(copy.stats().leases).toMatchObject([
    { kind: 'copy', holder: 'a', retainedSeqNo: 101 },
    { kind: 'named', holder: 'feed', retainedSeqNo: 100 },
  ]);
  await cluster.run(copy.setLease('feed', undefined));
  await cluster.until(() => cluster.node().disk.usedBytes === 0);
});

test("an absent copy's lease holds history for its period, whoever leads", async () => {
  const options = { retentionLeasePeriodMs: 100_000, flushThresholdBytes: 1 };
  const cluster = await ShardCluster.start({ nodes: 'abc', options });
  const holders = () =>
    cluster
      .copy('b')
      .stats()
      .leases.map(({ holder }) => holder)
      .sort();
  await cluster.write(write('insert', keyed(0, 10)));
  await cluster.clock.advance(200_000);
  expect(holders()).toEqual(['a', 'b', 'c']);
  cluster.kill('c');
  await cluster.write(write('overwrite', keyed(0, 10)));
  await cluster.clock.advance(60_000);
  await cluster.run(cluster.leader()!.group.transferLeadership('b'));
  await cluster.clock.advance(30_000);
  expect(deletedRows(cluster, 'b')).toBe(10);
  await cluster.clock.advance(20_000);
  expect(holders()).toEqual(['a', 'b']);
  expect(deletedRows(cluster, 'b')).toBe(0);
  await cluster.restart('c');
  await cluster.rows('c');
  await cluster.write(write('insert', keyed(10, 11)));
  await cluster.until(() => holders().length === 3);
});

test('once its history has passed, an idle shard writes no entry and sets no timer', async () => {
  const cluster = await ShardCluster.start({ options: { historyRetentionMs: 60_000 } });
  const longTimers = vi.spyOn(cluster.clock, 'after');
  const countLongTimers = () => longTimers.mock.calls.filter(([delayMs]) => delayMs > 200).length;
  await cluster.clock.advance(60_000);
  expect(countLongTimers()).toBe(0);
  await cluster.write(write('insert', keyed(0, 10)));
  await cluster.clock.advance(400_000);
  expect(cluster.copy().stats()).toMatchObject({ bufferOperations: 0, historyFromSeqNo: 10 });
  const [timers, { lastIndex }] = [countLongTimers(), cluster.copy().group.status()];
  await cluster.clock.advance(400_000);
  expect(countLongTimers()).toBe(timers);
  expect(cluster.copy().group.status()).toMatchObject({ lastIndex, quiet: true });
});
