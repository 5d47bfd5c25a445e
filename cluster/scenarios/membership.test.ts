import { expect, test } from 'vitest';
import {
  createTable,
  insertOf,
  readNumbers,
  TestCluster,
  type TestNode,
} from '../testing/index.js';

const SEEDS = [1, 2, 3, 4, 5, 6];

const clusterIds = (world: TestCluster) =>
  new Set(world.running.map(({ cluster }) => cluster.metadata.clusterId));
const ids = (nodes: TestNode[]) => nodes.map(({ cluster }) => cluster.node.id).sort();
const membership = (node: TestNode) => node.cluster.metadata.status()!.membership;
const startAll = (world: TestCluster) => world.run(Promise.all(world.nodes.map((n) => n.start())));

test.each([1, 3])(
  '%i nodes take a write to a new table without an election timeout',
  async (size) => {
    const world = await TestCluster.start(size);
    const { cluster } = world.nodes.at(-1)!;
    expect(world.clock.monotonicMs()).toBeLessThan(size === 1 ? 20 : 100);
    const table = await world.run(createTable(cluster, 't'), 20);
    const writes = table.partitions[0]!.shards.map((id) =>
      cluster.router.write(id, 1, insertOf(1)),
    );
    for (const { kind } of await world.run(Promise.all(writes), 50)) expect(kind).toBe('applied');
    expect(world.warnings).toEqual([]);
  },
);

test.each(SEEDS)('founders that crash and are wiped make one cluster (seed %i)', async (seed) => {
  const world = new TestCluster(seed);
  const founders = world.addFounders(3);
  world.network.faults.delayMs = () => world.random() * 8;
  await startAll(world);
  // The first founder is the one that decides, so it is the one whose loss matters.
  for (const node of [founders[0]!, founders[seed % 3]!]) {
    await world.advance(world.random() * 100);
    node.crash();
    if (node === founders[0] && seed % 2 === 0) node.wipe();
    await world.run(node.start());
  }
  await world.settle();
  expect(clusterIds(world).size).toBe(1);
  await world.run(createTable(founders[0]!.cluster, 't'));
});

test('a cluster is not founded until every founder is there', async () => {
  const world = new TestCluster();
  const [first, second, third] = world.addFounders(3);
  await world.run(Promise.all([first!.start(), second!.start()]));
  await expect(world.run(first!.cluster.metadata.read(), 30_000)).rejects.toMatchObject({
    kind: 'noMaster',
  });
  expect(world.warnings[0]).toContain('waits for "n3"');
  expect(first!.cluster.livingNodes()).toEqual([first!.cluster.node]);
  await world.run(third!.start());
  await world.settle();
});

test('founders may be listed by address, and need only one seed', async () => {
  const world = new TestCluster();
  const founders = world.addFounders(3);
  for (const { settings } of founders) {
    settings['discovery.seed_hosts'] = founders[2]!.host;
    settings['cluster.initial_master_nodes'] = '127.0.0.1:4300,127.0.0.2,n3';
  }
  await startAll(world);
  await world.settle();
  expect(membership(founders[0]!).voters).toHaveLength(3);
});

test('a wiped founder founds nothing while the others are down, and then replaces itself', async () => {
  const world = await TestCluster.start(3);
  const [wiped, ...others] = world.nodes as [TestNode, TestNode, TestNode];
  const { node: before, metadata, router } = wiped.cluster;
  const { clusterId } = metadata;
  const [shard] = (await world.run(createTable(wiped.cluster, 't'))).partitions[0]!.shards;
  await world.run(router.write(shard!, 1, insertOf(7)));
  for (const node of world.nodes) node.crash();
  wiped.wipe();
  await world.run(wiped.start());
  await world.advance(10_000);
  expect(wiped.cluster.metadata.clusterId).toBeUndefined();

  // With one old voter it makes no majority, since it is not the voter that it was.
  await world.run(others[0].start());
  await world.advance(10_000);
  expect(world.running.map(({ cluster }) => cluster.metadata.master)).toEqual([
    undefined,
    undefined,
  ]);

  await world.run(others[1].start());
  await world.until(() => wiped.cluster.copies.all().length === 6);
  await world.settle();
  expect([...clusterIds(world)]).toEqual([clusterId]);
  expect(wiped.cluster.node.id).not.toBe(before.id);
  expect(membership(wiped).voters.toSorted()).toEqual(ids(world.nodes));
  others[0].crash();
  expect(await world.run(readNumbers(wiped.cluster, shard!))).toEqual([7]);
});

