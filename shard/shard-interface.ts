import type { Disk } from '../log/index.js';
import type {
  Clock,
  GroupId,
  MemberId,
  Position,
  RaftGroup,
  RaftHost,
  Random,
} from '../raft/index.js';
import type { ColumnId, Logger } from '../values/index.js';
import type { CommitStore } from './commit/commit-store.js';
import type { Outcome, Proposal } from './generated/commands.js';
import type { ShardScanner } from './read/shard-scanner.js';
import type { ShardView } from './read/shard-view.js';
import type { ShardOptions } from './shard-options.js';
import type { ColumnStatistics, ShardStats } from './shard-stats.js';
import type { TaskRunner } from './tasks/task.js';

/** What all the shards of a node share. */
export interface StoreLimits {
  /** Past this sum of write buffers the largest are flushed; at twice as much, writers wait. */
  readonly bufferBytes: number;
  /** The main thread's cache of decoded blocks, for applying entries and for point reads. */
  readonly blockCacheBytes: number;
  readonly maxOpenFiles: number;
  readonly maxConcurrentFlushes: number;
  readonly maxConcurrentMerges: number;
  /** How fast the node sends snapshots to recovering copies. */
  readonly recoveryBytesPerSecond: number;
}

export interface ShardStoreOptions {
  /** Holds a folder for each shard, and nothing else. */
  readonly directory: string;
  readonly disk: Disk;
  readonly clock: Clock;
  readonly random: Random;
  /** Stays the caller's to close. Group 0's commit point is not a shard's, and is left alone. */
  readonly commitStore: CommitStore;
  readonly taskRunner: TaskRunner;
  /** Stays the caller's to close, before the store. */
  readonly raftHost: RaftHost;
  readonly logger: Logger;
  /** An invariant is broken, and the node must stop. */
  readonly onFatal: (error: Error) => void;
  readonly limits?: Partial<StoreLimits>;
}

export interface OpenShardOptions {
  readonly id: GroupId;
  readonly member: MemberId;
  /** Where a founder starts, unless it has a commit point. Others start at `EMPTY_POSITION`. */
  readonly founding?: Position | undefined;
  /** Called often, so it should be cheap. */
  readonly options: () => ShardOptions;
}

/** A node's shard copies. */
export interface ShardStore {
  /** The main thread's scanner, for point reads and tiny queries. */
  readonly scanner: ShardScanner;
  /** Starts a copy and its Raft group. What another member of the group left here is removed. */
  open(options: OpenShardOptions): Promise<ShardCopy>;
  get(id: GroupId): ShardCopy | undefined;
  /** Stops the copy if it runs, and drops its log, its commit point and its files. */
  remove(id: GroupId): Promise<void>;
  /** The shards that are open or have a commit point. */
  storedIds(): GroupId[];
  /** Changes limits while the node runs. */
  setLimits(limits: Partial<Pick<StoreLimits, 'bufferBytes' | 'recoveryBytesPerSecond'>>): void;
  /** Waits for work in progress to end. It does not flush: the log holds the rest. */
  close(): Promise<void>;
}

export interface OptimizeOptions {
  /** Without it, the merge policy decides. */
  readonly maxSegments?: number | undefined;
  readonly onlyExpungeDeletes?: boolean | undefined;
  /** Whether to trim the log afterwards. True by default. */
  readonly flush?: boolean | undefined;
}

/** A snapshot, whose files stay until it is released. */
export interface ShardReader {
  readonly view: ShardView;
  release(): void;
}

/** This node's copy of one shard. */
export interface ShardCopy {
  readonly id: GroupId;
  readonly group: RaftGroup<unknown>;
  /** On the leader. Rejects with a `RaftError`. */
  propose(proposal: Proposal): Promise<Outcome>;
  /** On any copy: everything acknowledged before the call. Rejects with a `RaftError`. */
  read(): Promise<ShardReader>;
  /** What this copy has applied, without asking the leader. Throws if the copy is damaged. */
  readLocal(): ShardReader;
  /** Writes this copy's buffer to a segment and trims its log. */
  flush(): Promise<void>;
  /**
   * On the leader: retains the operations from `seqNo` on for a named holder, or with undefined
   * releases them. A lease cannot bring back history that is gone: see `stats().historyFromSeqNo`.
   */
  setLease(holder: string, seqNo: number | undefined): Promise<void>;
  /** Flushes without trimming the log. A leader then moves the leases as far as they can go. */
  checkpoint(): Promise<void>;
  /** Flushes and merges this copy's segments. */
  optimize(options?: OptimizeOptions): Promise<void>;
  /**
   * For an error of a scan for which `isCorruption` holds. If the damaged file is one that the
   * copy still uses, it stops serving, and is rebuilt from a peer.
   */
  reportCorruption(error: Error): void;
  /** Tells the copy that its `options` give something new. */
  optionsChanged(): void;
  readonly liveRowCount: number;
  stats(): ShardStats;
  /** Estimates from the segments' footers; undefined if no segment has the column. */
  columnStatistics(column: ColumnId): ColumnStatistics | undefined;
}
