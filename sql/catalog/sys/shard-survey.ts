import {
  type ClusterState,
  parameterValue,
  type Partition,
  type Placement,
  shardsByHolder,
  type Table,
  TABLE_PARAMETERS,
} from '../../../cluster/index.js';
import { type MemberId, type NodeId, nodeOfMember } from '../../../raft/index.js';
import { TEXT } from '../../../values/index.js';
import { objectColumn, type SystemColumn } from '../system-table-columns.js';
import type { ScanSource } from '../system-table.js';
import { askForCopyReports, type CopyReport } from './copy-reports.js';
import { withinTime } from './within-time.js';

/** After this long without the master's answer, the survey goes by what its own node knows. */
const BUSY_MASTER_MS = 3000;
const NO_MASTER_MS = 1000;

export interface SurveyedCopy {
  readonly member: MemberId;
  readonly node: { readonly id: NodeId; readonly name: string | undefined };
  /** Undefined if the node is away, or has not opened the copy. */
  readonly report: CopyReport | undefined;
  readonly isPrimary: boolean;
}

export interface SurveyedShard {
  readonly table: Table;
  readonly partition: Partition;
  readonly placement: Placement;
  readonly copies: readonly SurveyedCopy[];
  /** The copies that `number_of_replicas` demands, and for which there is no node. */
  readonly unplacedCount: number;
}

export interface Survey {
  readonly hasMaster: boolean;
  readonly state: ClusterState;
  readonly shards: readonly SurveyedShard[];
}

/** Asks every copy of every shard how it is. What is unavailable costs only seconds. */
export async function surveyShards(source: ScanSource): Promise<Survey> {
  const { metadata } = source.cluster;
  const limitMs = metadata.master === undefined ? NO_MASTER_MS : BUSY_MASTER_MS;
  const confirmed = await withinTime(limitMs, source, (signal) => metadata.read(signal));
  const state = confirmed ?? metadata.current;
  const owned = [...state.tables.values()].flatMap((table) =>
    table.partitions.flatMap((partition) =>
      partition.shards.map((id) => ({ table, partition, placement: state.placements.get(id)! })),
    ),
  );
  const asked = [...shardsByHolder(owned.map(({ placement }) => placement))];
  const replies = await Promise.all(
    asked.map(([node, ids]) => askForCopyReports(node, ids, source)),
  );
  const reports = new Map(replies.flat().map((each) => [`${each.shard} ${each.member}`, each]));
  const shards = owned.map(({ table, partition, placement }) => {
    const { min } = parameterValue(TABLE_PARAMETERS.replicas, table.definition, partition);
    const copies = copiesOf(placement, state, (member) =>
      reports.get(`${placement.shard} ${member}`),
    );
    const unplacedCount = Math.max(0, min + 1 - placement.members.length);
    return { table, partition, placement, copies, unplacedCount };
  });
  return { hasMaster: confirmed !== undefined, state, shards };
}

function copiesOf(
  { members, leaving }: Placement,
  state: ClusterState,
  reportOf: (member: MemberId) => CopyReport | undefined,
): SurveyedCopy[] {
  const all = [...members, ...leaving];
  // A leader that was deposed may not have heard of it yet.
  const lastTerm = Math.max(...all.map(reportOf).map((each) => (each?.leads ? each.term : 0)));
  return all.map((member) => {
    const [id, report] = [nodeOfMember(member), reportOf(member)];
    const isPrimary = report !== undefined && report.leads && report.term === lastTerm;
    return { member, node: { id, name: state.nodes.get(id)?.name }, report, isPrimary };
  });
}

export const NODE_COLUMN: SystemColumn<{ readonly node?: SurveyedCopy['node'] }> = objectColumn(
  ({ node }) => node,
  { id: [TEXT, ({ id }) => id], name: [TEXT, ({ name }) => name] },
);
