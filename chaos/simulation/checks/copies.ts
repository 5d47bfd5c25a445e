import {
  type Cluster,
  type ClusterState,
  type Column,
  copiesWanted,
  METADATA_GROUP,
  parameterValue,
  type ShardId,
  TABLE_PARAMETERS,
} from '../../../cluster/index.js';
import { type GroupStatus, nodeOfMember } from '../../../raft/index.js';
import { isCorruption, type ShardCopy, SystemColumn } from '../../../shard/index.js';
import { type ColumnId, valueAt } from '../../../values/index.js';
import { canonicalText, type Report } from './violation.js';

const CONTEXT_LENGTH = 200;

/** What a cluster without faults or statements has still to do, if anything. */
export function unfinishedWork(nodes: readonly Cluster[]): string | undefined {
  const state = nodes[0]!.metadata.current;
  const ids = nodes.map(({ node }) => node.id);
  if (!isSameSet([...state.nodes.keys()], ids)) return 'Not every node has joined';
  if (state.fences.length > 0) return 'A fence is unfinished';
  const statuses = nodes.map(({ metadata }) => metadata.status());
  const lag = lagOf(METADATA_GROUP, ids, statuses);
  if (lag !== undefined) return lag;
  for (const { node, copies } of nodes) {
    for (const { id, group } of copies.all()) {
      if (state.placements.get(id)?.members.includes(group.member)) continue;
      return `${node.name} has a copy of shard ${id} that is not wanted`;
    }
  }
  for (const shard of state.placements.keys()) {
    const work = unfinishedWorkOfShard(nodes, state, shard);
    if (work !== undefined) return work;
  }
  return undefined;
}

function unfinishedWorkOfShard(
  nodes: readonly Cluster[],
  state: ClusterState,
  shard: ShardId,
): string | undefined {
  const { members, moving } = state.placements.get(shard)!;
  const owner = state.ownerOf(shard);
  if (owner === undefined) return `Shard ${shard} belongs to no table`;
  const replicas = parameterValue(
    TABLE_PARAMETERS.replicas,
    owner.table.definition,
    owner.partition,
  );
  if (moving || members.length !== copiesWanted(replicas, nodes.length)) {
    return `Shard ${shard} has not finished moving to ${members.join()}`;
  }
  const copies = members.map((member) =>
    nodes.find(({ node }) => node.id === nodeOfMember(member))?.copies.get(shard),
  );
  if (copies.some((copy) => copy?.stats().state !== 'started')) {
    return `Shard ${shard} has copies that are ${copies.map((copy) => copy?.stats().state ?? 'missing').join()}`;
  }
  return lagOf(
    shard,
    members,
    copies.map((copy) => copy?.group.status()),
  );
}

function lagOf(
  group: number,
  members: readonly string[],
  statuses: readonly (GroupStatus | undefined)[],
): string | undefined {
  const leader = statuses.find((status) => status?.role === 'leader');
  const isLevel =
    leader !== undefined &&
    isSameSet([...leader.membership.voters, ...leader.membership.learners], members) &&
    statuses.every(
      (status) => status?.term === leader.term && status.appliedIndex === leader.lastIndex,
    );
  return isLevel ? undefined : `Group ${group} has not settled: ${JSON.stringify(statuses)}`;
}

function isSameSet(left: readonly string[], right: readonly string[]): boolean {
  return left.length === right.length && left.every((each) => right.includes(each));
}

/**
 * For a cluster without unfinished work. Gives false if it came upon a damaged file, whose copy it
 * has then failed as any query would.
 */
export function compareCopies(nodes: readonly Cluster[], report: Report): boolean {
  const compare = (what: string, texts: readonly string[]): void => {
    const other = texts.find((text) => text !== texts[0]);
    if (other !== undefined) report('copiesDiffer', `${what}: ${difference(texts[0]!, other)}`);
  };
  const state = nodes[0]!.metadata.current;
  compare(
    'The metadata',
    nodes.map(({ metadata }) => canonicalText(metadata.current.toStored())),
  );
  for (const shard of state.placements.keys()) {
    const { columns } = state.ownerOf(shard)!.table.definition;
    const ids = [...Object.values(SystemColumn), ...columnIds(columns)];
    const texts = [];
    for (const { copies } of nodes) {
      const copy = copies.get(shard);
      if (copy === undefined) continue;
      try {
        texts.push(canonicalText([replicatedStats(copy), liveRows(copies, copy, ids)]));
      } catch (error) {
        if (!isCorruption(error)) throw error;
        copy.reportCorruption(error);
        return false;
      }
    }
    compare(`Shard ${shard}`, texts);
  }
  return true;
}

function difference(left: string, right: string): string {
  let at = 0;
  while (left[at] === right[at]) at++;
  const excerpt = (text: string): string =>
    text.slice(Math.max(0, at - CONTEXT_LENGTH), at + CONTEXT_LENGTH);
  return `one copy has\n${excerpt(left)}\nwhere another has\n${excerpt(right)}`;
}

function columnIds(columns: readonly Column[]): ColumnId[] {
  return columns.flatMap(({ id, children }) => [id, ...columnIds(children)]);
}

function replicatedStats(copy: ShardCopy): object {
  const { liveRows, maxSeqNo, primaryTerm, lastWriteMs, historyFromSeqNo, leases } = copy.stats();
  return { liveRows, maxSeqNo, primaryTerm, lastWriteMs, historyFromSeqNo, leases };
}

function liveRows(
  { scanner }: Cluster['copies'],
  copy: ShardCopy,
  ids: readonly ColumnId[],
): unknown[] {
  const reader = copy.readLocal();
  const request = { conditions: [], share: { index: 0, count: 1 } };
  const counters = { blocksRead: 0, blocksSkipped: 0, indexLookups: 0 };
  try {
    return [...scanner.scan(reader.view, request, counters)].flatMap((block) => {
      const vectors = ids.map((id) => block.column(id));
      const rows = block.selection ?? new Uint8Array(block.rowCount).keys();
      return Array.from(rows, (row) => vectors.map((vector) => valueAt(vector, row)));
    });
  } finally {
    reader.release();
  }
}
