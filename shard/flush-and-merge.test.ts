import { describe, expect, test } from 'vitest';
import { type ShardCopy, ShardScanner } from './index.js';
import { KEY, keyed, scanColumns, scanRows, TEXT, write } from './testing/rows.js';
import { HOUR_MS, ShardCluster } from './testing/shard-cluster.js';

const deleteVersions = (...seqNos: number[]) =>
  write(
    'delete',
    seqNos.map((seqNo) => ({ seqNo })),
  );

/** Two segments with ended rows, and more changes in the buffer. */
async function withSegments(seed = 1, options = {}) {
  const cluster = await ShardCluster.start({ seed, options });
  for (const from of [0, 50]) {
    await cluster.write(write('overwrite', keyed(from, from + 100, `from ${from}`)));
    await cluster.run(cluster.copy().flush());
  }
  await cluster.write(write('overwrite', keyed(140, 160, 'buffered')));
  await cluster.write(deleteVersions(3, 120, 205));
  return cluster;
}

/** Holds the tasks of a kind until the function that it gives is called. */
function holdTasks(cluster: ShardCluster, kind: string) {
  const state = { held: 0, release: () => undefined as unknown };
  const released = new Promise<void>((resolve) => (state.release = resolve));
  cluster.node().beforeTask = (task) => {
    if (task.kind !== kind) return undefined;
    state.held++;
    return released;
  };
  return state;
}

async function expectNoGarbage(cluster: ShardCluster) {
  await cluster.clock.advance(100);
  const { segments, sizeBytes, bufferBytes } = cluster.copy().stats();
  const files = await cluster.run(cluster.node().files());
  expect(files.filter((path) => path.endsWith('.segment'))).toHaveLength(segments.length);
  expect(cluster.node().disk.usedBytes).toBe(sizeBytes - bufferBytes);
}

describe.each([
  ['flush', (copy: ShardCopy) => copy.flush()],
  ['merge', (copy: ShardCopy) => copy.optimize({ maxSegments: 1 })],
])('a crash at any step of a %s', (_, run) => {
  test('loses nothing and leaves no garbage', async () => {
    let crashAt = 0;
    for (let hasCrashed = true; hasCrashed; crashAt++) {
      const cluster = await withSegments(crashAt);
      const rows = await cluster.rows();
      const node = cluster.node();
      let [steps, isDone] = [0, false];
      node.beforeStep = () => steps++ === crashAt && cluster.kill('a');
      void run(cluster.copy()).then(() => (isDone = true));
      await cluster.until(() => isDone || !node.process);
      node.beforeStep = undefined;
      hasCrashed = !node.process;
      await cluster.restart();
      expect(await cluster.rows(), `after a crash at step ${crashAt}`).toEqual(rows);
      await cluster.clock.advance(5000);
      await expectNoGarbage(cluster);
    }
    expect(crashAt).toBeGreaterThan(10);
  });
});

test('a merge carries over the deletes that arrive while it runs, flushed or not', async () => {
  const cluster = await withSegments();
  const merges = holdTasks(cluster, 'merge');
  const optimized = cluster.copy().optimize({ maxSegments: 2, flush: false });
  await cluster.until(() => merges.held);
  await cluster.write(deleteVersions(10, 130, 210));
  await cluster.run(cluster.copy().flush());
  await cluster.write(deleteVersions(11, 131, 211));
  const rows = await cluster.rows();
  merges.release();
  await cluster.run(optimized);
  expect(await cluster.rows()).toEqual(rows);
  expect(cluster.copy().stats().bufferOperations).toBe(3);
  await cluster.restart();
  expect(await cluster.rows()).toEqual(rows);
  expect(cluster.copy().liveRowCount).toBe(rows.length);
});

test('a forced merge ends although new segments keep coming', async () => {
  const cluster = await withSegments();
  const copy = cluster.copy();
  cluster.node().beforeTask = async ({ kind }) => {
    if (kind !== 'merge') return;
    await copy.propose(cluster.proposal(write('overwrite', keyed(0, 50))));
    await copy.flush();
  };
  await cluster.run(copy.optimize({ maxSegments: 1 }));
  expect(await cluster.rows()).toHaveLength(copy.liveRowCount);
  expect(copy.stats().merges.count).toBeLessThan(5);
});

test('a worker lets go of the segments that a merge has replaced', async () => {
  const cluster = await ShardCluster.start();
  const copy = cluster.copy();
  for (const from of [0, 10]) {
    await cluster.write(write('insert', keyed(from, from + 10)));
    await cluster.run(copy.flush());
  }
  const worker = new ShardScanner({ disk: cluster.node().disk, blockCacheBytes: 2 ** 20 });
  const { view } = copy.readLocal();
  const { path } = view.segments[0]!;
  const reader = worker.readers.get(path);
  expect(scanRows(worker, view)).toHaveLength(20);
  expect(worker.readers.get(path)).toBe(reader);
  await cluster.run(copy.optimize({ maxSegments: 1 }));
  expect(scanRows(worker, copy.readLocal().view)).toHaveLength(20);
  expect(worker.readers.get(path)).not.toBe(reader);
  expect(scanRows(worker, view)).toHaveLength(20);
});

