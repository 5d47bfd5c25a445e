import { describe, expect, test } from 'vitest';
import { TestCluster } from '../testing/test-cluster.js';
import { EMPTY_POSITION, foundingPosition } from './group.js';

const bytes = (text: string) => Buffer.from(text);
const failure = (name: string) => ({ failure: name });

describe('proposals', () => {
  test('of many groups share one sync and one packet per peer, and wait for no tick', async () => {
    const cluster = await TestCluster.start();
    const ids = Array.from({ length: 40 }, (_, index) => index + 1);
    for (const id of ids) cluster.found(id, 'abc');
    await cluster.untilQuiet(ids);
    const { disk } = cluster.node('a');
    const operations = disk.operationCount;
    const appends: number[] = [];
    cluster.intercept = (_from, _to, { envelopes }) => {
      if (envelopes[0]?.message.kind === 'append') appends.push(envelopes.length);
      return false;
    };
    const groups = ids.map((id) => cluster.copy('a', id).group);
    const writes = groups.flatMap((group) => [
      group.propose(bytes('x')),
      group.propose(bytes('y')),
    ]);
    expect(await cluster.clock.run(Promise.all(writes), 10)).toEqual(ids.flatMap(() => [1, 2]));
    expect(appends).toEqual([40, 40]);
    expect(disk.operationCount - operations).toBeLessThan(5);
  });

  test('at a follower name the leader', async () => {
    const cluster = await TestCluster.withGroup();
    await expect(cluster.copy('b').group.propose(bytes('x'))).rejects.toMatchObject({
      failure: 'notLeader',
      leader: 'a',
    });
  });

  test('wait for a busy state machine, and are refused once too many do', async () => {
    const cluster = await TestCluster.withGroup('a');
    const { group, machine } = cluster.copy('a');
    machine.busy = true;
    const writes = Array.from({ length: 16_384 }, () => group.propose(bytes('x')));
    await cluster.clock.advance(500);
    await expect(group.propose(bytes('y'))).rejects.toMatchObject(failure('busy'));
    machine.busy = false;
    group.stateMachineChanged();
    expect((await cluster.clock.run(Promise.all(writes), 0)).at(-1)).toBe(16_384);
  });

  test("do not hang when the followers answer but their disks don't", async () => {
    const cluster = await TestCluster.withGroup();
    for (const node of 'bc') cluster.node(node).syncMs = 1e9;
    await expect(cluster.write(['x'])).rejects.toMatchObject(failure('outcomeUnknown'));
    expect(cluster.clock.monotonicMs()).toBeLessThan(15_000);
    await expect(cluster.write(['y'])).rejects.toMatchObject(failure('busy'));
  });

  test('fail when the member is removed or the host closes', async () => {
    const cluster = await TestCluster.withGroup();
    const { group } = cluster.copy('a');
    const follower = cluster.copy('b').group;
    const requests = Promise.allSettled([group.propose(bytes('x')), follower.readIndex()]);
    await cluster.clock.run(
      Promise.all([cluster.node('a').remove(1), cluster.node('b').process!.host.close()]),
    );
    expect(await requests).toMatchObject([
      { reason: failure('outcomeUnknown') },
      { reason: failure('notLeader') },
    ]);
    await expect(group.propose(bytes('y'))).rejects.toMatchObject(failure('notLeader'));
    expect(group.status()).toMatchObject({ role: 'follower', leader: undefined });
    cluster.node('a').crash();
    await cluster.clock.run(cluster.node('a').boot());
    expect(cluster.node('a').process!.host.storedGroups()).toEqual([]);
  });
});

describe('reads', () => {
  test('share a round, and make a follower or learner catch up first', async () => {
    const cluster = await TestCluster.withGroup('ab');
    cluster.node('c').create(1, 'c', EMPTY_POSITION);
    const { group } = cluster.copy('a');
    await cluster.clock.run(group.changeMembership({ voters: ['a', 'b'], learners: ['c'] }));
    await cluster.untilQuiet();
    const learner = cluster.copy('c');
    cluster.cut('a', 'c');
    await cluster.write(['x']);
    cluster.heal();
    const sent = cluster.recordMessages();
    await cluster.clock.run(Promise.all([1, 2, 3].map(() => learner.group.readIndex())));
    expect(learner.machine.items).toEqual(['x']);
    expect(sent.filter((kind) => kind === 'readRequest')).toHaveLength(1);
  });

  test('are asked for again when the request is lost', async () => {
    const cluster = await TestCluster.withGroup();
    cluster.cut('b', 'a');
    const read = cluster.copy('b').group.readIndex();
    await cluster.clock.advance(50);
    cluster.heal();
    await expect(cluster.clock.run(read, 300)).resolves.toBeUndefined();
  });

  test('are not confirmed by an answer from before a restart', async () => {
    const cluster = await TestCluster.withGroup();
    const ids: number[] = [];
    cluster.intercept = (_from, _to, { envelopes }) => {
      for (const { message } of envelopes) if (message.kind === 'readRequest') ids.push(message.id);
      return false;
    };
    await cluster.clock.run(cluster.copy('b').group.readIndex());
    cluster.node('b').crash();
    await cluster.clock.run(cluster.node('b').boot());
    await cluster.untilQuiet();
    await cluster.clock.run(cluster.copy('b').group.readIndex());
    expect(Math.abs(ids[1]! - ids[0]!)).toBeGreaterThan(2 ** 32);
  });
});

