import { expect, test } from 'vitest';
import { foundingPosition } from '../raft/index.js';
import { keyed, write } from './testing/rows.js';
import { ShardCluster } from './testing/shard-cluster.js';

async function withOneSegment() {
  const cluster = await ShardCluster.start();
  await cluster.write(write('insert', keyed(0, 10)));
  await cluster.run(cluster.copy().flush());
  return cluster;
}

test('opening 1,000 empty shards touches neither the disk nor the commit store', async () => {
  const cluster = await ShardCluster.start();
  const node = cluster.node();
  let steps = 0;
  node.beforeStep = () => steps++;
  for (let id = 2; id <= 1000; id++) await cluster.open('a', id, foundingPosition(['a']));
  await cluster.clock.advance(5000);
  expect(node.store.storedIds()).toHaveLength(1000);
  expect(steps).toBe(0);
});

test("a new member starts empty, and the metadata group's commit point is left alone", async () => {
  const cluster = await withOneSegment();
  const node = cluster.node();
  await cluster.run(node.commitStore.saveCommitPoint(0, Uint8Array.of(1)));
  node.assigned.clear();
  await cluster.restart();
  expect(node.store.storedIds()).toEqual([1]);
  const options = { id: 1, member: 'a/2', options: () => cluster.options };
  const copy = await cluster.run(node.store.open(options));
  expect(copy.stats()).toMatchObject({ state: 'recovering', liveRows: 0 });
  await cluster.clock.advance(100);
  expect(node.disk.usedBytes).toBe(0);
  expect([...(await cluster.run(node.commitStore.readCommitPoints())).keys()]).toEqual([0]);
});

test('a shard that is removed in the middle of a flush stays removed', async () => {
  for (let delayMs = 0; delayMs < 16; delayMs++) {
    const cluster = await withOneSegment();
    const node = cluster.node();
    await cluster.write(write('overwrite', keyed(0, 5)));
    const flushed = Promise.allSettled([cluster.copy().optimize({ maxSegments: 1 })]);
    await cluster.clock.advance(delayMs * 2);
    await cluster.run(Promise.all([node.store.remove(1), flushed]));
    await cluster.clock.advance(100);
    expect(await cluster.run(node.disk.list('/shards'))).toEqual([]);
    expect(await cluster.run(node.commitStore.readCommitPoints())).toEqual(new Map());
  }
});

test('closing stops a merge, keeps the data, and refuses later reads', async () => {
  const cluster = await withOneSegment();
  const { host, store } = cluster.node().process!;
  const copy = cluster.copy();
  await cluster.write(write('overwrite', keyed(5, 20)));
  const rows = await cluster.rows();
  let closed: Promise<unknown> | undefined;
  cluster.node().beforeTask = ({ kind }) => {
    if (kind === 'merge') closed ??= Promise.all([host.close(), store.close()]);
    return undefined;
  };
  const optimized = cluster.run(copy.optimize({ maxSegments: 1 }));
  await expect(optimized).rejects.toMatchObject({ kind: 'cancelled' });
  await cluster.run(closed!);
  await expect(copy.read()).rejects.toThrow('is closed');
  cluster.node().beforeTask = undefined;
  await cluster.restart();
  expect(await cluster.rows()).toEqual(rows);
});

test('a damaged commit point stops the start, and removes no file', async () => {
  const cluster = await withOneSegment();
  const node = cluster.node();
  const point = (await cluster.run(node.commitStore.readCommitPoints())).get(1)!;
  await cluster.run(node.commitStore.saveCommitPoint(1, point.with(9, ~point[9])));
  await expect(cluster.restart()).rejects.toThrow('The commit point of shard 1 is damaged');
  expect(await cluster.run(node.files())).toHaveLength(1);
});