test('nodes join through any seed, and five of them vote', async () => {
  const world = await TestCluster.start(1);
  while (world.nodes.length < 7) await world.join(world.nodes.at(-1));
  await world.settle();
  const last = world.nodes.at(-1)!;
  await world.until(() => membership(last).learners.length === 2);
  expect(membership(last).voters).toHaveLength(5);
  const lost = world.nodeWithId(membership(last).voters.find((id) => id !== last.cluster.node.id));
  const { id } = lost.cluster.node;
  lost.crash();
  await world.until(() => membership(last).learners.includes(id));
  expect(membership(last).voters).toHaveLength(5);
  expect(world.warnings.filter((warning) => !warning.includes('Lost a node'))).toEqual([]);
});

test('all nodes may return at other addresses', async () => {
  const world = await TestCluster.start(3);
  await world.run(createTable(world.nodes[0]!.cluster, 't'));
  for (const node of world.nodes) node.crash();
  for (const { settings } of world.nodes) {
    settings['network.host'] = world.newHost();
    settings['discovery.seed_hosts'] = world.nodes[0]!.host;
  }
  await startAll(world);
  await world.settle();
  const state = await world.run(world.nodes[2]!.cluster.metadata.read());
  expect([...state.nodes.values()].map(({ address }) => address)).toEqual(
    world.nodes.map(({ host }) => `${host}:4300`),
  );
  expect(state.table('doc', 't')).toBeDefined();
});

test('a node of another cluster, and a namesake of a running node, stay out', async () => {
  const world = await TestCluster.start(3);
  const seeds = { 'discovery.seed_hosts': world.nodes[0]!.host };
  const stranger = world.addNode();
  await world.run(stranger.start().then(({ metadata }) => metadata.read()));
  await world.run(stranger.stop());
  Object.assign(stranger.settings, seeds);
  await world.run(stranger.start());
  await world.run(world.addNode({ ...seeds, 'node.name': 'n2' }).start());
  await world.advance(5000);
  const { nodes } = await world.run(world.nodes[0]!.cluster.metadata.read());
  expect([...nodes.keys()].sort()).toEqual(ids(world.nodes.slice(0, 3)));
  expect(world.warnings.join()).toMatch(/n4: .*different clusters/);
  expect(world.warnings.join()).toContain('Give this one another node.name');
});

test('a node that has lost its log alone does not start', async () => {
  const world = await TestCluster.start(3);
  const node = world.nodes[1]!;
  await world.run(createTable(node.cluster, 't'));
  await world.run(node.stop());
  await world.run(node.disk.remove('/data/log'));
  await expect(world.run(node.start())).rejects.toThrow('has lost its log');
});

test('a node that stops hands over what it leads', async () => {
  const world = await TestCluster.start(3);
  const master = world.nodeWithId(world.nodes[0]!.cluster.metadata.master);
  await world.run(createTable(master.cluster, 't'));
  await world.advance(100);
  const { id } = master.cluster.node;
  await world.run(master.stop(), 100);
  for (const { cluster } of world.running) {
    const leaders = [cluster.metadata.master, ...cluster.copies.all().map((c) => c.group.leader)];
    expect(leaders.filter((leader) => leader?.startsWith(id) ?? true)).toEqual([]);
  }
});
