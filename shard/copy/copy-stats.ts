import { type ColumnId, compareText } from '../../values/index.js';
import type { Scalar } from '../scan-request.js';
import type { ColumnStatistics, LeaseStats, SegmentStats, ShardStats } from '../shard-stats.js';
import type { Lease } from '../state/generated/state.js';
import type { MachineParts } from './shard-machine.js';
import type { Storage } from './storage.js';

export function copyStats({ storage, flusher, merger, tracker }: MachineParts): ShardStats {
  const { header, commit, bufferBytes, applied } = storage.contents;
  const history = header.history.toRecord();
  const segments = segmentStats(storage);
  const isRecovering = applied.index === 0 || tracker.isUnderWay;
  return {
    state: storage.damage ? 'damaged' : isRecovering ? 'recovering' : 'started',
    path: storage.folder.path,
    liveRows: header.liveRowCount,
    sizeBytes: segments.reduce((sum, segment) => sum + segment.sizeBytes, bufferBytes),
    bufferBytes,
    bufferOperations: header.nextSeqNo - commit.header.nextSeqNo,
    maxSeqNo: header.nextSeqNo - 1,
    durableSeqNo: commit.header.nextSeqNo - 1,
    primaryTerm: Math.max(1, header.primaryTerm),
    lastWriteMs: header.lastWriteMs,
    historyFromSeqNo: history.fromSeqNo,
    historyFromMs: history.fromMs,
    leasesVersion: history.leasesVersion,
    leases: [
      ...leaseStats(history.copyLeases, 'copy'),
      ...leaseStats(history.namedLeases, 'named'),
    ],
    recovery: tracker.stats,
    flushes: flusher.stats,
    merges: merger.stats,
    segments,
  };
}

function segmentStats({ contents }: Storage): SegmentStats[] {
  const { liveFromSeqNo } = contents.header.history;
  return contents.commit.segments.map((segment) => {
    const { generation, rowCount } = segment;
    const deletedRows = segment.firstSeqNo < liveFromSeqNo ? rowCount : segment.ended.count;
    return {
      name: `_${generation.toString(36)}`,
      generation,
      liveRows: rowCount - deletedRows,
      deletedRows,
      sizeBytes: segment.sizeBytes + segment.endedSizeBytes,
    };
  });
}

function leaseStats(leases: readonly Lease[], kind: LeaseStats['kind']): LeaseStats[] {
  return leases
    .filter((lease) => lease.state !== 'expired')
    .map(({ holder, retainedSeqNo, renewedMs }) => ({ holder, kind, retainedSeqNo, renewedMs }));
}

export function columnStatistics(
  { contents, node }: Storage,
  column: ColumnId,
): ColumnStatistics | undefined {
  const readers = contents.liveSegments.map(({ path }) => node.readers.get(path));
  if (!readers.some((reader) => reader.columnIds.includes(column))) return undefined;
  const parts = readers.map((reader) => ({ ...reader.statistics(column), rows: reader.rowCount }));
  const sum = (field: 'rows' | 'nullCount' | 'distinctCount'): number =>
    parts.reduce((total, part) => total + part[field], 0);
  const bounds = parts.flatMap(({ min, max }) => [min, max]).filter((bound) => bound !== undefined);
  bounds.sort(compareScalars);
  // Values that repeat within segments tend to repeat across them, and unique ones stay unique.
  const largest = Math.max(...parts.map((part) => part.distinctCount));
  const uniqueness = Math.min(
    1,
    sum('distinctCount') / Math.max(1, sum('rows') - sum('nullCount')),
  );
  return {
    rowCount: sum('rows'),
    nullCount: sum('nullCount'),
    distinctCount: Math.round(largest + (sum('distinctCount') - largest) * uniqueness),
    min: bounds[0],
    max: bounds.at(-1),
  };
}

function compareScalars(first: Scalar, second: Scalar): number {
  if (typeof first === 'string' && typeof second === 'string') return compareText(first, second);
  if (Number.isNaN(first) || Number.isNaN(second)) {
    return Number(Number.isNaN(first)) - Number(Number.isNaN(second));
  }
  return first < second ? -1 : Number(first > second);
}
