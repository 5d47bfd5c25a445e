import type { Cluster, ShardId } from '../../../cluster/index.js';
import { isCorruption, type ShardReader } from '../../../shard/index.js';
import { memoize } from '../../memoize.js';
import { nodesOf, scansOf } from '../../planner/plan-tree.js';
import type { Plan } from '../../planner/plan.js';
import { pinsKey } from '../../planner/restrictions.js';
import { executeFragment } from '../execute.js';
import { framesOf, fromMessage, toMessage } from '../fragment-codec.js';
import { ShardsRequest } from '../generated/fragment.js';
import { lateKeysOf, mayHaveLateKeys, NO_LATE_KEYS } from '../late-keys.js';
import type { ThreadResources } from '../resources/thread-resources.js';
import type { Fragment, Piece, ScanInput } from '../runtime.js';
import { mergeStreams } from './merge-streams.js';
import type { QueryWorkers } from './query-worker.js';

export const SHARDS_SERVICE = 'sql.shards';

/** Up to here, handing rows to a worker costs more than handling them on the main thread. */
export const INLINE_ROWS = 4096;

const traitsOf = memoize((plan: Plan) => ({
  scan: scansOf(plan)[0]!,
  readsOneRow: pinsKey(scansOf(plan)[0]!, ['=']),
  multipliesRows: nodesOf(plan).some(({ kind }) => kind === 'expand' || kind === 'join'),
}));

/** Runs fragments on this node's copies, for itself and for other nodes. */
export class LocalShards {
  readonly #cluster: Pick<Cluster, 'router' | 'copies' | 'metadata'>;
  readonly #workers: QueryWorkers;
  readonly #resources: ThreadResources;

  constructor(
    cluster: Pick<Cluster, 'router' | 'copies' | 'metadata' | 'transport'>,
    workers: QueryWorkers,
    resources: ThreadResources,
  ) {
    this.#cluster = cluster;
    this.#workers = workers;
    this.#resources = resources;
    cluster.transport.handle(SHARDS_SERVICE, (bytes, { signal }) => {
      const { fragment, shards } = ShardsRequest.decode(bytes);
      return framesOf(this.run(fromMessage(fragment), shards, signal));
    });
  }

  async *run(
    fragment: Fragment,
    shards: readonly ShardId[],
    signal: AbortSignal,
  ): AsyncIterable<Piece> {
    const readers = await this.#read(shards, signal);
    try {
      const views = readers.map(({ view }) => view);
      const { scan } = traitsOf(fragment.plan);
      const lateKeys = mayHaveLateKeys(scan, views)
        ? lateKeysOf(scan, await this.#cluster.metadata.read(signal))
        : NO_LATE_KEYS;
      yield* this.#scan(fragment, { views, lateKeys }, signal);
    } catch (error) {
      // Each copy knows whether the damaged file is its own.
      if (isCorruption(error))
        for (const shard of shards) this.#cluster.copies.get(shard)?.reportCorruption(error);
      throw error;
    } finally {
      for (const reader of readers) reader.release();
    }
  }

  async #read(shards: readonly ShardId[], signal: AbortSignal): Promise<ShardReader[]> {
    const outcomes = await Promise.allSettled(
      shards.map((shard) => this.#cluster.router.readLocal(shard, signal)),
    );
    const readers = outcomes.flatMap((outcome) =>
      outcome.status === 'fulfilled' ? outcome.value : [],
    );
    const failure = outcomes.find((outcome) => outcome.status === 'rejected');
    if (!failure) return readers;
    for (const reader of readers) reader.release();
    throw failure.reason;
  }

  #scan(
    fragment: Fragment,
    input: Omit<ScanInput, 'share'>,
    signal: AbortSignal,
  ): AsyncIterable<Piece> {
    const { readsOneRow, multipliesRows } = traitsOf(fragment.plan);
    const rowCount = input.views.reduce((sum, view) => sum + view.liveRowCount, 0);
    if (!multipliesRows && (readsOneRow || rowCount <= INLINE_ROWS)) {
      const scanInput = { ...input, share: { index: 0, count: 1 } };
      return executeFragment(fragment, { resources: this.#resources, signal, scanInput });
    }
    const message = toMessage(fragment);
    const { count } = this.#workers;
    const shares = Array.from(
      { length: count },
      (_, index) => (shareSignal: AbortSignal) =>
        this.#workers.stream(
          { kind: 'scan', fragment: message, input: { ...input, share: { index, count } } },
          { signal: shareSignal, worker: index },
        ),
    );
    return mergeStreams(shares, signal);
  }
}
