import type { ClusterState, NodeRecord } from '../../../cluster/index.js';
import {
  type FollowerStatus,
  type GroupId,
  type GroupStatus,
  type MemberId,
  nodeOfMember,
} from '../../../raft/index.js';
import { arrayOf, BIGINT, BOOLEAN, INTEGER, TEXT } from '../../../values/index.js';
import { objectArrayColumn } from '../system-table-columns.js';
import { perNodeTable } from '../system-table.js';
import { NODE_COLUMN } from './shard-survey.js';

interface Row {
  readonly id: GroupId;
  readonly status: GroupStatus;
  readonly node: NodeRecord;
  readonly state: ClusterState;
}

const METADATA_GROUP = 0;
const ROLES = {
  leader: 'leader',
  follower: 'follower',
  preCandidate: 'candidate',
  candidate: 'candidate',
};

function roleOf({ status, node }: Row): string {
  return nodesOf(status.membership.learners).includes(node.id) ? 'learner' : ROLES[status.role];
}

function nodesOf(members: readonly MemberId[]): string[] {
  return members.map(nodeOfMember);
}

function followersOf({ status }: Row): (FollowerStatus & { lag: number })[] {
  return status.followers.map((each) => ({ ...each, lag: status.lastIndex - each.matchIndex }));
}

/** Only a leader knows how far its followers are behind. */
function lagOf(row: Row): number {
  const { role, commitIndex, appliedIndex } = row.status;
  if (role !== 'leader') return Math.max(0, commitIndex - appliedIndex);
  return Math.max(0, ...followersOf(row).map(({ lag }) => lag));
}

export const raftGroups = perNodeTable<Row>({
  schema: 'sys',
  name: 'raft_groups',
  description: "Each living node's member of each Raft group. Group 0 holds the metadata.",
  readsCatalog: false,
  rows({ cluster: { metadata, copies, node } }) {
    const status = metadata.status();
    return [
      ...(status ? [{ id: METADATA_GROUP, status }] : []),
      ...copies.all().map(({ id, group }) => ({ id, status: group.status() })),
    ].map((group) => ({ ...group, node, state: metadata.current }));
  },
  columns: {
    group_id: [BIGINT, ({ id }) => id],
    node: NODE_COLUMN,
    table_schema: [TEXT, ({ id, state }) => state.ownerOf(id)?.table.schema],
    table_name: [TEXT, ({ id, state }) => state.ownerOf(id)?.table.name],
    partition_ident: [TEXT, ({ id, state }) => state.ownerOf(id)?.partition.ident],
    shard_id: [INTEGER, ({ id, state }) => state.placements.get(id)?.number],
    role: [TEXT, roleOf],
    term: [BIGINT, ({ status }) => status.term],
    leader: [TEXT, ({ status }) => status.leader && nodeOfMember(status.leader)],
    voters: [arrayOf(TEXT), ({ status }) => nodesOf(status.membership.voters)],
    learners: [arrayOf(TEXT), ({ status }) => nodesOf(status.membership.learners)],
    first_index: [BIGINT, ({ status }) => status.firstIndex],
    last_index: [BIGINT, ({ status }) => status.lastIndex],
    commit_index: [BIGINT, ({ status }) => status.commitIndex],
    applied_index: [BIGINT, ({ status }) => status.appliedIndex],
    lag: [BIGINT, lagOf],
    quiet: [BOOLEAN, ({ status }) => status.quiet],
    followers: objectArrayColumn(followersOf, {
      node_id: [TEXT, ({ member }) => nodeOfMember(member)],
      lag: [BIGINT, ({ lag }) => lag],
      in_contact: [BOOLEAN, ({ inContact }) => inContact],
      receiving_snapshot: [BOOLEAN, ({ receivingSnapshot }) => receivingSnapshot],
    }),
  },
});
