import type { Disk } from '../log/index.js';
import type { Clock, GroupStatus, NodeId, Random } from '../raft/index.js';
import type {
  CommitStore,
  Outcome,
  ShardCommand,
  ShardCopy,
  ShardReader,
  ShardScanner,
  TaskRunner,
} from '../shard/index.js';
import type { Logger } from '../values/index.js';
import type { ClusterState, ShardId } from './metadata/cluster-state.js';
import type { MetadataCommand } from './metadata/generated/commands.js';
import type { NodeRecord } from './metadata/generated/state.js';
import type { NodeSettings } from './settings/node-settings.js';
import type { Network } from './transport/network.js';
import type { Transport } from './transport/transport-interface.js';

export interface ClusterOptions {
  readonly settings: NodeSettings;
  /** The log goes in `log` and the shards in `shards`, both under `path.data`. */
  readonly disk: Disk;
  readonly clock: Clock;
  readonly random: Random;
  readonly network: Network;
  /** Stays the caller's to close, after the cluster. So does the task runner. */
  readonly commitStore: CommitStore;
  readonly taskRunner: TaskRunner;
  readonly logger: Logger;
  /** The node cannot go on safely, and its process must end. */
  readonly onFatal: (error: Error) => void;
}

/** One node's part in a cluster. */
export interface Cluster {
  /** This node. */
  readonly node: NodeRecord;
  /** The port on which it listens for other nodes. */
  readonly transportPort: number;
  readonly settings: NodeSettings;
  readonly transport: Transport;
  readonly metadata: Metadata;
  readonly router: Router;
  readonly copies: LocalCopies;
  /** The cluster's nodes that this one can reach, and itself even before it has joined. */
  livingNodes(): NodeRecord[];
  /** Hands leadership over to other nodes, and stops. */
  close(): Promise<void>;
}

/** The metadata group, from any node. Waits end with the signal's reason if that aborts. */
export interface Metadata {
  /** Undefined until this node has found its cluster. */
  readonly clusterId: string | undefined;
  /** The group's leader, if this node knows of one. */
  readonly master: NodeId | undefined;
  /** What this node has applied, which may be behind. */
  readonly current: ClusterState;
  /** A state with all that was acknowledged before the call. Fails with `noMaster` after 30 s. */
  read(signal?: AbortSignal): Promise<ClusterState>;
  /**
   * Applies the command exactly once, commits any fence that it needs, and gives a state that
   * includes it. A refusal is a `SqlError`. After 30 s it fails with `noMaster` or `diskFull` if
   * the command certainly had no effect, and otherwise with `outcomeUnknown`.
   */
  submit(command: MetadataCommand, signal?: AbortSignal): Promise<ClusterState>;
  /** The first of `count` consecutive numbers that nobody else gets. A sequence starts at 1. */
  reserve(sequence: string, count: number, signal?: AbortSignal): Promise<number>;
  /** Calls the listener soon after `current` or `master` changes. Returns the way to stop that. */
  onChange(listener: () => void): () => void;
  /** Undefined until this node has found its cluster. */
  status(): GroupStatus | undefined;
}

/** A proposal that was `stale` is reported as an `outcomeUnknown` error instead. */
export type WriteOutcome = Exclude<Outcome, { kind: 'stale' }>;

/** Reaches shards wherever they are. Waits end with the signal's reason if that aborts. */
export interface Router {
  /**
   * Applies the command exactly once, through any change of leader. `fenced` means that nothing was
   * written, and that the statement must be planned again. After 30 s it fails with
   * `shardUnavailable` or `diskFull` if nothing was written, and otherwise with `outcomeUnknown`.
   * It waits while too many bytes are in flight. An encoded command may have `MAX_COMMAND_BYTES`.
   */
  write(
    shard: ShardId,
    epoch: number,
    command: ShardCommand,
    signal?: AbortSignal,
  ): Promise<WriteOutcome>;
  /**
   * The best node to read the shard on: its leader if that is known and alive, else any living
   * node with a copy. Undefined if there is none outside `avoid`, or no such shard.
   */
  locate(shard: ShardId, avoid?: ReadonlySet<NodeId>): NodeId | undefined;
  /**
   * This node's copy, with everything acknowledged before the call. The caller must release it.
   * It waits a few seconds for a leader, and fails with `shardUnavailable`: try another node.
   */
  readLocal(shard: ShardId, signal?: AbortSignal): Promise<ShardReader>;
  /**
   * Waits until each shard has as many copies on living nodes as its table's
   * `write.wait_for_active_shards` asks for. Fails with `shardUnavailable` after 30 s.
   */
  waitForActiveShards(shards: Iterable<ShardId>, signal?: AbortSignal): Promise<void>;
}

/** The shard copies on this node. */
export interface LocalCopies {
  /** The main thread's scanner, for point reads and tiny queries. */
  readonly scanner: ShardScanner;
  get(shard: ShardId): ShardCopy | undefined;
  all(): ShardCopy[];
}
