import { expect, test } from 'vitest';
import { TestCluster } from '../testing/test-cluster.js';

async function checkpoint(cluster: TestCluster) {
  for (const { machine, group } of cluster.copies()) {
    await cluster.clock.run(machine.checkpoint());
    group.stateMachineChanged();
  }
  await cluster.untilQuiet();
}

const firstIndexes = (cluster: TestCluster) =>
  cluster.copies().map(({ group }) => group.status().firstIndex);

test('every member keeps what a follower lacks, and trims once it has caught up', async () => {
  const cluster = await TestCluster.withGroup();
  cluster.node('c').freeze();
  await cluster.write(['x', 'y', 'z']);
  await cluster.untilQuiet();
  await checkpoint(cluster);
  expect(firstIndexes(cluster)).toEqual([3, 3]);
  cluster.node('c').thaw();
  await cluster.clock.advance(2000);
  expect(firstIndexes(cluster)).toEqual([6, 6, 2]);
  expect(cluster.copy('c').machine).toMatchObject({ items: ['x', 'y', 'z'], installs: [] });
});

test('no more than 64 MiB is kept for a follower', async () => {
  const cluster = await TestCluster.withGroup('a');
  cluster.kill('b');
  const { group, machine } = cluster.copy('a');
  machine.apply = (_command, position) => (machine.applied = position).index;
  await cluster.clock.run(group.changeMembership({ voters: ['a'], learners: ['b'] }));
  const command = new Uint8Array(2 ** 20);
  for (let count = 0; count < 80; count++) await cluster.clock.run(group.propose(command));
  await checkpoint(cluster);
  const mebibytes = cluster.node('a').process!.log.group(1).sizeBytes / 2 ** 20;
  expect(mebibytes).toBeGreaterThan(60);
  expect(mebibytes).toBeLessThan(66);
});

test('an idle group pins no old files, even for a follower that is gone', async () => {
  const cluster = await TestCluster.withGroup('abc', { logFileBytes: 1024 });
  cluster.kill('c');
  await cluster.write(Array(20).fill('x'.repeat(200)));
  cluster.found(2, 'ab');
  await cluster.untilQuiet([1, 2]);
  for (let count = 0; count < 60; count++) await cluster.write(['y'.repeat(1000)], 2);
  await cluster.clock.advance(3000);
  expect(firstIndexes(cluster)).toEqual([23, 23]);
  for (const node of 'ab') {
    expect((await cluster.clock.run(cluster.node(node).disk.list('/log'))).length).toBeLessThan(10);
  }
});
