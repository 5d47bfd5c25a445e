import { describe, expect, test } from 'vitest';
import { buildVector, encodeColumns } from '../values/index.js';
import { SystemColumn } from './index.js';
import { OUTCOME_LIFETIME_MS } from './state/outcomes.js';
import { KEY, keyed, scanColumns, scanRows, TEXT, write } from './testing/rows.js';
import { HOUR_MS, ShardCluster } from './testing/shard-cluster.js';

const unkeyed = () => write('insert', [{ text: 'once' }], false);

describe('a proposal takes effect once', () => {
  test('when its copies share an entry, or come after a flush and a restart', async () => {
    const cluster = await ShardCluster.start();
    const proposal = cluster.proposal(unkeyed());
    const twice = [proposal, proposal].map((each) => cluster.copy().propose(each));
    const [first, second] = await cluster.run(Promise.all(twice));
    expect(second).toEqual(first);
    await cluster.run(cluster.copy().flush());
    await cluster.restart();
    expect(await cluster.send(proposal)).toEqual(first);
    expect(await cluster.rows()).toHaveLength(1);
  });

  test('when it comes again below the low-water mark, or from an earlier boot', async () => {
    const cluster = await ShardCluster.start();
    const [first, second] = [cluster.proposal(unkeyed()), cluster.proposal(unkeyed())];
    await cluster.send(first);
    await cluster.send(second);
    expect(await cluster.send(first)).toEqual({ kind: 'stale' });
    expect(await cluster.send({ ...first, boot: 2 })).toMatchObject({ kind: 'applied' });
    expect(await cluster.send(second)).toEqual({ kind: 'stale' });
    expect(await cluster.rows()).toHaveLength(3);
  });

  test('when the clock jumps, and when it comes after its outcome has expired', async () => {
    const cluster = await ShardCluster.start();
    const proposal = cluster.proposal(unkeyed(), { sender: 'slow' });
    const outcome = await cluster.send(proposal);
    cluster.clock.jumpWall(1000 * HOUR_MS);
    await cluster.write({ kind: 'fence' });
    expect(await cluster.send(proposal)).toEqual(outcome);
    for (let passedMs = 0; passedMs <= OUTCOME_LIFETIME_MS; passedMs += 10_000) {
      await cluster.clock.advance(10_000);
      await cluster.write({ kind: 'fence' });
    }
    expect(await cluster.send(proposal)).toEqual({ kind: 'stale' });
    expect(await cluster.rows()).toHaveLength(1);
    const next = cluster.proposal(unkeyed(), { sender: 'slow', lowWaterMark: 0 });
    expect(await cluster.send(next)).toMatchObject({ kind: 'applied' });
  });
});

test('a fence refuses older epochs, and only the first truncate of an epoch ends rows', async () => {
  const cluster = await ShardCluster.start();
  const send = (command, epoch) => cluster.send(cluster.proposal(command, { epoch }));
  await send(write('insert', keyed(0, 5)), 1);
  await send({ kind: 'truncate' }, 2);
  expect(await send(write('insert', keyed(5, 6)), 1)).toEqual({ kind: 'fenced' });
  expect(await send(write('insert', keyed(0, 1)), 2)).toMatchObject({ rejectedRows: [] });
  await send({ kind: 'truncate' }, 2);
  await send({ kind: 'fence' }, 3);
  expect(await send({ kind: 'truncate' }, 2)).toEqual({ kind: 'fenced' });
  expect(await cluster.rows()).toMatchObject([{ key: 0, version: 1 }]);
});

test('a later row of a write sees the effect of an earlier one', async () => {
  const cluster = await ShardCluster.start();
  await cluster.write(write('insert', keyed(0, 1)));
  const chain = [0, 1, 1, 3].map((seqNo) => ({ key: 0, seqNo, text: `after ${seqNo}` }));
  expect(await cluster.write(write('replace', chain))).toMatchObject({ rejectedRows: [2, 3] });
  expect(await cluster.rows()).toEqual([{ key: 0, text: 'after 1', seqNo: 2, version: 3 }]);
});

test('keys of several columns are equal in the buffer exactly when they are in a segment', async () => {
  const cluster = await ShardCluster.start();
  const numbers = [NaN, 0, 1.5, 1.5];
  const insert = (values: number[]) => {
    const columns = new Map([
      [KEY, buildVector({ kind: 'double' }, values)],
      [TEXT, buildVector({ kind: 'text' }, ['a', 'a', 'a', 'b'])],
    ]);
    const batch = encodeColumns(4, columns);
    return cluster.write({ kind: 'write', mode: 'insert', keyColumns: [KEY, TEXT], batch });
  };
  expect(await insert(numbers)).toMatchObject({ rejectedRows: [] });
  expect(await insert([NaN, -0, 1.5, 1.5])).toMatchObject({ rejectedRows: [0, 1, 2, 3] });
  await cluster.run(cluster.copy().flush());
  expect(await insert([NaN, -0, 1.5, 1.5])).toMatchObject({ rejectedRows: [0, 1, 2, 3] });
  expect(await insert([2, 3, 4, 0])).toMatchObject({ rejectedRows: [] });
});

test.each([false, true])(
  'a key that gains a column stays unique (flushed: %s)',
  async (flushes) => {
    const cluster = await ShardCluster.start();
    await cluster.write(write('insert', keyed(0, 2)));
    await cluster.write(write('delete', [{ seqNo: 0 }, { seqNo: 1 }]));
    if (flushes) await cluster.run(cluster.copy().flush());
    const insert = { ...write('insert', keyed(0, 2)), keyColumns: [KEY, TEXT] };
    expect(await cluster.write(insert)).toMatchObject({ rejectedRows: [] });
    expect(await cluster.write(insert)).toMatchObject({ rejectedRows: [0, 1] });
  },
);

test('time never goes back, and the primary term counts the leaders that wrote', async () => {
  const cluster = await ShardCluster.start();
  await cluster.write(unkeyed());
  cluster.clock.jumpWall(-HOUR_MS);
  await cluster.restart();
  await cluster.rows();
  await cluster.restart();
  await cluster.write(unkeyed());
  const columns = [SystemColumn.primaryTerm, SystemColumn.timeMs];
  const rows = scanColumns(cluster.node().store.scanner, cluster.copy().readLocal().view, columns);
  expect(rows.map(([term]) => term)).toEqual([1, 2]);
  expect(rows[1][1]).toBeGreaterThanOrEqual(rows[0][1] as number);
});

test('small proposals share entries, and their rows share chunks', async () => {
  const cluster = await ShardCluster.start();
  const copy = cluster.copy();
  const { lastIndex } = copy.group.status();
  const rows = keyed(0, 3000);
  await cluster.run(
    Promise.all(rows.map((row) => copy.propose(cluster.proposal(write('insert', [row]))))),
  );
  expect(copy.group.status().lastIndex - lastIndex).toBeLessThan(20);
  const { view } = copy.readLocal();
  expect(view.buffers[0].chunks.length).toBeLessThan(45);
  const { scanner } = cluster.node().store;
  expect(scanRows(scanner, view)).toMatchObject(rows);
  expect(scanColumns(scanner, view, [KEY], { keys: [[1234], [5000]] })).toEqual([[1234]]);
});

test('a batch that cannot be read never reaches the log', async () => {
  const cluster = await ShardCluster.start();
  const batch = Uint8Array.of(99);
  const bad = cluster.write({ kind: 'write', mode: 'insert', keyColumns: [], batch });
  await expect(bad).rejects.toThrow('Unknown column batch version 99');
  expect(await cluster.write(unkeyed())).toMatchObject({ kind: 'applied' });
});