test('a sole voter leads from its start, and reads without the clock', async () => {
  const cluster = await TestCluster.start({ nodes: 'a' });
  cluster.node('a').create(1, 'a', foundingPosition(['a']));
  expect(await cluster.write(['x'])).toEqual([1]);
  await cluster.copy('a').group.readIndex();
  cluster.node('a').crash();
  await cluster.clock.run(cluster.node('a').boot());
  await cluster.clock.run(cluster.copy('a').group.readIndex(), 10);
  expect(cluster.copy('a').machine.items).toEqual(['x']);
});

describe('changes', () => {
  test('can replace every voter, and the old ones may go as soon as that resolves', async () => {
    const cluster = await TestCluster.withGroup('ab', { nodes: 'abcd' });
    await cluster.write(['x']);
    for (const node of 'cd') cluster.node(node).create(1, node, EMPTY_POSITION);
    const { group } = cluster.copy('a');
    const change = group.changeMembership({ voters: ['c', 'd'], learners: [] });
    const second = group.changeMembership({ voters: ['a'], learners: [] });
    await expect(second).rejects.toMatchObject(failure('busy'));
    await cluster.clock.run(change);
    for (const node of 'ab') cluster.kill(node);
    await cluster.until(() => cluster.leader());
    expect(await cluster.write(['y'])).toEqual([2]);
  });

  test('need a voter, and name nobody twice', async () => {
    const { group } = (await TestCluster.withGroup()).copy('a');
    await expect(group.changeMembership({ voters: [], learners: ['a'] })).rejects.toThrow('voter');
    await expect(group.changeMembership({ voters: ['a'], learners: ['a'] })).rejects.toThrow(
      'twice',
    );
  });

  test('of leader tell the listeners, and fail if the target is gone', async () => {
    const cluster = await TestCluster.withGroup();
    const { group } = cluster.copy('c');
    const roles: string[] = [];
    group.onChange(() => roles.push(group.status().role));
    await cluster.clock.run(cluster.copy('a').group.transferLeadership('c'), 20);
    await cluster.untilQuiet();
    expect(roles).toEqual(['candidate', 'leader']);
    cluster.kill('b');
    const transfer = cluster.clock.run(group.transferLeadership('b'), 1100);
    await expect(transfer).rejects.toMatchObject(failure('busy'));
    expect(await cluster.write(['x'])).toEqual([1]);
  });
});

describe('a full disk', () => {
  async function fillLeadersDisk(voters: string) {
    const cluster = await TestCluster.withGroup(voters);
    const { disk, process } = cluster.node('a');
    disk.capacityBytes = disk.usedBytes;
    const stalled = cluster.copy('a').group.propose(Buffer.alloc(4 * 2 ** 20, 'x'));
    await cluster.until(() => process!.log.full);
    await expect(cluster.write(['y'])).rejects.toMatchObject(failure('diskFull'));
    return { cluster, disk, stalled };
  }

  test('refuses writes, serves reads, and recovers when there is room', async () => {
    const { cluster, disk, stalled } = await fillLeadersDisk('a');
    await cluster.copy('a').group.readIndex();
    disk.capacityBytes = Infinity;
    expect(await cluster.clock.run(stalled)).toBe(1);
    expect(await cluster.write(['z'])).toEqual([2]);
  });

  test('does not keep a removal waiting once the host closes', async () => {
    const { cluster, stalled } = await fillLeadersDisk('a');
    const { host } = cluster.node('a').process!;
    const refused = expect(stalled).rejects.toMatchObject(failure('outcomeUnknown'));
    await cluster.clock.run(Promise.all([host.remove(1), host.close(), refused]));
    expect(host.storedGroups()).toEqual([]);
  });

  test('makes the leader hand over', async () => {
    const { cluster, disk, stalled } = await fillLeadersDisk('abc');
    await cluster.until(() => cluster.leader() && cluster.leader() !== cluster.copy('a'), 1100);
    expect(await cluster.write(['z'])).toEqual([2]);
    disk.capacityBytes = Infinity;
    expect(await cluster.clock.run(stalled)).toBe(1);
  });
});

test('a throw from a state machine stops the host, and is reported once', async () => {
  const cluster = await TestCluster.withGroup('a');
  const error = new Error('A bug');
  cluster.copy('a').machine.apply = () => {
    throw error;
  };
  await expect(cluster.write(['x', 'y'])).rejects.toMatchObject(failure('outcomeUnknown'));
  await cluster.clock.advance(1000);
  expect(cluster.failures).toEqual([error]);
});

test('slow entries are applied a few milliseconds at a time, group after group', async () => {
  const cluster = await TestCluster.withGroup('a');
  cluster.found(2, 'a');
  await cluster.clock.advance(2000);
  const events: unknown[] = [];
  const { clock } = cluster;
  const now = clock.monotonicMs.bind(clock);
  clock.monotonicMs = () => now() + 3 * events.length;
  const writes = [1, 2].flatMap((id) => {
    const { group, machine } = cluster.copy('a', id);
    machine.apply = () => events.push(id);
    return ['w', 'x', 'y', 'z'].map((item) => group.propose(bytes(item)));
  });
  await clock.run(Promise.all(writes));
  expect(events).toEqual([1, 1, 2, 2, 1, 1, 2, 2]);
});

test('a malformed packet is dropped', async () => {
  const cluster = await TestCluster.withGroup();
  cluster.node('a').process!.host.receive('b', Uint8Array.of(26, 200, 1, 7));
  expect([await cluster.write(['x']), cluster.failures]).toEqual([[1], []]);
});
