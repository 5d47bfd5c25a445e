import { expect, test } from 'vitest';
import { nodeOfMember } from '../../raft/index.js';
import {
  createTable,
  insertOf,
  numbersDefinition,
  readNumbers,
  TestCluster,
  type TestNode,
} from '../testing/index.js';

/** A cluster with a table of three shards, each of which holds its own ID. */
async function filled(size: number, settings = {}, seed = 1) {
  const world = await TestCluster.start(size, seed);
  const { cluster } = world.nodes[0]!;
  const definition = numbersDefinition(settings, { shardCount: 3 });
  const table = await world.run(createTable(cluster, 't', definition));
  const { shards } = table.partitions[0]!;
  await world.run(Promise.all(shards.map((id) => cluster.router.write(id, 1, insertOf(id)))));
  const holders = (id: number) => world.running.filter((node) => node.cluster.copies.get(id));
  const expectCopies = async (count: number) => {
    await world.until(() => shards.every((id) => holders(id).length === count));
    await world.settle();
    for (const id of shards) {
      for (const holder of holders(id)) {
        expect(await world.run(readNumbers(holder.cluster, id))).toEqual([id]);
        expect(holder.cluster.copies.get(id)!.group.status().membership.voters).toHaveLength(count);
      }
    }
  };
  const setReplicas = async (replicas: string) => {
    const { metadata } = world.running[0]!.cluster;
    const { id: tableId, version } = (await world.run(metadata.read())).tables.get(table.id)!;
    const changed = { ...definition, settings: new Map([['number_of_replicas', replicas]]) };
    const command = { tableId, version, definition: changed, fence: false };
    await world.run(metadata.submit({ kind: 'replaceDefinition', ...command }));
  };
  return { world, table, shards, expectCopies, setReplicas };
}

const ledBy = ({ cluster }: TestNode) =>
  cluster.copies.all().filter(({ group }) => group.leader === group.member).length;

test('a cluster that grows gets its replicas, and spreads its leaders', async () => {
  const { world, expectCopies } = await filled(1);
  await world.join();
  await world.join();
  await expectCopies(3);
  await world.until(() => world.nodes.every((node) => ledBy(node) === 1));
  expect(world.warnings).toEqual([]);
});

test('a changed number of replicas removes and adds copies, as new members', async () => {
  const { world, expectCopies, setReplicas } = await filled(3);
  await setReplicas('0');
  await expectCopies(1);
  await setReplicas('2');
  await expectCopies(3);
  const { members } = world.nodes[0]!.cluster.metadata.current.placements.get(1)!;
  expect(members.map((member) => member.split('/')[1]).sort()).toEqual(['0', '2', '2']);
  expect(world.warnings).toEqual([]);
});

test.each([1, 2, 3, 4, 5, 6, 7, 8])(
  'the last copy that crashes as its peers are removed needs none of them (seed %i)',
  async (seed) => {
    const { world, shards, expectCopies, setReplicas } = await filled(3, {}, seed);
    const settledOn = ({ cluster }: TestNode) =>
      shards.map((id) => cluster.metadata.current.placements.get(id)!).filter((p) => !p.moving);
    const isLastCopy = (keeper: TestNode) =>
      world.nodes
        .flatMap(settledOn)
        .some(({ members }) => members.map(nodeOfMember).join() === keeper.cluster.node.id);
    await setReplicas('0');
    await world.until(() => world.nodes.some(isLastCopy));
    const keeper = world.nodes.find(isLastCopy)!;
    keeper.crash();
    await world.advance(3000);
    await world.run(keeper.start());
    await expectCopies(1);
  },
);

test("a lost node's copies are made again after the delay, and go when it returns", async () => {
  const { world, expectCopies } = await filled(4, {
    'unassigned.node_left.delayed_timeout': '10s',
  });
  const lost = world.nodes[0]!;
  const { id } = lost.cluster.node;
  const { metadata } = world.nodes[1]!.cluster;
  const isPlaced = () =>
    [...metadata.current.placements.values()].some((p) => p.members.map(nodeOfMember).includes(id));
  lost.crash();
  await world.advance(9000);
  expect(isPlaced()).toBe(true);
  await expectCopies(3);
  expect(isPlaced()).toBe(false);
  await world.run(lost.start());
  await world.advance(3000);
  expect([...(await world.run(lost.commitStore.readCommitPoints())).keys()]).toEqual([0]);
  expect(await world.run(lost.disk.list('/data/shards'))).toEqual([]);
});

