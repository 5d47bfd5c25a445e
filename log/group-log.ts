/** An entry as the log keeps it. What `type` and `data` mean is the business of its group. */
export interface LogEntry {
  readonly index: number;
  readonly term: number;
  readonly type: number;
  readonly data: Uint8Array;
}

/**
 * One group's part of the node's log. Changes show in reads at once, and become durable in the
 * order in which they were made, across all groups: see `Log.sync`.
 */
export interface GroupLog {
  /** A small record that each write replaces: the term, the vote. Undefined for a new group. */
  readonly state: Uint8Array | undefined;
  /** The first entry kept. When there is none, it is `lastIndex + 1`. A new group's is 1. */
  readonly firstIndex: number;
  readonly lastIndex: number;
  /** The size of the entries kept. */
  readonly sizeBytes: number;
  /** Known from `firstIndex - 1` to `lastIndex`, without reading the disk. */
  term(index: number): number | undefined;
  /** Entries from `from` up to but excluding `to`: at least one, then as many as fit. */
  entries(from: number, to: number, maxBytes: number): LogEntry[];
  /**
   * Adds consecutive entries, replacing those at and after the first one's index. A crash keeps
   * all of them or none. Their data is not always copied, and must never change afterwards.
   */
  append(entries: readonly LogEntry[]): void;
  setState(state: Uint8Array): void;
  /** Drops the entries up to and including `index`. */
  trim(index: number): void;
  /** Drops all entries, and continues after this index and term, as a snapshot requires. */
  reset(index: number, term: number): void;
}

/** One durable log for all groups of a node. */
export interface Log {
  /** The group's log, which is empty if nothing was ever written to it. */
  group(id: number): GroupLog;
  groupIds(): number[];
  /** Drops a group's entries and state. Its old `GroupLog` must not be used again. */
  remove(id: number): void;
  /**
   * Resolves once every change made before the call is durable. Concurrent calls share a write and
   * an fsync. On a full disk it stays pending until `retry` finds room; after a failed fsync it
   * never settles, since the process is ending.
   */
  sync(): Promise<void>;
  /** The size of the changes that are not yet durable. */
  readonly unsyncedBytes: number;
  /** Whether the last write failed for lack of space. */
  readonly full: boolean;
  /** Tries the stalled write again. */
  retry(): void;
  /** The groups whose entries keep old files alive, and which should checkpoint and trim. */
  groupsToTrim(): number[];
  close(): Promise<void>;
}
