import { expect, test } from 'vitest';
import { TestCluster } from '../../testing/test-cluster.js';
import { EMPTY_POSITION } from '../group.js';

const items = (count: number) => Array.from({ length: count }, (_, index) => `item${index}`);
const never = () => new Promise<void>(() => undefined);

/** c has the first 5 of 65 items, and the others have trimmed their logs. It is still cut off. */
async function withLaggard(seed = 1) {
  const cluster = await TestCluster.withGroup('abc', { seed });
  await cluster.write(items(5));
  await cluster.untilQuiet();
  cluster.partition('c', 'ab');
  await cluster.write(items(60));
  await cluster.clock.advance(10);
  for (const { machine, group } of [cluster.copy('a'), cluster.copy('b')]) {
    await cluster.clock.run(machine.checkpoint());
    group.trimLog();
  }
  return cluster;
}

async function expectRecovery(cluster: TestCluster) {
  await cluster.until(() => cluster.leader() && cluster.copy('c').machine.items.length === 65);
  await cluster.untilQuiet();
  await cluster.write(['after']);
  await cluster.untilQuiet();
  expect(cluster.copy('c').machine.items).toEqual([...items(5), ...items(60), 'after']);
  for (const { machine } of cluster.copies()) {
    expect(machine).toMatchObject({ openSources: 0, sinkIsOpen: false });
  }
}

/** Heals the partition, and runs until c is in the middle of the stream. */
async function untilHalfway(cluster: TestCluster) {
  cluster.heal();
  const sent = cluster.recordMessages();
  await cluster.until(() => sent.filter((kind) => kind === 'chunk').length > 10);
  expect(cluster.copy('c').machine.sinkIsOpen).toBe(true);
}

test.each([1, 2, 3, 4])(
  'a stream sends only what is missing, over a bad network (%i)',
  async (seed) => {
    const cluster = await withLaggard(seed);
    cluster.heal();
    cluster.faults = { loss: 0.2, duplication: 0.2, delay: 0.1 };
    await cluster.until(() => cluster.copy('c').machine.installs.length > 0);
    cluster.faults = { loss: 0, duplication: 0, delay: 0 };
    await expectRecovery(cluster);
    expect(cluster.copy('c').machine.installs).toEqual([60]);
  },
);

test('a slow receiver holds the sender to its window, while writes go on', async () => {
  const cluster = await withLaggard();
  cluster.node('c').beforeIo = never;
  cluster.heal();
  const sent = cluster.recordMessages();
  await cluster.clock.advance(20_000);
  expect(sent.filter((kind) => kind === 'chunk')).toHaveLength(1 + 4);
  expect(cluster.copy('a').group.status().followers[1]!.receivingSnapshot).toBe(true);
  expect(await cluster.write(['x'])).toEqual([66]);
});

test.each(['a', 'c'])('a stream starts again after %s crashes halfway', async (node) => {
  const cluster = await withLaggard();
  await untilHalfway(cluster);
  cluster.kill(node);
  await cluster.clock.run(cluster.node(node).boot());
  await expectRecovery(cluster);
});

test.each([
  ['a', 'create'],
  ['a', 'read'],
  ['c', 'write'],
  ['c', 'install'],
])('a stream starts again after %s fails to %s', async (node, failing) => {
  const cluster = await withLaggard();
  let failures = 0;
  cluster.node(node).beforeIo = (step) =>
    step === failing && failures++ === 0 ? Promise.reject(new Error('EIO')) : Promise.resolve();
  cluster.heal();
  await expectRecovery(cluster);
  expect(failures).toBeGreaterThan(1);
});

test('a crash between installing and resetting the log loses nothing', async () => {
  const cluster = await withLaggard();
  const node = cluster.node('c');
  node.beforeIo = (step) => (step === 'installed' ? never() : Promise.resolve());
  cluster.heal();
  await cluster.until(() => cluster.copy('c').machine.installs.length > 0);
  expect(node.process!.log.group(1).lastIndex).toBe(7);
  node.crash();
  await cluster.clock.run(node.boot());
  expect(cluster.copy('c').group.status()).toMatchObject({ firstIndex: 68, appliedIndex: 67 });
  await expectRecovery(cluster);
  expect(cluster.copy('c').machine.installs).toEqual([]);
});

test('removing the receiver discards its sink, and the sender closes its source', async () => {
  const cluster = await withLaggard();
  await untilHalfway(cluster);
  const { machine } = cluster.copy('c');
  await cluster.clock.run(cluster.node('c').remove(1));
  expect(machine).toMatchObject({ sinkIsOpen: false, items: items(5) });
  await cluster.until(() => cluster.copy('a').machine.openSources === 0);
});

test('a node sends four snapshots at a time', async () => {
  const cluster = await TestCluster.start();
  const ids = Array.from({ length: 12 }, (_, index) => index + 1);
  for (const id of ids) {
    cluster.found(id, 'a');
    cluster.node('b').create(id, 'b', EMPTY_POSITION);
    void cluster.copy('a', id).group.changeMembership({ voters: ['a'], learners: ['b'] });
  }
  let most = 0;
  await cluster.until(() => {
    const open = ids.filter((id) => cluster.copy('a', id).machine.openSources > 0);
    most = Math.max(most, open.length);
    return ids.every((id) => cluster.copy('b', id).machine.applied.index === 3);
  }, 300);
  expect(most).toBe(4);
});

test.each(['a', 'b'])('a damaged copy on %s is replaced whole, and does not lead', async (node) => {
  const cluster = await TestCluster.withGroup();
  await cluster.write(items(10));
  await cluster.untilQuiet();
  const { machine, group } = cluster.copy(node);
  Object.assign(machine, { damaged: true, items: ['garbage'] });
  group.rebuild();
  await expect(group.readIndex()).rejects.toMatchObject({ failure: 'notLeader' });
  await cluster.until(() => !machine.damaged);
  expect(group.status().role).toBe('follower');
  await cluster.write(['after']);
  await cluster.clock.run(group.readIndex());
  expect(machine.items).toEqual([...items(10), 'after']);
});

test('a state machine that starts before the trimmed log is rebuilt unasked', async () => {
  const cluster = await withLaggard();
  cluster.heal();
  await expectRecovery(cluster);
  cluster.node('c').crash();
  cluster.node('c').create(1, 'c', EMPTY_POSITION);
  await cluster.clock.run(cluster.node('c').boot());
  await cluster.until(() => cluster.copy('c').machine.items.length === 66);
});
