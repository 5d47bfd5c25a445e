import { expect, test, vi } from 'vitest';
import { sleep } from '../../raft/index.js';
import { SqlError } from '../../values/index.js';
import { LOWER_LAYERS, type LowerLayers, MAX_COMMAND_BYTES } from '../index.js';
import {
  createTable,
  insertOf,
  numbersDefinition,
  readNumbers,
  TestCluster,
  type TestNode,
} from '../testing/index.js';

const kindOf = (work: Promise<{ kind: string }>) =>
  work.then(
    ({ kind }) => kind,
    (error: unknown) => SqlError.from(error).kind,
  );

/** A cluster with a table of one shard, whose leader is elected. */
async function oneShard(size: number, seed = 1, settings = {}) {
  const world = await TestCluster.start(size, seed);
  const { cluster } = world.nodes[0]!;
  const definition = numbersDefinition(settings, { shardCount: 1 });
  const table = await world.run(createTable(cluster, 't', definition));
  const shard = table.partitions[0]!.shards[0]!;
  await world.advance(100);
  const holders = () => world.running.filter((node) => node.cluster.copies.get(shard));
  const leader = () =>
    holders().find((node) => node.cluster.copies.get(shard)!.group.status().role === 'leader')!;
  const write = (node: TestNode, number: number, epoch = 1) =>
    node.cluster.router.write(shard, epoch, insertOf(number));
  const follower = holders().find((node) => node !== leader())!;
  return { world, table, shard, holders, leader, follower, write };
}

test.each([
  ['crash', 3, 500],
  ['crash', 4, 500],
  ['freeze', 3, 3000],
  ['freeze', 4, 3000],
] as const)('writes survive a leader %s on %i nodes, once each', async (fault, size, limitMs) => {
  const { world, shard, holders, leader, write } = await oneShard(size, size);
  // On four nodes, the sender has no copy of its own.
  const outsider = world.nodes.find((node) => !holders().includes(node));
  let next = 0;
  for (let round = 0; round < 5; round++) {
    // The shard may be in the middle of being handed back to its preferred leader.
    await world.until(() => holders().includes(leader()));
    const victim = leader();
    const sender = outsider ?? world.nodes.find((node) => node !== victim)!;
    const writes = [];
    for (let count = 0; count < 8; count++) {
      writes.push(kindOf(write(sender, next++)));
      await world.advance(0.2);
    }
    victim[fault]();
    writes.push(kindOf(write(sender, next++)));
    expect(new Set(await world.run(Promise.all(writes), limitMs))).toEqual(new Set(['applied']));
    if (fault === 'crash') await world.run(victim.start());
    else victim.thaw();
    await world.advance(1500);
  }
  const all = Array.from({ length: next }, (_, number) => number);
  for (const { cluster } of holders())
    expect(await world.run(readNumbers(cluster, shard))).toEqual(all);
});

/** Three nodes, of which each takes its own time to open a copy. */
async function slowToOpen(delaysMs: number[]) {
  const world = new TestCluster();
  const starts = world.addFounders(3).map((node, at) => {
    const openShardStore: LowerLayers['openShardStore'] = async (options) => {
      const store = await LOWER_LAYERS.openShardStore(options);
      const open = store.open.bind(store);
      store.open = (copy) => sleep(node.clock, delaysMs[at]!).then(() => open(copy));
      return store;
    };
    return node.start({ layers: { ...LOWER_LAYERS, openShardStore } });
  });
  await world.run(Promise.all(starts));
  await world.settle();
  const { cluster } = world.nodes[0]!;
  const { shards } = (await world.run(createTable(cluster, 't'))).partitions[0]!;
  const calls = vi.spyOn(cluster.transport, 'call');
  const writes = shards.map((shard) => kindOf(cluster.router.write(shard, 1, insertOf(1))));
  return { world, calls, outcomes: Promise.all(writes).then((kinds) => new Set(kinds)) };
}

test('writes wait for new copies to open without polling the other nodes', async () => {
  const { world, calls, outcomes } = await slowToOpen([800, 800, 800]);
  expect(await world.run(outcomes, 1000)).toEqual(new Set(['applied']));
  const questions = calls.mock.calls.filter(([, service]) => service === 'cluster.leads');
  // One to each of three nodes, about each of six shards.
  expect(questions.length).toBeLessThanOrEqual(3 * 6);
});

