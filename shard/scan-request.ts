import type { ColumnId, GeoPoint, RowList, Value, Vector } from '../values/index.js';

/** Numbers compare as numbers, with NaN above all others, and text by code point. */
export type Scalar = boolean | number | bigint | string;

export interface Bound {
  readonly value: Scalar;
  readonly inclusive: boolean;
}

/**
 * Something that every wanted row satisfies. For a column of arrays, the tests on values ask for
 * some element that passes, and the tests for NULL look at the array itself.
 */
export type Condition = { readonly column: ColumnId } & (
  | { readonly kind: 'oneOf'; readonly values: readonly Scalar[] }
  | { readonly kind: 'range'; readonly lower?: Bound; readonly upper?: Bound }
  | { readonly kind: 'prefix'; readonly prefix: string }
  /** Inclusive, in the order of addresses and not of their text. */
  | { readonly kind: 'addressRange'; readonly lower?: string; readonly upper?: string }
  | { readonly kind: 'box'; readonly southWest: GeoPoint; readonly northEast: GeoPoint }
  | { readonly kind: 'null' }
  | { readonly kind: 'notNull' }
);

export interface ScanRequest {
  /** They only let the scan skip rows. It may return others too, so the caller still filters. */
  readonly conditions: readonly Condition[];
  /** Likewise: the primary keys of the wanted rows, in the order of the key columns. */
  readonly keys?: readonly (readonly Value[])[];
  /**
   * Scans with every `index` below `count` together return each row once. A block always falls
   * into the same share, so the thread that takes a share finds it in its own cache.
   */
  readonly share: { readonly index: number; readonly count: number };
}

/** Some rows of a shard, whose columns are read only when they are asked for. */
export interface ScanBlock {
  readonly rowCount: number;
  /** The rows that are live and may match, ascending and never empty; undefined for all. */
  readonly selection: RowList | undefined;
  /** All `rowCount` rows of a column, NULL where it was never written. */
  column(id: ColumnId): Vector;
}

/** What a scan did, for EXPLAIN ANALYZE. The scan adds to it. */
export interface ScanCounters {
  blocksRead: number;
  blocksSkipped: number;
  indexLookups: number;
}
