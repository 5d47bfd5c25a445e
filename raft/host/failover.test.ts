import { describe, expect, test } from 'vitest';
import { TestCluster } from '../testing/test-cluster.js';
import { EMPTY_POSITION, foundingPosition } from './group.js';

// All durations here are simulated, so they are the same in every run.
const range = (count: number) => Array.from({ length: count }, (_, index) => index + 1);

async function withQuietGroups(count: number, seed = 1) {
  const cluster = await TestCluster.start({ seed });
  for (const id of range(count)) cluster.found(id, 'abc');
  await cluster.untilQuiet(range(count));
  const hasMovedOn = (id: number) =>
    ['b', 'c'].some((node) => {
      const { role, commitIndex } = cluster.copy(node, id).group.status();
      return role === 'leader' && commitIndex > 2;
    });
  return { cluster, allHaveMovedOn: () => range(count).every(hasMovedOn) };
}

describe('quiet groups', () => {
  test('cost one empty packet per peer and tick, and no disk', async () => {
    const { cluster } = await withQuietGroups(50);
    await cluster.clock.advance(1);
    const operations = cluster.node('a').disk.operationCount;
    const sizes: number[] = [];
    cluster.intercept = (_from, _to, { envelopes }) => !sizes.push(envelopes.length);
    await cluster.clock.advance(10_000);
    expect(sizes).toEqual(Array(3 * 2 * 100).fill(0));
    expect(cluster.node('a').disk.operationCount).toBe(operations);
  });

  test.each(range(8))('replace a killed leader at once, in one term (seed %i)', async (seed) => {
    const { cluster, allHaveMovedOn } = await withQuietGroups(20, seed);
    cluster.kill('a');
    expect(await cluster.timeUntil(allHaveMovedOn)).toBeLessThan(250);
    const statuses = range(20).map((id) => cluster.leader(id)!.group.status());
    expect(new Set(statuses.map(({ term }) => term))).toEqual(new Set([3]));
    expect(new Set(statuses.map(({ leader }) => leader))).toEqual(new Set(['b', 'c']));
  });

  test.each<[string, (cluster: TestCluster) => unknown, number]>([
    ['freezes', (cluster) => cluster.node('a').freeze(), 1500],
    ['cannot send', (cluster) => cluster.cut('a', 'bc'), 1500],
    ['cannot receive', (cluster) => cluster.cut('bc', 'a'), 2700],
    ['loses its copies', (cluster) => range(20).map((id) => cluster.node('a').remove(id)), 2500],
  ])('replace a leader that %s', async (_fault, inject, limitMs) => {
    const { cluster, allHaveMovedOn } = await withQuietGroups(20);
    inject(cluster);
    expect(await cluster.timeUntil(allHaveMovedOn)).toBeLessThan(limitMs);
  });

  test('notice a leader that restarts before anyone misses it', async () => {
    const cluster = await TestCluster.withGroup();
    cluster.node('a').crash();
    await cluster.clock.run(cluster.node('a').boot());
    expect(await cluster.timeUntil(() => cluster.leader())).toBeLessThan(2200);
  });

  test('go quiet without a dead follower, and catch it up when it returns', async () => {
    const cluster = await TestCluster.withGroup();
    cluster.kill('c');
    await cluster.write(['x']);
    await cluster.untilQuiet();
    const { followers } = cluster.copy('a').group.status();
    expect(followers.map(({ inContact }) => inContact)).toEqual([true, false]);
    await cluster.clock.run(cluster.node('c').boot());
    await cluster.until(() => cluster.copy('c').machine.items.length === 1, 500);
    expect(cluster.copy('a').group.status()).toMatchObject({ role: 'leader', term: 2 });
  });

  test('reach a member that starts late, on a node that shares no other group', async () => {
    const cluster = await TestCluster.withGroup('a');
    const { group } = cluster.copy('a');
    await cluster.clock.run(group.changeMembership({ voters: ['a'], learners: ['b/1'] }));
    await cluster.write(['x']);
    await cluster.clock.advance(10_000);
    cluster.node('b').create(1, 'b/1', EMPTY_POSITION);
    await cluster.until(() => cluster.copy('b').machine.items.length === 1, 500);
  });

  test.each(['commit', 'heartbeat', 'heartbeatReply'])('outlast lost %s messages', async (lost) => {
    const cluster = await TestCluster.withGroup();
    cluster.intercept = (from, to, { envelopes }) =>
      [from, to].includes('c') && envelopes.some(({ message }) => message.kind === lost);
    await cluster.write(['x']);
    await cluster.clock.advance(800);
    cluster.intercept = undefined;
    await cluster.untilQuiet();
    expect(cluster.copy('c').machine.items).toEqual(['x']);
    expect(cluster.copy('a').group.status()).toMatchObject({ role: 'leader', term: 2 });
  });

  test('fail reads and writes soon once the leader has lost its majority', async () => {
    const cluster = await TestCluster.withGroup();
    const { group } = cluster.copy('a');
    cluster.partition('a', 'bc');
    const requests = Promise.allSettled([group.readIndex(), group.propose(Buffer.from('x'))]);
    expect(await cluster.clock.run(requests, 1200)).toMatchObject([
      { reason: { failure: 'notLeader' } },
      { reason: { failure: 'outcomeUnknown' } },
    ]);
  });

  test("report a follower's durable index, even if the first report is lost", async () => {
    const cluster = await TestCluster.withGroup();
    await cluster.write(['x']);
    await cluster.untilQuiet();
    const { machine, group } = cluster.copy('b');
    await cluster.clock.run(machine.checkpoint());
    cluster.cut('b', 'a');
    group.stateMachineChanged();
    await cluster.clock.advance(500);
    cluster.heal();
    await cluster.untilQuiet();
    const { followers } = cluster.copy('a').group.status();
    expect(followers.map(({ durableIndex }) => durableIndex)).toEqual([3, 1]);
  });
});

