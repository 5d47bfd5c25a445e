import type { Position } from '../../raft/index.js';
import { EndedRows, type EndedView, NONE_ENDED } from '../read/ended-rows.js';
import type { HeaderRecord } from '../state/generated/state.js';
import type { EndedTally, SegmentRecord } from './generated/commit-point.js';
import { type FileHold, segmentFile, type ShardFolder } from './shard-folder.js';

const MAX_TALLIES = 32;

export interface StoredSegment extends SegmentRecord {
  readonly path: string;
  /** As of the commit's position. Until it is saved, the record may describe an earlier view. */
  readonly durableEnded: EndedView;
  /** As of the last entry applied. */
  readonly ended: EndedRows;
}

/** The whole state of a copy at one position. */
export interface CommitDraft {
  readonly position: Position;
  readonly header: HeaderRecord;
  readonly segments: readonly StoredSegment[];
}

/** What a restart would find. */
export interface Commit extends CommitDraft {
  readonly files: FileHold;
}

export type SegmentExtent = Pick<
  SegmentRecord,
  'generation' | 'firstSeqNo' | 'endSeqNo' | 'rowCount' | 'sizeBytes'
>;

/** A segment whose file is written, and in which no row has ended. */
export function newSegment(folder: ShardFolder, extent: SegmentExtent): StoredSegment {
  return {
    ...extent,
    endedCount: 0,
    endedGeneration: 0,
    endedSizeBytes: 0,
    tallies: [],
    path: folder.pathOf(segmentFile(extent.generation)),
    durableEnded: NONE_ENDED,
    ended: new EndedRows(),
  };
}

/** The segment for a commit of this moment, at which `nextSeqNo` operations have been applied. */
export function asOfNow(segment: StoredSegment, nextSeqNo: number): StoredSegment {
  const rows = segment.ended.count - segment.durableEnded.count;
  if (rows === 0) return segment;
  const tallies = thinTallies([...segment.tallies, { belowSeqNo: nextSeqNo, rows }]);
  return { ...segment, durableEnded: segment.ended.view(), tallies };
}

/** Adds the smallest tallies to their successors, which can only delay reclaiming their rows. */
export function thinTallies(all: readonly EndedTally[]): EndedTally[] {
  const tallies = [...all];
  while (tallies.length > MAX_TALLIES) {
    const sums = tallies.slice(1).map((tally, at) => tally.rows + tallies[at]!.rows);
    const rows = Math.min(...sums);
    const at = sums.indexOf(rows);
    tallies.splice(at, 2, { belowSeqNo: tallies[at + 1]!.belowSeqNo, rows });
  }
  return tallies;
}
