import { type MemberId, memberId, nodeOfMember } from '../../../raft/index.js';
import type {
  LeaseStats,
  RecoveryProgress,
  RecoveryStats,
  ShardStats,
} from '../../../shard/index.js';
import {
  BIGINT,
  BOOLEAN,
  type DataType,
  INTEGER,
  narrowInteger,
  REAL,
  TEXT,
  TIMESTAMPTZ,
} from '../../../values/index.js';
import {
  always,
  type Columns,
  objectArrayColumn,
  objectColumn,
  type SystemColumn,
} from '../system-table-columns.js';
import { systemTable } from '../system-table.js';
import {
  NODE_COLUMN,
  type SurveyedCopy,
  type SurveyedShard,
  surveyShards,
} from './shard-survey.js';

/** A copy without a node has only its shard's part. */
type Row = SurveyedShard & Partial<SurveyedCopy>;

/** `number_of_replicas` may ask for any number. */
const MAX_UNPLACED_ROWS = 100;

const STATES = { started: 'STARTED', recovering: 'RECOVERING', damaged: 'DAMAGED' };
const STAGES = { receiving: 'INDEX', installing: 'FINALIZE', done: 'DONE' };

function rowsOf(shard: SurveyedShard): Row[] {
  const unplaced = Array<Row>(Math.min(shard.unplacedCount, MAX_UNPLACED_ROWS)).fill(shard);
  return [...shard.copies.map((copy) => ({ ...shard, ...copy })), ...unplaced];
}

/** The member that takes over from a copy that is leaving. */
function successorOf({ member, placement, copies }: Row): MemberId | undefined {
  if (member === undefined || !placement.leaving.includes(member)) return undefined;
  const isNew = (copy: SurveyedCopy): boolean =>
    copy.member === memberId(copy.node.id, placement.generation);
  return copies.filter(isNew)[placement.leaving.indexOf(member)]?.member;
}

function routingState(row: Row): string {
  if (!row.report) return 'UNASSIGNED';
  if (row.report.stats.state !== 'started') return 'INITIALIZING';
  return successorOf(row) === undefined ? 'STARTED' : 'RELOCATING';
}

/** The last operation that every copy in service has applied. */
function globalCheckpoint({ copies, report }: Row): number {
  const serving = copies.flatMap((copy) => (copy.report?.isCurrent ? copy.report : []));
  return Math.min(...[report!, ...serving].map(({ stats }) => stats.maxSeqNo));
}

function ofStats(keys: Columns<ShardStats>): SystemColumn<Row> {
  return objectColumn(({ report }: Row) => report?.stats, keys);
}

function progress(what: 'files' | 'bytes', type: DataType): SystemColumn<RecoveryStats> {
  return objectColumn<RecoveryStats, RecoveryProgress>((recovery) => recovery[what], {
    used: [type, ({ total }) => total],
    reused: [type, ({ reused }) => reused],
    recovered: [type, ({ recovered }) => recovered],
    percent: [
      REAL,
      ({ total, reused, recovered }) =>
        total === reused ? 100 : Math.fround((100 * recovered) / (total - reused)),
    ],
  });
}

export const shards = systemTable<Row>({
  schema: 'sys',
  name: 'shards',
  description: 'Every copy of every shard, including those on nodes that are away.',
  readsCatalog: false,
  rows: async (source) => (await surveyShards(source)).shards.flatMap(rowsOf),
  columns: {
    schema_name: [TEXT, ({ table }) => table.schema],
    table_name: [TEXT, ({ table }) => table.name],
    partition_ident: [TEXT, ({ partition }) => partition.ident],
    id: [INTEGER, ({ placement }) => placement.number],
    group_id: [BIGINT, ({ placement }) => placement.shard],
    node: NODE_COLUMN,
    primary: [BOOLEAN, ({ isPrimary }) => isPrimary ?? false],
    state: [TEXT, ({ report }) => (report ? STATES[report.stats.state] : 'UNASSIGNED')],
    routing_state: [TEXT, routingState],
    relocating_node: [
      TEXT,
      (row) => {
        const successor = successorOf(row);
        return successor && nodeOfMember(successor);
      },
    ],
    closed: [BOOLEAN, ({ table, partition }) => table.definition.closed || partition.closed],
    orphan_partition: always(BOOLEAN, false),
    path: [TEXT, ({ report }) => report?.stats.path],
    num_docs: [BIGINT, ({ report }) => report?.stats.liveRows],
    size: [BIGINT, ({ report }) => report?.stats.sizeBytes],
    last_write_before: [
      TIMESTAMPTZ,
      ({ report }) => (report?.stats.lastWriteMs ? report.stats.lastWriteMs + 1 : null),
    ],
    seq_no_stats: objectColumn<Row, Row>((row) => row.report && row, {
      max_seq_no: [BIGINT, ({ report }) => report!.stats.maxSeqNo],
      // Operations are applied in order, so there is never a gap.
      local_checkpoint: [BIGINT, ({ report }) => report!.stats.maxSeqNo],
      global_checkpoint: [BIGINT, globalCheckpoint],
    }),
    translog_stats: ofStats({
      uncommitted_operations: [INTEGER, ({ bufferOperations }) => bufferOperations],
      uncommitted_size: [BIGINT, ({ bufferBytes }) => bufferBytes],
    }),
    retention_leases: ofStats({
      primary_term: [BIGINT, ({ primaryTerm }) => primaryTerm],
      version: [BIGINT, ({ leasesVersion }) => leasesVersion],
      leases: objectArrayColumn<ShardStats, LeaseStats>(({ leases }) => leases, {
        id: [
          TEXT,
          ({ kind, holder }) =>
            kind === 'copy' ? `peer_recovery/${nodeOfMember(holder)}` : holder,
        ],
        source: [TEXT, ({ kind }) => (kind === 'copy' ? 'peer recovery' : 'named')],
        retaining_seq_no: [BIGINT, ({ retainedSeqNo }) => retainedSeqNo],
        timestamp: [TIMESTAMPTZ, ({ renewedMs }) => renewedMs],
      }),
    }),
    recovery: objectColumn<Row, RecoveryStats>(({ report }) => report?.stats.recovery, {
      source: [TEXT, ({ source }) => source],
      type: [TEXT, ({ source }) => (source === 'log' ? 'EXISTING_STORE' : 'PEER')],
      stage: [TEXT, ({ stage }) => STAGES[stage]],
      total_time: [BIGINT, ({ totalTimeMs }) => Math.round(totalTimeMs)],
      operations: [BIGINT, ({ operations }) => operations],
      files: progress('files', INTEGER),
      size: progress('bytes', BIGINT),
    }),
    flush_stats: ofStats({
      count: [BIGINT, ({ flushes }) => flushes.count],
      periodic_count: [BIGINT, ({ flushes }) => flushes.periodicCount],
      total_time_ns: [
        BIGINT,
        ({ flushes }) => narrowInteger(BigInt(Math.round(flushes.totalTimeMs * 1e6))),
      ],
    }),
    merge_stats: ofStats({
      count: [BIGINT, ({ merges }) => merges.count],
      total_num_docs: [BIGINT, ({ merges }) => merges.totalRows],
      total_size_bytes: [BIGINT, ({ merges }) => merges.totalBytes],
      total_time_ms: [BIGINT, ({ merges }) => Math.round(merges.totalTimeMs)],
      current_count: [BIGINT, ({ merges }) => merges.currentCount],
      current_num_docs: [BIGINT, ({ merges }) => merges.currentRows],
      current_size_bytes: [BIGINT, ({ merges }) => merges.currentBytes],
    }),
  },
});
