import { existsSync, rmSync } from 'node:fs';
import { relative } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { UNAVAILABLE_AFTER_MS } from '../../cluster/index.js';
import type { Random } from '../../raft/index.js';
import { below, pick, shuffled } from '../workloads/workload.js';
import { damageLog, filesIn, flipByte, requireRefusalToStart } from './damage.js';
import { eventually } from './eventually.js';
import { leaderOf, masterOf } from './inspection.js';
import type { LocalNode } from './local-node.js';
import type { PartitionProxy } from './partition-proxy.js';
import type { Supervisor } from './supervisor.js';

/** A fault finds the cluster whole, and undoes what it did before it resolves. */
export interface Stage {
  readonly nodes: readonly LocalNode[];
  readonly supervisor: Supervisor;
  readonly proxy: PartitionProxy;
  readonly random: Random;
  /** Called at the moment of the fault, with whom it strikes. */
  readonly announce: (detail: string) => void;
}

type Nodes = readonly LocalNode[];

export const FAULTS = {
  'kill-leader': async (stage) => killForAWhile(stage, [await someLeader(stage)]),
  'kill-majority': (stage) => killForAWhile(stage, others(stage, someMinority(stage))),
  'kill-all': (stage) => killForAWhile(stage, stage.nodes),
  'stop-leader': stopLeader,
  'freeze-leader': async (stage) => freeze(stage, [await someLeader(stage)]),
  'freeze-majority': (stage) => freeze(stage, others(stage, someMinority(stage))),
  'isolate-leader': async (stage) => split(stage, [await someLeader(stage)]),
  split: (stage) => split(stage, someMinority(stage)),
  // Long enough for the nodes themselves to give up on statements.
  'split-for-long': (stage) => split(stage, someMinority(stage), UNAVAILABLE_AFTER_MS),
  'cut-pair': cutPair,
  'cut-one-way': cutOneWay,
  'reset-connections': resetConnections,
  'damage-segment': damageSegment,
  'damage-log': damageLogAndReplaceNode,
} satisfies Record<string, (stage: Stage) => Promise<void>>;

export type FaultName = keyof typeof FAULTS;

/** The workloads' tables that are written all the time, and never dropped. */
const STEADY_TABLES = ['registers', 'counters', 'members'];

/** Often, but not always, long enough for an election and for connections to time out. */
function aWhile({ random }: Stage, extraMs = 0): Promise<void> {
  return sleep(extraMs + 500 + random() * 5000);
}

function someLeader({ nodes, random }: Stage): Promise<LocalNode> {
  const table = pick(random, [...STEADY_TABLES, undefined]);
  return table === undefined ? masterOf(nodes) : leaderOf(nodes, table);
}

function someMinority({ nodes, random }: Stage): Nodes {
  return shuffled(random, nodes).slice(0, Math.floor(nodes.length / 2));
}

function others({ nodes }: Stage, excluded: Nodes): Nodes {
  return nodes.filter((node) => !excluded.includes(node));
}

function namesOf(nodes: Nodes): string {
  return nodes.map(({ name }) => name).join(' ');
}

async function killForAWhile(stage: Stage, victims: Nodes): Promise<void> {
  stage.announce(namesOf(victims));
  await stage.supervisor.kill(victims);
  await aWhile(stage);
  stage.supervisor.launch(victims);
}

async function stopLeader(stage: Stage): Promise<void> {
  const leader = await someLeader(stage);
  stage.announce(leader.name);
  await stage.supervisor.stop(leader);
  stage.supervisor.launch([leader]);
}

async function freeze(stage: Stage, victims: Nodes): Promise<void> {
  stage.announce(namesOf(victims));
  for (const node of victims) node.freeze();
  await aWhile(stage);
  for (const node of victims) node.thaw();
}

async function split(stage: Stage, side: Nodes, extraMs = 0): Promise<void> {
  stage.announce(`${namesOf(side)} | ${namesOf(others(stage, side))}`);
  stage.proxy.cut(side, others(stage, side));
  await aWhile(stage, extraMs);
  stage.proxy.heal();
}

/** Both still reach all the others, who then disagree about who is alive. */
async function cutPair(stage: Stage): Promise<void> {
  const leader = await someLeader(stage);
  const follower = pick(stage.random, others(stage, [leader]));
  stage.announce(`${leader.name} | ${follower.name}`);
  stage.proxy.cut([leader], [follower]);
  await aWhile(stage);
  stage.proxy.heal();
}

async function cutOneWay(stage: Stage): Promise<void> {
  const leader = [await someLeader(stage)];
  const [senders, receivers] = shuffled(stage.random, [leader, others(stage, leader)]);
  stage.announce(`from ${namesOf(senders!)} to ${namesOf(receivers!)}`);
  stage.proxy.cutOneWay(senders!, receivers!);
  await aWhile(stage);
  stage.proxy.heal();
}

/** A node's answers are held back and then lost, so requests that took effect are sent again. */
async function resetConnections(stage: Stage): Promise<void> {
  const { nodes, proxy, random } = stage;
  stage.announce(namesOf(nodes));
  for (let round = 0; round < 5; round++) {
    const node = [pick(random, nodes)];
    proxy.cutOneWay(others(stage, node), node);
    await sleep(random() * 400);
    proxy.reset();
    proxy.heal();
    await sleep(300 + random() * 400);
  }
}

/** A damaged footer is found at the start, and a damaged page by the first read or merge. */
async function damageSegment(stage: Stage): Promise<void> {
  const { nodes, supervisor, random } = stage;
  const query = `SELECT node['name'], path FROM sys.shards
    WHERE table_name = 'members' AND id = 0 ORDER BY 1`;
  const choice = random();
  const { node, folder } = await eventually('a shard copy has a segment', async (signal) => {
    const [name, folder] = pick(() => choice, (await nodes[0]!.sql(query, [], signal)).rows);
    if (typeof folder !== 'string' || filesIn(folder, '.segment').length < 2) return undefined;
    return { node: nodes.find((each) => each.name === name)!, folder };
  });
  await supervisor.kill([node]);
  const segments = filesIn(folder, '.segment');
  // The newest may be unfinished.
  const path = segments.at(-2) ?? segments[0]!;
  const isFooter = random() < 0.5;
  const { offset } = flipByte(path, ({ length }) =>
    isFooter ? length - 1 : below(random, length),
  );
  stage.announce(`${node.name} ${relative(node.dataFolder, path)} at ${offset}`);
  supervisor.launch([node]);
  await node.ready();
  await eventually(`${node.name} replaces ${path}`, async (signal) => {
    if (!existsSync(path)) return true;
    // A follower may not read a page for a long time, unless it is made to merge.
    if (!isFooter) await node.sql('OPTIMIZE TABLE members WITH (max_num_segments = 1)', [], signal);
    return false;
  });
}

async function damageLogAndReplaceNode(stage: Stage): Promise<void> {
  const node = pick(stage.random, stage.nodes);
  await stage.supervisor.kill([node]);
  const damage = damageLog(node, stage.random);
  stage.announce(`${node.name} ${relative(node.dataFolder, damage.path)} at ${damage.offset}`);
  await requireRefusalToStart(node, damage);
  // The way back that the manual gives.
  rmSync(node.dataFolder, { recursive: true });
  stage.supervisor.launch([node]);
}