test('a restarted node gets its leadership back', async () => {
  const { world } = await filled(3);
  const node = world.nodes[1]!;
  node.crash();
  await world.advance(2000);
  await world.run(node.start());
  await world.until(() => world.nodes.every((each) => ledBy(each) === 1), 10_000);
});

test('a restart with metadata older than its shards keeps them all', async () => {
  const { world, shards, expectCopies } = await filled(3);
  const [node] = world.nodes;
  await world.run(Promise.all(node!.cluster.copies.all().map((copy) => copy.flush())));
  for (const each of world.nodes) each.crash();
  await world.run(node!.start());
  expect(node!.cluster.metadata.current.tables.size).toBe(0);
  await world.advance(5000);
  const saved = await world.run(node!.commitStore.readCommitPoints());
  expect([...saved.keys()].sort()).toEqual([0, ...shards]);
  await world.run(Promise.all(world.nodes.slice(1).map((each) => each.start())));
  await expectCopies(3);
});

test('a node that missed a drop and a creation catches up with both', async () => {
  const { world, table } = await filled(3);
  const [{ cluster }, absent] = world.nodes as [TestNode, TestNode];
  absent.crash();
  await world.run(cluster.metadata.submit({ kind: 'dropTable', tableId: table.id }));
  const { shards } = (await world.run(createTable(cluster, 'later'))).partitions[0]!;
  await world.run(cluster.router.write(shards[0]!, 1, insertOf(5)));
  await world.run(absent.start());
  expect(await world.run(readNumbers(absent.cluster, shards[0]!))).toEqual([5]);
  await world.advance(100);
  expect(
    absent.cluster.copies
      .all()
      .map(({ id }) => id)
      .sort(),
  ).toEqual(shards);
});

/** More seeds: CLUSTER_SEEDS=200 npx vitest run cluster/scenarios/moves */
const SEEDS = Array.from({ length: Number(process.env.CLUSTER_SEEDS ?? 3) }, (_, seed) => seed + 1);

test.each(SEEDS)('moves amid crashes and partitions lose no write (seed %i)', async (seed) => {
  const { world, shards, setReplicas } = await filled(5, {}, seed);
  const pick = <Item>(items: readonly Item[]) => items[Math.floor(world.random() * items.length)]!;
  const acknowledged = new Map(shards.map((id) => [id, [id]]));
  const [writer, ...others] = world.nodes as [TestNode, ...TestNode[]];
  const writes: Promise<unknown>[] = [];
  const writeFor = async (durationMs: number) => {
    for (let count = 0; count < 10; count++) {
      const [id, number] = [pick(shards), 100 + writes.length];
      const write = writer.cluster.router.write(id, 1, insertOf(number));
      writes.push(write.then(() => acknowledged.get(id)!.push(number)));
      await world.advance(durationMs / 10);
    }
  };
  for (let round = 0; round < 8; round++) {
    await setReplicas(pick(['0', '1', '4']));
    await writeFor(world.random() * 1200);
    const victim = pick(others);
    const fault = pick(['crash', 'freeze', 'isolate'] as const);
    if (fault === 'isolate') world.isolate(victim);
    else victim[fault]();
    await writeFor(world.random() * 3000);
    victim.thaw();
    world.network.heal();
    if (fault === 'crash') await world.run(victim.start());
  }
  await setReplicas('4');
  await world.run(Promise.all(writes));
  await world.until(() => world.nodes.every(({ cluster }) => cluster.copies.all().length === 3));
  await world.advance(1000);
  await world.settle();
  for (const [id, numbers] of acknowledged) {
    for (const { cluster } of world.nodes) {
      expect(await world.run(readNumbers(cluster, id))).toEqual(numbers.sort((a, b) => a - b));
    }
  }
});

test('a year of daily partitions is created by one command, and takes writes at once', async () => {
  const world = await TestCluster.start(3);
  const { cluster } = world.nodes[1]!;
  const definition = numbersDefinition({}, { partitionColumns: [8], shardCount: 1 });
  const { id: tableId } = await world.run(createTable(cluster, 't', definition));
  const partitions = Array.from({ length: 365 }, (_, day) => ({
    ident: `${day}`,
    values: new Uint8Array(),
  }));
  const state = await world.run(
    cluster.metadata.submit({ kind: 'createPartitions', tableId, partitions }),
  );
  const writes = [...state.placements.keys()].map((id) =>
    cluster.router.write(id, 1, insertOf(id)),
  );
  await world.run(Promise.all(writes), 200);
  expect(world.nodes.map(ledBy)).toEqual([122, 122, 121]);
});