test("writes reach the leader although the sender's own copy does not open", async () => {
  const { world, outcomes } = await slowToOpen([60_000, 0, 0]);
  expect(await world.run(outcomes, 5000)).toEqual(new Set(['applied']));
});

test('blocks of a sequence have no gap or overlap through master kills and a lossy network', async () => {
  const world = await TestCluster.start(3, 7);
  world.network.faults.copies = () => [0, 1, 1, 1, 1, 2][Math.floor(world.random() * 6)]!;
  const firsts: number[] = [];
  for (let round = 0; round < 6; round++) {
    const master = world.nodeWithId(world.nodes[0]!.cluster.metadata.master);
    const blocks = [];
    for (const { cluster } of world.nodes.filter((node) => node !== master)) {
      for (let count = 0; count < 4; count++) {
        blocks.push(cluster.metadata.reserve('s', 10));
        await world.advance(0.3);
      }
    }
    master.crash();
    firsts.push(...(await world.run(Promise.all(blocks))));
    await world.run(master.start());
    await world.settle();
  }
  expect(firsts.sort((a, b) => a - b)).toEqual(firsts.map((_, index) => 1 + 10 * index));
});

test('without a majority a write says whether it may have been written', async () => {
  const { world, shard, leader, write } = await oneShard(3);
  const isolated = leader();
  world.isolate(isolated);
  const early = kindOf(write(isolated, 1));
  await world.advance(3000);
  const late = kindOf(write(isolated, 2));
  await expect(world.run(isolated.cluster.router.readLocal(shard))).rejects.toMatchObject({
    kind: 'shardUnavailable',
  });
  expect(await world.run(Promise.all([early, late]), 25_000)).toEqual([
    'outcomeUnknown',
    'shardUnavailable',
  ]);
  world.network.heal();
  expect(await world.run(readNumbers(isolated.cluster, shard))).not.toContain(2);
});

test('an isolated master serves no stale catalog', async () => {
  const world = await TestCluster.start(3);
  const master = world.nodeWithId(world.nodes[0]!.cluster.metadata.master);
  master.freeze();
  await world.run(createTable(world.running[0]!.cluster, 't'));
  const read = master.cluster.metadata.read();
  master.thaw();
  expect((await world.run(read)).table('doc', 't')).toBeDefined();
});

test('a full disk refuses writes until there is room', async () => {
  const { world, shard, leader, write } = await oneShard(1);
  const node = leader();
  node.disk.capacityBytes = 0;
  // Larger than the room that the log keeps ready.
  const many = Array.from({ length: 100_000 }, () => Math.floor(world.random() * 2 ** 31));
  const stalled = kindOf(node.cluster.router.write(shard, 1, insertOf(...many)));
  await world.advance(100);
  expect(await world.run(kindOf(write(node, 2)), 30_000)).toBe('diskFull');
  expect(await stalled).toBe('outcomeUnknown');
  node.disk.capacityBytes = Infinity;
  expect(await world.run(kindOf(write(node, 3)))).toBe('applied');
});

test('a follower whose disk is full says so, and can still be stopped', async () => {
  const { world, table, shard, leader } = await oneShard(3);
  const full = world.nodes.find(
    ({ cluster }) => cluster.metadata.master !== cluster.node.id && cluster !== leader().cluster,
  )!;
  const { cluster } = leader();
  full.disk.capacityBytes = 0;
  const many = Array.from({ length: 100_000 }, () => Math.floor(world.random() * 2 ** 31));
  await world.run(cluster.router.write(shard, 1, insertOf(...many)));
  await world.run(cluster.metadata.submit({ kind: 'dropTable', tableId: table.id }));
  await expect(world.run(full.cluster.metadata.read())).rejects.toMatchObject({
    kind: 'diskFull',
    message: expect.stringContaining("This node's disk is full"),
  });
  await world.run(full.stop());
});

test('a write can be cancelled, and one that is too large is refused', async () => {
  const { world, shard, follower } = await oneShard(3);
  const { router } = follower.cluster;
  const huge = { ...insertOf(), batch: new Uint8Array(MAX_COMMAND_BYTES + 1) };
  expect(await kindOf(router.write(shard, 1, huge))).toBe('limitExceeded');
  world.isolate(follower);
  const controller = new AbortController();
  const write = router.write(shard, 1, insertOf(1), controller.signal);
  await world.advance(10);
  controller.abort(new SqlError('cancelled', 'killed'));
  await expect(write).rejects.toMatchObject({
    kind: 'cancelled',
    message: 'killed. A write had been sent, and may or may not take effect',
  });
});

