import type { ColumnId, RowList, Value, Vector } from '../../values/index.js';
import type { Condition, Scalar, ScanCounters } from '../scan-request.js';
import type { ShardOptions } from '../shard-options.js';

/** Merges should stay below this, so that building the key index takes about 50 MB. */
export const MAX_SEGMENT_ROWS = 5_000_000;

/** Rows on their way into a segment, in any number. A column that they lack is NULL. */
export interface SegmentRows {
  readonly rowCount: number;
  readonly columns: ReadonlyMap<ColumnId, Vector>;
}

export interface SegmentLimits {
  /** A block has fewer rows only at the end of the segment, or where rows are very large. */
  readonly blockRows: number;
  /** A smaller segment is scanned so fast that it gets no index but the primary key's. */
  readonly minIndexedRows: number;
  /** An index is built in parts of about this much memory. */
  readonly indexPartBytes: number;
}

export const DEFAULT_SEGMENT_LIMITS: SegmentLimits = {
  blockRows: 8192,
  minIndexedRows: 2 ** 17,
  indexPartBytes: 32 * 2 ** 20,
};

export interface SegmentOptions extends Pick<ShardOptions, 'codec' | 'indexes'> {
  /** Empty for a table without a primary key. */
  readonly keyColumns: readonly ColumnId[];
  readonly limits?: Partial<SegmentLimits>;
}

export interface SegmentSummary {
  readonly rowCount: number;
  readonly sizeBytes: number;
}

/** For a column of arrays, the bounds are those of the elements. */
export interface BlockStatistics {
  readonly nullCount: number;
  /** Exact but for long text, where they are only bounds. Undefined where values have no order. */
  readonly min: Scalar | undefined;
  readonly max: Scalar | undefined;
}

export interface ColumnStatistics extends BlockStatistics {
  /** An estimate, without NULL. */
  readonly distinctCount: number;
}

/** The rows of a block that may match. A list is ascending, not empty, and counts from the block. */
export type BlockCandidates = 'none' | 'all' | RowList;

/**
 * Reads one immutable file, synchronously and on any thread. Rows are numbered from 0 through the
 * whole segment, in the order of their sequence numbers. Whatever meets damage throws a
 * `corruptData` error.
 */
export interface SegmentReader {
  readonly rowCount: number;
  readonly blockCount: number;
  readonly columnIds: readonly ColumnId[];
  readonly keyColumns: readonly ColumnId[];

  /** The first row of a block; for `blockCount`, the number of rows. */
  blockStart(block: number): number;
  blockOf(row: number): number;
  /** A whole block of a column, through the cache. It is NULL where it was never written. */
  column(block: number, id: ColumnId): Vector;
  /** Like `column`, but adds nothing to the cache: for merges, which read each block once. */
  columnOnce(block: number, id: ColumnId): Vector;
  /** One value. Unless its block is in the cache, only the bytes that hold it are decoded. */
  value(row: number, id: ColumnId): Value;

  statistics(id: ColumnId): ColumnStatistics;
  blockStatistics(block: number, id: ColumnId): BlockStatistics;

  /**
   * Every row with this primary key, ascending, old versions too.
   *
   * @param hash `hashKey(key)`, for a caller that asks many segments for one key.
   * @param isWanted Drops rows before their keys are compared, which is the costly part.
   */
  findKey(key: readonly Value[], hash?: number, isWanted?: (row: number) => boolean): number[];
  findSeqNo(seqNo: number): number | undefined;
  /** One answer for each block. It counts index lookups, and leaves counting blocks to the scan. */
  candidates(conditions: readonly Condition[], counters: ScanCounters): BlockCandidates[];

  /** Checks every byte of the file against its checksum. */
  verify(): void;
  /** Closes the file, and drops what the cache holds of it. */
  close(): void;
}
