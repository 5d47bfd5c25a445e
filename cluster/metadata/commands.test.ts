import { expect, test } from 'vitest';
import { NO_BYTES } from '../../values/index.js';
import { applyAll, nodeRecord, stateWithNodes } from '../testing/states.js';
import { numbersDefinition } from '../testing/tables.js';
import { partitionOf } from './cluster-state.js';
import type { MetadataCommand } from './generated/commands.js';

const create = (name: string, definition = numbersDefinition()) =>
  ({ kind: 'createTable', schema: 'doc', name, definition }) as const;
const partitions = (...idents: string[]): MetadataCommand => ({
  ...{ kind: 'createPartitions', tableId: 2 },
  partitions: idents.map((ident) => ({ ident, values: NO_BYTES })),
});
const view = (name: string, replace = false, query = 'SELECT 1'): MetadataCommand => ({
  ...{ kind: 'createView', replace },
  view: { schema: 'doc', name, query, searchPath: [], owner: '' },
});
const replace = (version: number, definition = numbersDefinition()) =>
  ({ kind: 'replaceDefinition', tableId: 1, version, definition, fence: false }) as const;
const alter = {
  kind: 'alterPartitions',
  tableId: 2,
  set: new Map(),
  reset: [],
  fence: false,
} as const;

const base = applyAll(
  stateWithNodes('a', 'b', 'c'),
  create('plain'),
  create('parted', numbersDefinition({}, { partitionColumns: [8], shardCount: 2 })),
  partitions('x', 'y'),
  view('seen'),
);

test('a table gets its default shards, their placement and its hash space', () => {
  const [partition] = base.table('doc', 'plain')!.partitions;
  expect(partition).toMatchObject({
    ident: '',
    shards: [1, 2, 3, 4, 5, 6],
    routingShardCount: 768,
  });
  expect(base.placements.get(2)).toMatchObject({ number: 1, members: ['b/0', 'a/0', 'c/0'] });
  expect(base.ownerOf(9)).toMatchObject({ table: { name: 'parted' }, partition: { ident: 'y' } });
});

test.each<[string, MetadataCommand]>([
  ['relationExists', create('plain')],
  ['relationExists', create('seen')],
  ['relationExists', view('seen')],
  ['relationExists', view('plain', true)],
  ['relationExists', { kind: 'renameTable', tableId: 1, schema: 'doc', name: 'seen' }],
  ['unknownRelation', { kind: 'dropTable', tableId: 9 }],
  ['unknownRelation', { kind: 'dropView', schema: 'doc', name: 'plain' }],
  ['unknownPartition', { ...alter, idents: ['z'] }],
  ['versionConflict', replace(2)],
  ['unsupported', replace(1, numbersDefinition({}, { shardCount: 12 }))],
  ['invalidArgument', { kind: 'dropPartitions', tableId: 1, idents: [''] }],
  ['invalidSetting', create('t', numbersDefinition({ codec: 'zip' }))],
  ['invalidSetting', create('t', numbersDefinition({ number_of_routing_shards: '7' }))],
  ['limitExceeded', create('t', numbersDefinition({}, { shardCount: 2 ** 31 }))],
  ['limitExceeded', partitions(...Array.from({ length: 15_000 }, (_, index) => `${index}`))],
  ['outOfRange', { kind: 'reserveSequence', name: 's', count: 2 ** 53 }],
])('refusal %#: %s', (kind, command) => {
  expect(() => applyAll(base, command)).toThrow(expect.objectContaining({ kind }));
});

test('names with dots in them do not collide', () => {
  const state = applyAll(
    base,
    { ...create('b.c'), schema: 'a' },
    { ...create('c'), schema: 'a.b' },
  );
  expect([state.table('a', 'b.c')!.id, state.table('a.b', 'c')!.id]).toEqual([3, 4]);
});

test('the version follows the catalog alone', () => {
  const versionAfter = (command: MetadataCommand) => applyAll(base, command).version - base.version;
  const catalog = [replace(1), partitions('z'), view('seen', true, 'SELECT 2')];
  for (const command of catalog) expect(versionAfter(command)).toBeGreaterThan(0);
  expect(versionAfter(partitions('x'))).toBe(0);
  expect(versionAfter({ kind: 'reserveSequence', name: 's', count: 5 })).toBe(0);
});

test('IDs are never reused', () => {
  const state = applyAll(base, { kind: 'dropTable', tableId: 2 }, create('parted'));
  expect(state.table('doc', 'parted')!.id).toBe(3);
  expect([...state.placements.keys()].slice(5, 7)).toEqual([6, 11]);
});

test('a swap exchanges names, and may drop what gets the name of the source', () => {
  const swap = { kind: 'swapTables', sourceId: 1, targetId: 2 } as const;
  const ids = (dropSource: boolean) => {
    const state = applyAll(base, { ...swap, dropSource });
    return ['plain', 'parted'].map((name) => state.table('doc', name)?.id);
  };
  expect(ids(false)).toEqual([2, 1]);
  expect(ids(true)).toEqual([undefined, 1]);
});

test("a dropped partition's shards stay until its fence is finished, and a namesake is new", () => {
  const dropped = applyAll(base, { kind: 'dropPartitions', tableId: 2, idents: ['x', 'none'] });
  const again = applyAll(dropped, partitions('x', 'x'));
  expect(again.fences).toEqual([{ tableId: 2, epoch: 2, effect: 'retire', shards: [7, 8] }]);
  expect(partitionOf(again.tables.get(2)!, 'x')!.shards).toEqual([11, 12]);
  expect([again.placements.has(7), again.ownerOf(7)]).toEqual([true, undefined]);
  const finished = applyAll(again, { kind: 'finishFence', tableId: 2, epoch: 2 });
  expect([finished.placements.has(7), finished.fences]).toEqual([false, []]);
});

test("a partition's fence leaves the other partitions writable", () => {
  const set = new Map([['blocks.write', 'true']]);
  const state = applyAll(base, { ...alter, idents: ['y'], set, closed: true, fence: true });
  expect(state.tables.get(2)!.partitions).toMatchObject([
    { closed: false, settings: new Map() },
    { closed: true, settings: set },
  ]);
  expect([7, 9].map((shard) => state.placements.get(shard)!.minEpoch)).toEqual([1, 2]);
});

test('a node replaces its namesake, and an older boot changes nothing', () => {
  const join = (node: ReturnType<typeof nodeRecord>) => ({ kind: 'joinNode', node }) as const;
  const moved = { ...nodeRecord('a'), address: 'new:1', boot: 2 };
  const state = applyAll(base, join(nodeRecord('b2', 'b')), join(moved), join(nodeRecord('a')));
  expect([...state.nodes.values()]).toEqual([moved, nodeRecord('c'), nodeRecord('b2', 'b')]);
});

test('a copy that is made again on a node is a new member', () => {
  const move = (generation: number, ...nodes: string[]): MetadataCommand => ({
    kind: 'moveShards',
    moves: [{ shard: 1, generation, nodes }],
  });
  const finish = (generation: number) => ({ kind: 'finishMove', shard: 1, generation }) as const;
  const state = applyAll(base, move(0, 'a'), finish(1), move(1, 'a', 'b'), move(1, 'c'), finish(1));
  expect(state.placements.get(1)).toMatchObject({ members: ['a/0', 'b/2'], moving: true });
});