test('a dropped shard is fenced only for writes that cannot have reached it', async () => {
  const { world, table, leader, follower, write } = await oneShard(3);
  world.network.block(leader().host, follower.host);
  const sent = kindOf(write(follower, 1));
  await world.advance(10);
  await world.run(leader().cluster.metadata.submit({ kind: 'dropTable', tableId: table.id }));
  await world.advance(3000);
  world.network.heal();
  expect(await world.run(sent)).toBe('outcomeUnknown');
  expect(await world.run(kindOf(write(follower, 2)))).toBe('fenced');
});

test('a fence refuses a write from a node that has not heard of it', async () => {
  const { world, table, shard, leader, follower, write } = await oneShard(3);
  const { id: tableId, definition } = table;
  const command = {
    kind: 'replaceDefinition',
    tableId,
    version: 1,
    definition,
    fence: true,
  } as const;
  world.network.block(follower.host, leader().host);
  const planned = kindOf(write(follower, 1));
  const state = await world.run(leader().cluster.metadata.submit(command));
  expect([state.tables.get(tableId)!.epoch, state.fences]).toEqual([2, []]);
  world.network.heal();
  expect(await world.run(planned)).toBe('fenced');
  expect(await world.run(kindOf(write(follower, 2, 2)))).toBe('applied');
  expect(await world.run(readNumbers(follower.cluster, shard))).toEqual([2]);
});

test.each([[[]], [[2]]])('an interrupted TRUNCATE is finished, and spares %j', async (later) => {
  const { world, table, shard, leader, follower, write } = await oneShard(3);
  await world.run(write(follower, 1));
  const { metadata } = leader().cluster;
  void follower.cluster.metadata.submit({ kind: 'truncateTable', tableId: table.id, idents: [] });
  await world.until(() => metadata.current.fences.length > 0);
  follower.crash();
  for (const number of later) await world.run(write(leader(), number, 2));
  await world.until(() => metadata.current.fences.length === 0);
  expect(await world.run(readNumbers(leader().cluster, shard))).toEqual(later);
});

test('a partition can be dropped although its shards are lost', async () => {
  const world = await TestCluster.start(3);
  const { cluster } = world.nodes[0]!;
  const definition = numbersDefinition({ number_of_replicas: '0' }, { partitionColumns: [8] });
  const { id: tableId } = await world.run(createTable(cluster, 't', definition));
  const partitions = [{ ident: 'p', values: new Uint8Array() }];
  await world.run(cluster.metadata.submit({ kind: 'createPartitions', tableId, partitions }));
  world.nodes[2]!.crash();
  const truncate = cluster.metadata.submit({ kind: 'truncateTable', tableId, idents: [] });
  await expect(world.run(truncate)).rejects.toThrow('The change is recorded');
  const drop = cluster.metadata.submit({ kind: 'dropPartitions', tableId, idents: ['p'] });
  expect((await world.run(drop)).placements.size).toBe(0);
  await world.until(
    () => cluster.metadata.current.fences.length + cluster.copies.all().length === 0,
  );
});

test('reads are located at the leader, then at any living copy', async () => {
  const { world, shard, holders, leader } = await oneShard(4);
  const { router } = world.nodes.find((node) => !holders().includes(node))!.cluster;
  const avoid = new Set<string>();
  expect(router.locate(shard)).toBe(leader().cluster.node.id);
  leader().crash();
  await world.advance(10);
  for (let node; (node = router.locate(shard, avoid));) avoid.add(node);
  expect(avoid).toEqual(new Set(holders().map(({ cluster }) => cluster.node.id)));
  await expect(router.readLocal(shard)).rejects.toThrow('no copy is here');
});

test('write.wait_for_active_shards waits for a node to return', async () => {
  const { world, shard, leader, follower } = await oneShard(3, 1, {
    'write.wait_for_active_shards': 'all',
  });
  const { router } = leader().cluster;
  follower.crash();
  await world.advance(10);
  await expect(world.run(router.waitForActiveShards([shard]), 30_000)).rejects.toThrow(
    '2 of its copies are active, and write.wait_for_active_shards asks for 3',
  );
  await world.run(Promise.all([router.waitForActiveShards([shard]), follower.start()]));
});
