import type { ColumnId } from '../values/index.js';

/** The columns that a shard adds to every row. */
export const SystemColumn = {
  /** Names one version of one row within its shard. It starts at 0. */
  seqNo: 0,
  /** Starts at 1, and grows with the first write of each new leader. */
  primaryTerm: 1,
  /** 1 for an inserted row, and one more for each version that replaces it. */
  version: 2,
  /** The leader's stamp on the entry that wrote the version. */
  timeMs: 3,
  /** The version that this operation replaced or deleted; NULL for an insert or a truncate. */
  endedSeqNo: 4,
  /** An `Operation`. */
  operation: 5,
} as const satisfies Record<string, ColumnId>;

/** Every operation is a row. All but a `write` are tombstones: never live, and without data. */
export const Operation = { write: 0, delete: 1, truncate: 2 } as const;

/** The IDs from here on are the writer's to give. A shard attaches no meaning to them. */
export const FIRST_DATA_COLUMN: ColumnId = 8;