test("a node does not take its own stall for its peers' silence", async () => {
  const cluster = await TestCluster.withGroup();
  cluster.node('c').freeze();
  await cluster.clock.advance(30_000);
  const sent = cluster.recordMessages();
  cluster.node('c').thaw();
  await cluster.clock.advance(3000);
  expect(sent).toContain('heartbeat');
  expect(sent).not.toContain('voteRequest');
});

test('a connection that closes while the leader lives changes no term', async () => {
  const cluster = await TestCluster.withGroup();
  for (const node of 'bc') {
    cluster.node(node).process!.host.peerDisconnected('a');
    await cluster.clock.advance(2000);
  }
  for (const { group } of cluster.copies()) {
    expect(group.status()).toMatchObject({ leader: 'a', term: 2, quiet: true });
  }
});

test('a member that never heard of its removal does not even wake the group', async () => {
  const cluster = await TestCluster.withGroup();
  cluster.partition('c', 'ab');
  const { group } = cluster.copy('a');
  await cluster.clock.run(group.changeMembership({ voters: ['a', 'b'], learners: [] }));
  await cluster.clock.advance(3000);
  cluster.heal();
  await cluster.clock.advance(3000);
  const sent = cluster.recordMessages();
  await cluster.clock.advance(10_000);
  expect(new Set(sent)).toEqual(new Set(['voteRequest', 'voteReply']));
  expect(group.status()).toMatchObject({ role: 'leader', term: 2, quiet: true });
});

test('a new incarnation neither inherits the log of the old one nor answers for it', async () => {
  const cluster = await TestCluster.withGroup('ab');
  await cluster.write(['x']);
  cluster.node('b').crash();
  cluster.node('b').create(1, 'b/2', EMPTY_POSITION);
  await cluster.clock.run(cluster.node('b').boot());
  await cluster.clock.advance(10_000);
  expect(cluster.copy('b').group.status()).toMatchObject({ term: 0, lastIndex: 0 });
  expect(cluster.leader()).toBeUndefined();
});

test('the preferred leader wins although the other founders start a little later', async () => {
  const cluster = await TestCluster.start();
  const position = foundingPosition(['a', 'b', 'c']);
  cluster.node('c').create(1, 'c', position);
  cluster.copy('c').group.campaign();
  await cluster.clock.advance(150);
  for (const node of 'ab') cluster.node(node).create(1, node, position);
  await cluster.until(() => cluster.copy('a').group.leader === 'c', 150);
});
