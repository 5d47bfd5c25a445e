import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import type { GroupStatus } from '../../raft/index.js';
import { TABLE_PARAMETERS } from '../settings/table-parameters.js';
import { applyAll, nodeRecord, stateWithNodes } from '../testing/states.js';
import { numbersDefinition } from '../testing/tables.js';
import { copiesWanted } from './copies-wanted.js';
import { nextMembershipStep } from './membership-step.js';
import { wantedMetadataMembers } from './metadata-voters.js';
import { NodeLoads } from './node-loads.js';
import { placeNewShards } from './place-new-shards.js';
import { planMoves } from './plan-moves.js';

const spread = (counts: number[]) => Math.max(...counts) - Math.min(...counts);

test.each([
  ['0', [1, 1, 1, 1, 1, 1]],
  ['0-1', [1, 2, 3, 3, 3, 3]],
  ['2', [1, 2, 3, 3, 3, 3]],
  ['3', [1, 2, 3, 4, 5, 5]],
  ['0-all', [1, 2, 3, 4, 5, 6]],
])('number_of_replicas = %s on one to six nodes', (text, copies) => {
  const range = TABLE_PARAMETERS.replicas.parse(text);
  expect([1, 2, 3, 4, 5, 6].map((nodes) => copiesWanted(range, nodes))).toEqual(copies);
});

describe('new shards', () => {
  test('spread their copies and leaders evenly', () => {
    const count = (max: number) => fc.integer({ min: 1, max });
    fc.assert(
      fc.property(count(9), count(5), count(30), (nodeCount, asked, shardCount) => {
        const nodes = Array.from({ length: nodeCount }, (_, index) => `n${index}`);
        const [copies, loads] = [Math.min(asked, nodeCount), new NodeLoads()];
        const placed = placeNewShards({ shardCount, copies, nodes, absent: new Set() }, loads);
        for (const holders of placed) expect(new Set(holders).size).toBe(copies);
        expect(spread(nodes.map((node) => loads.copies(node)))).toBeLessThanOrEqual(1);
        expect(spread(nodes.map((node) => loads.leaders(node)))).toBeLessThanOrEqual(1);
      }),
    );
  });

  test('of many small tables take turns', () => {
    const [nodes, loads] = [['a', 'b', 'c'], new NodeLoads()];
    const place = () =>
      placeNewShards({ shardCount: 1, copies: 3, nodes, absent: new Set() }, loads);
    expect([place(), place(), place()].map(([holders]) => holders![0])).toEqual(nodes);
  });

  test('use an absent node only if they must, and never as the leader', () => {
    const wanted = { shardCount: 4, nodes: ['a', 'b', 'c'], absent: new Set(['a']) };
    expect(placeNewShards({ ...wanted, copies: 2 }, new NodeLoads()).flat()).not.toContain('a');
    const forced = placeNewShards({ ...wanted, copies: 3 }, new NodeLoads());
    expect(forced.map((holders) => holders[2])).toEqual(['a', 'a', 'a', 'a']);
  });
});

describe('moves', () => {
  const withTable = (nodes: string[], settings = {}) =>
    applyAll(stateWithNodes(...nodes), {
      ...{ kind: 'createTable', schema: 'doc', name: 't' },
      definition: numbersDefinition(settings, { shardCount: 6 }),
    });

  test('replace a node only after the delay, and only if another is free', () => {
    const four = withTable(['a', 'b', 'c', 'd']);
    expect(planMoves(four, new Map([['a', 59_000]]))).toEqual([]);
    const moves = planMoves(four, new Map([['a', 60_000]]));
    expect(moves).toHaveLength(NodeLoads.of(four.placements.values()).copies('a'));
    for (const { nodes } of moves) expect(nodes.toSorted()).toEqual(['b', 'c', 'd']);
    expect(planMoves(withTable(['a', 'b', 'c']), new Map([['a', 60_000]]))).toEqual([]);
  });

  test('leave a shard alone whose only copy is away', () => {
    const state = withTable(['a', 'b'], { number_of_replicas: '0' });
    expect(planMoves(state, new Map([['a', 600_000]]))).toEqual([]);
  });

  test('use a grown cluster, spread the leaders, and then stay put', () => {
    const joins = ['b', 'c'].map((id) => ({ kind: 'joinNode' as const, node: nodeRecord(id) }));
    const grown = applyAll(withTable(['a']), ...joins);
    const moved = applyAll(grown, { kind: 'moveShards', moves: planMoves(grown, new Map()) });
    const loads = NodeLoads.of(moved.placements.values());
    for (const node of 'abc') expect([loads.copies(node), loads.leaders(node)]).toEqual([6, 2]);
    expect(moved.placements.get(1)!.members.toSorted()).toEqual(['a/0', 'b/1', 'c/1']);
    expect(planMoves(moved, new Map())).toEqual([]);
  });
});

test('a newcomer is a learner until it has caught up', () => {
  const status = (voters: string[], learners: string[], matchOfD: number): GroupStatus => ({
    ...{ role: 'leader', term: 1, leader: 'a', quiet: false },
    ...{ firstIndex: 1, lastIndex: 900, commitIndex: 900, appliedIndex: 900 },
    membership: { voters, learners, outgoingVoters: [] },
    followers: Object.entries({ b: 900, c: 0, d: matchOfD }).map(([member, matchIndex]) => ({
      ...{ member, matchIndex, durableIndex: 0, inContact: true, receivingSnapshot: false },
    })),
  });
  const [before, wanted] = [['a', 'b', 'c'], { voters: ['a', 'b', 'd'], learners: [] }];
  const step = (...given: Parameters<typeof status>) =>
    nextMembershipStep(status(...given), wanted);
  expect(step(before, [], 0)).toEqual({ voters: before, learners: ['d'] });
  expect(step(before, ['d'], 100)).toBe('wait');
  expect(step(before, ['d'], 899)).toEqual(wanted);
  expect(step(wanted.voters, [], 900)).toBe('done');
});

test('the metadata has five voters at most, and a lost one yields to a learner', () => {
  const [nodes, voters] = ['a b c d e f'.split(' '), 'a b c d e'.split(' ')];
  const learners = (absentMs: number) =>
    wantedMetadataMembers(nodes, voters, new Map([['b', absentMs]])).learners;
  expect([learners(1000), learners(60_000)]).toEqual([['f'], ['b']]);
});
