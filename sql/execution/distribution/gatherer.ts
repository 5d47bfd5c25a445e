import {
  type Cluster,
  type ClusterState,
  type ShardId,
  UNAVAILABLE_AFTER_MS,
} from '../../../cluster/index.js';
import { type NodeId, sleep } from '../../../raft/index.js';
import { isSqlError, SqlError } from '../../../values/index.js';
import { memoize } from '../../memoize.js';
import { scansOf } from '../../planner/plan-tree.js';
import type { Plan } from '../../planner/plan.js';
import { Environment } from '../compiler/environment.js';
import { toMessage } from '../fragment-codec.js';
import { ShardsRequest } from '../generated/fragment.js';
import type { ThreadResources } from '../resources/thread-resources.js';
import type { Fragment, Piece } from '../runtime.js';
import { type LocalShards, SHARDS_SERVICE } from './local-shards.js';
import { mergeStreams } from './merge-streams.js';
import { shardsToRead } from './shard-choice.js';

const RETRY_DELAY_MS = 100;

const scanOf = memoize((fragment: Plan) => scansOf(fragment)[0]!);

interface Attempt {
  readonly fragment: Fragment;
  readonly deadlineMs: number;
  /** The nodes that have failed for these shards since the last pause. */
  readonly failed: ReadonlySet<NodeId>;
}

type Parts = Pick<Cluster, 'router' | 'transport' | 'metadata'>;

/** Sends a fragment to the leaders of its shards, and to other copies if those fail. */
export class Gatherer {
  readonly #cluster: Parts;
  readonly #local: LocalShards;
  readonly #resources: Pick<ThreadResources, 'clock' | 'random'>;

  constructor(
    cluster: Parts,
    local: LocalShards,
    resources: Pick<ThreadResources, 'clock' | 'random'>,
  ) {
    this.#cluster = cluster;
    this.#local = local;
    this.#resources = resources;
  }

  gather(fragment: Fragment, state: ClusterState, signal: AbortSignal): AsyncIterable<Piece> {
    const { clock, random } = this.#resources;
    const scan = scanOf(fragment.plan);
    const environment = new Environment(fragment.context, random, fragment.parameters);
    const shards = shardsToRead(state.tables.get(scan.tableId)!, scan, environment);
    const deadlineMs = clock.monotonicMs() + UNAVAILABLE_AFTER_MS;
    return this.#read(shards, { fragment, deadlineMs, failed: new Set() }, signal);
  }

  #read(shards: readonly ShardId[], attempt: Attempt, signal: AbortSignal): AsyncIterable<Piece> {
    const byNode = new Map<NodeId | undefined, ShardId[]>();
    for (const shard of shards) {
      const node = this.#cluster.router.locate(shard, attempt.failed);
      if (!byNode.get(node)?.push(shard)) byNode.set(node, [shard]);
    }
    const streams = [...byNode].map(
      ([node, group]) =>
        (groupSignal: AbortSignal) =>
          node === undefined
            ? this.#readLater(group, attempt, groupSignal)
            : this.#readOn(node, group, attempt, groupSignal),
    );
    return mergeStreams(streams, signal);
  }

  async *#readOn(
    node: NodeId,
    shards: readonly ShardId[],
    attempt: Attempt,
    signal: AbortSignal,
  ): AsyncIterable<Piece> {
    const { transport } = this.#cluster;
    const { fragment } = attempt;
    const pieces =
      node === transport.localNode
        ? this.#local.run(fragment, shards, signal)
        : transport.stream(
            node,
            SHARDS_SERVICE,
            ShardsRequest.encode({ fragment: toMessage(fragment), shards }),
            signal,
          );
    let delivered = false;
    try {
      for await (const piece of pieces) {
        delivered = true;
        yield piece;
      }
    } catch (error) {
      // Another copy would repeat the rows that were delivered, so then the query has to fail.
      if (
        delivered ||
        !isSqlError(error, 'nodeUnavailable', 'shardUnavailable', 'shuttingDown', 'corruptData')
      )
        throw error;
      signal.throwIfAborted();
      const failed = new Set([...attempt.failed, node]);
      const isLastCopy = shards.some(
        (shard) => this.#cluster.router.locate(shard, failed) === undefined,
      );
      if (this.#isOverdue(attempt) || (isLastCopy && error.kind === 'corruptData')) throw error;
      yield* this.#read(shards, { ...attempt, failed }, signal);
    }
  }

  async *#readLater(
    shards: readonly ShardId[],
    attempt: Attempt,
    signal: AbortSignal,
  ): AsyncIterable<Piece> {
    const state = this.#cluster.metadata.current;
    const { tableId, tableName } = scanOf(attempt.fragment.plan);
    const table = state.tables.get(tableId);
    if (!table) throw new SqlError('unknownRelation', `Relation '${tableName}' was dropped`);
    if (
      table.partitions.some(({ formerShards }) =>
        formerShards.some((each) => shards.includes(each)),
      )
    )
      throw new SqlError('shardUnavailable', `The shards of ${tableName} were replaced meanwhile`);
    // A partition that was dropped meanwhile has no rows.
    const remaining = shards.filter((shard) => state.ownerOf(shard));
    if (remaining.length === 0) return;
    if (this.#isOverdue(attempt)) {
      throw new SqlError(
        'shardUnavailable',
        `${remaining.length} shards of ${tableName} have no majority of their copies within reach`,
      );
    }
    await sleep(this.#resources.clock, RETRY_DELAY_MS, signal);
    yield* this.#read(remaining, { ...attempt, failed: new Set() }, signal);
  }

  #isOverdue({ deadlineMs }: Attempt): boolean {
    return this.#resources.clock.monotonicMs() >= deadlineMs;
  }
}
