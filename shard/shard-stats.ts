import type { Scalar } from './scan-request.js';

export interface SegmentStats {
  readonly name: string;
  readonly generation: number;
  readonly liveRows: number;
  /** Versions that have ended, but are kept as history or await a merge. */
  readonly deletedRows: number;
  readonly sizeBytes: number;
}

export interface LeaseStats {
  /** A member ID, or the name of another holder. */
  readonly holder: string;
  readonly kind: 'copy' | 'named';
  /** Operations from this one on are retained. */
  readonly retainedSeqNo: number;
  readonly renewedMs: number;
}

export interface RecoveryProgress {
  readonly total: number;
  readonly reused: number;
  /** Not counting what was reused. */
  readonly recovered: number;
}

/** How the copy last caught up, or is catching up. */
export interface RecoveryStats {
  readonly source: 'log' | 'history' | 'files';
  readonly stage: 'receiving' | 'installing' | 'done';
  readonly totalTimeMs: number;
  /** Added versions and deletes, replayed from the log or received from history. */
  readonly operations: number;
  readonly files: RecoveryProgress;
  readonly bytes: RecoveryProgress;
}

export interface MergeStats {
  readonly count: number;
  readonly totalRows: number;
  readonly totalBytes: number;
  readonly totalTimeMs: number;
  readonly currentCount: number;
  readonly currentRows: number;
  readonly currentBytes: number;
}

export interface FlushStats {
  readonly count: number;
  /** The flushes that nobody asked for. */
  readonly periodicCount: number;
  readonly totalTimeMs: number;
}

/** Plain data, for `sys.shards` and `sys.segments`. */
export interface ShardStats {
  /** A `damaged` copy waits for a peer's files. */
  readonly state: 'started' | 'recovering' | 'damaged';
  readonly path: string;
  readonly liveRows: number;
  /** Of the files, and of the write buffer. */
  readonly sizeBytes: number;
  readonly bufferBytes: number;
  readonly bufferOperations: number;
  /** The last `_seq_no` that is applied, and the last in the commit point; -1 for none. */
  readonly maxSeqNo: number;
  readonly durableSeqNo: number;
  readonly primaryTerm: number;
  readonly lastWriteMs: number;
  /** Every operation from this `_seq_no` on, and every state since this time, is retained. */
  readonly historyFromSeqNo: number;
  readonly historyFromMs: number;
  /** Grows with each change of the leases. */
  readonly leasesVersion: number;
  readonly leases: readonly LeaseStats[];
  readonly recovery: RecoveryStats;
  readonly flushes: FlushStats;
  readonly merges: MergeStats;
  readonly segments: readonly SegmentStats[];
}

/** Over the rows in segments, ended versions included. */
export interface ColumnStatistics {
  readonly rowCount: number;
  readonly nullCount: number;
  readonly min: Scalar | undefined;
  readonly max: Scalar | undefined;
  /** An estimate, without NULL. */
  readonly distinctCount: number;
}
