import type { ColumnId } from '../values/index.js';

/** A term dictionary for text, or a BKD tree over numbers, IP addresses or geo points. */
export type IndexKind = 'terms' | 'numbers' | 'addresses' | 'geoPoints';

/** A table's present settings. Copies may see them change at different times. */
export interface ShardOptions {
  readonly indexes: ReadonlyMap<ColumnId, IndexKind>;
  /** Columns that no reader will ask for again, which a merge may leave out. */
  readonly droppedColumns: readonly ColumnId[];
  readonly codec: 'default' | 'best_compression';
  readonly flushThresholdBytes: number;
  readonly retentionLeasePeriodMs: number;
  readonly historyRetentionMs: number;
  readonly maxConcurrentMerges: number;
}