test('an open reader keeps its files through a merge and the removal of the shard', async () => {
  const cluster = await withSegments();
  const { store, disk } = cluster.node();
  const rows = await cluster.rows();
  const reader = cluster.copy().readLocal();
  await cluster.write(deleteVersions(4));
  await cluster.run(cluster.copy().optimize({ maxSegments: 1 }));
  await cluster.run(store.remove(1));
  await cluster.clock.advance(100);
  store.scanner.close();
  expect(scanRows(store.scanner, reader.view)).toEqual(rows);
  reader.release();
  await cluster.clock.advance(100);
  expect(await cluster.run(disk.list('/shards'))).toEqual([]);
  expect(store.storedIds()).toEqual([]);
});

describe('on a full disk', () => {
  test('a flush fails clearly, loses nothing and is retried', async () => {
    const cluster = await withSegments();
    const rows = await cluster.rows();
    const { disk } = cluster.node();
    disk.capacityBytes = disk.usedBytes + 100;
    await expect(cluster.run(cluster.copy().flush())).rejects.toMatchObject({ kind: 'diskFull' });
    await cluster.clock.advance(5000);
    expect(await cluster.rows()).toEqual(rows);
    disk.capacityBytes = Infinity;
    await cluster.until(() => cluster.copy().stats().bufferOperations === 0, 15_000);
    await cluster.restart();
    expect(await cluster.rows()).toEqual(rows);
  });

  test('a merge leaves nothing behind and is retried', async () => {
    const cluster = await ShardCluster.start();
    const { disk, warnings } = cluster.node();
    const merges = holdTasks(cluster, 'merge');
    for (let key = 0; merges.held === 0; key++) {
      await cluster.write(write('insert', keyed(key, key + 1)));
      await cluster.run(cluster.copy().flush());
      await cluster.clock.advance(10);
    }
    disk.capacityBytes = disk.usedBytes + 100;
    merges.release();
    await cluster.until(() => warnings.includes('A merge failed, and will be tried again'));
    await expectNoGarbage(cluster);
    disk.capacityBytes = Infinity;
    await cluster.until(() => cluster.copy().stats().segments.length === 1);
    expect(await cluster.rows()).toHaveLength(6);
  });

  test('a commit point that cannot be saved is retried', async () => {
    const cluster = await withSegments(1, { historyRetentionMs: HOUR_MS });
    const rows = await cluster.rows();
    cluster.node().commitStore.failNextChange(new Error('database or disk is full'));
    await expect(cluster.run(cluster.copy().flush())).rejects.toThrow('disk is full');
    await cluster.until(() => cluster.copy().stats().bufferOperations === 0, 15_000);
    await expectNoGarbage(cluster);
    await cluster.restart();
    expect(await cluster.rows()).toEqual(rows);
  });
});

describe("the node's buffers", () => {
  const limits = { bufferBytes: 200_000 };
  const rowsFrom = (from: number, count: number) => write('insert', keyed(from, from + count));

  test('are flushed largest first once their sum passes the limit', async () => {
    const cluster = await ShardCluster.start({ limits });
    for (const id of [2, 3]) await cluster.found(id);
    await cluster.write(rowsFrom(0, 1000), 1);
    await cluster.write(rowsFrom(0, 2000), 2);
    await cluster.write(rowsFrom(0, 1000), 3);
    await cluster.clock.advance(1000);
    const buffered = [1, 2, 3].map((id) => cluster.copy('a', id).stats().bufferOperations);
    expect(buffered).toEqual([1000, 0, 1000]);
  });

  test('make writers wait while flushes are behind, but not those of a quiet shard', async () => {
    const cluster = await ShardCluster.start({ limits });
    await cluster.found(2);
    const flushes = holdTasks(cluster, 'flush');
    let applied = 0;
    const writer = async () => {
      for (; applied < 30; applied++) {
        await cluster.copy().propose(cluster.proposal(rowsFrom(applied * 1000, 1000)));
      }
    };
    const written = writer();
    await cluster.clock.advance(2000);
    expect(applied).toBeLessThan(10);
    expect(await cluster.write(rowsFrom(0, 1), 2)).toMatchObject({ kind: 'applied' });
    flushes.release();
    await cluster.run(written);
    expect(cluster.copy().liveRowCount).toBe(30_000);
  });
});

test('writers wait while merges are behind', async () => {
  const cluster = await ShardCluster.start({ options: { flushThresholdBytes: 1 } });
  const merges = holdTasks(cluster, 'merge');
  let applied = 0;
  const writer = async () => {
    for (; applied < 80; applied++) {
      await cluster.copy().propose(cluster.proposal(write('insert', [{ key: applied }])));
      await cluster.copy().flush();
    }
  };
  const written = writer();
  await cluster.clock.advance(5000);
  expect(applied).toBe(65);
  merges.release();
  await cluster.run(written);
  await cluster.until(() => cluster.copy().stats().segments.length < 6);
  expect(await cluster.rows()).toHaveLength(80);
});

test('a merge leaves dropped columns out, and statistics span the segments', async () => {
  const cluster = await withSegments();
  const copy = cluster.copy();
  expect(copy.columnStatistics(KEY)).toMatchObject({
    rowCount: 200,
    nullCount: 0,
    min: 0,
    max: 149,
  });
  cluster.options = { ...cluster.options, droppedColumns: [TEXT] };
  await cluster.run(copy.optimize({ maxSegments: 1 }));
  expect(copy.columnStatistics(TEXT)).toBeUndefined();
  const conditions = [{ column: KEY, kind: 'oneOf', values: [1000] }] as const;
  const { view } = copy.readLocal();
  expect(scanColumns(cluster.node().store.scanner, view, [KEY], { conditions })).toEqual([]);
});
