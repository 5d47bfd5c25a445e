import type { Commit, StoredSegment } from '../commit/commit.js';
import { Alarm } from '../copy/alarm.js';
import { Semaphore } from '../copy/semaphore.js';
import type { Storage, WrittenSegment } from '../copy/storage.js';
import type { MergeStats } from '../shard-stats.js';
import { forgottenBelow } from '../state/history.js';
import { carryOverEnded } from './carry-over.js';
import { countUnmerged, type MergeCandidate, type MergeRange, planMerge } from './merge-policy.js';
import { type Retention, rewrite, rewrittenSegment } from './rewrite.js';

/** With more small segments than this, writers wait for the merges. */
const MAX_UNMERGED_SEGMENTS = 64;

export type MergePlanner = (segments: readonly MergeCandidate[]) => MergeRange | undefined;

/** Runs a copy's merges. They work on its last commit, and never on what only the log holds. */
export class Merger {
  readonly #storage: Storage;
  readonly #wake: () => void;
  readonly #retry: Alarm;
  /** The inputs of each merge that is running. */
  readonly #running = new Set<readonly StoredSegment[]>();
  /** Merges that are running, or waiting for the node to have room. */
  readonly #pending = new Set<Promise<boolean>>();
  readonly #forcedTurn = new Semaphore(1);
  #forcedCount = 0;
  #hasBacklog = false;
  #totals = { count: 0, totalRows: 0, totalBytes: 0, totalTimeMs: 0 };

  constructor(storage: Storage, wake: () => void) {
    this.#storage = storage;
    this.#wake = wake;
    this.#retry = new Alarm(storage.node.clock, () => this.review());
  }

  /** Whether writers should wait. */
  get isBehind(): boolean {
    return this.#hasBacklog && this.#pending.size > 0;
  }

  get stats(): MergeStats {
    const current = [...this.#running].flat();
    return {
      ...this.#totals,
      currentCount: this.#running.size,
      currentRows: sum(current, 'rowCount'),
      currentBytes: sum(current, 'sizeBytes'),
    };
  }

  /** Starts a merge if the policy asks for one. */
  review(): void {
    if (!this.#storage.isUsable) return;
    const candidates = this.#candidates();
    this.#hasBacklog = countUnmerged(candidates) > MAX_UNMERGED_SEGMENTS;
    if (this.#retry.isSet || this.#forcedCount > 0) return;
    const isQueued = this.#pending.size > this.#running.size;
    if (isQueued || this.#pending.size >= this.#storage.options().maxConcurrentMerges) return;
    // A failure is logged and retried where it happens.
    if (planMerge(candidates)) this.#start(planMerge).catch(() => undefined);
  }

  /** Merges until the planner is content. It sees no new segments, so writes cannot prolong it. */
  async force(planner: MergePlanner): Promise<void> {
    this.#forcedCount++;
    try {
      await this.#forcedTurn.run(async () => {
        await Promise.allSettled(this.#pending);
        const { nextGeneration } = this.#storage.folder;
        let hasMerged = true;
        while (hasMerged) hasMerged = await this.#start(planner, nextGeneration);
      });
    } finally {
      this.#forcedCount--;
      this.review();
    }
  }

  close(): void {
    this.#retry.cancel();
  }

  /** Resolves with whether there was something to merge by the time that the node had room. */
  #start(planner: MergePlanner, belowGeneration = Infinity): Promise<boolean> {
    const storage = this.#storage;
    const merged = storage
      .run(async () => {
        // The merge must count as pending before it can cause another review.
        await Promise.resolve();
        const merge = () => this.#merge(planner, belowGeneration);
        return storage.node.mergeSlots.run(merge, storage.closing);
      })
      .catch((error: unknown) => {
        if (storage.isUsable) {
          const details = { shard: storage.id, err: error };
          storage.node.logger.warn(details, 'A merge failed, and will be tried again');
          this.#retry.backOff();
        }
        throw error;
      })
      .finally(() => {
        this.#pending.delete(merged);
        this.review();
        this.#wake();
      });
    this.#pending.add(merged);
    return merged;
  }

  async #merge(planner: MergePlanner, belowGeneration: number): Promise<boolean> {
    const storage = this.#storage;
    storage.checkUsable();
    const range = planner(this.#candidates(belowGeneration));
    if (!range) return false;
    const { commit } = storage.contents;
    const inputs = commit.segments.slice(range.from, range.to);
    const retention = retentionOf(commit);
    const startMs = storage.node.clock.monotonicMs();
    const releaseInputs = commit.files.share();
    this.#running.add(inputs);
    try {
      this.review();
      await storage.folder.withScratch(async (scratch) => {
        const written = await rewrite(storage, scratch, inputs, retention);
        await storage.exclusively(() => this.#replace(inputs, written, retention));
      });
    } finally {
      this.#running.delete(inputs);
      releaseInputs();
    }
    this.#retry.resetBackoff();
    const { count, totalRows, totalBytes, totalTimeMs } = this.#totals;
    this.#totals = {
      count: count + 1,
      totalRows: totalRows + sum(inputs, 'rowCount'),
      totalBytes: totalBytes + sum(inputs, 'sizeBytes'),
      totalTimeMs: totalTimeMs + storage.node.clock.monotonicMs() - startMs,
    };
    return true;
  }

  /** Carries over the rows that ended meanwhile: up to the last commit for the disk, then all. */
  async #replace(
    merged: readonly StoredSegment[],
    written: WrittenSegment,
    retention: Retention,
  ): Promise<void> {
    const storage = this.#storage;
    storage.checkUsable();
    const { position, header, segments } = storage.contents.commit;
    const from = segments.findIndex(({ generation }) => generation === merged[0]!.generation);
    // A recovery has replaced the inputs.
    if (from < 0) return;
    const inputs = segments.slice(from, from + merged.length);
    const outputs =
      written.rowCount > 0 ? [rewrittenSegment(storage, inputs, written, retention)] : [];
    const draft = {
      position,
      header,
      segments: segments.toSpliced(from, inputs.length, ...outputs),
    };
    await storage.commit(draft, (saved) => {
      const upToDate = saved.segments.map((segment) => {
        if (segment.generation !== written.generation) return segment;
        const endedByNow = inputs.map((input) => input.ended.view());
        return { ...segment, ended: carryOverEnded(endedByNow, written) };
      });
      storage.contents.adopt({ ...saved, segments: upToDate });
    });
  }

  #candidates(belowGeneration = Infinity): MergeCandidate[] {
    const { commit, header } = this.#storage.contents;
    const { history } = commit.header;
    const merging = new Set([...this.#running].flat().map((segment) => segment.generation));
    const forgottenSeqNo = forgottenBelow(history);
    return commit.segments.map(({ generation, endSeqNo, rowCount, sizeBytes, tallies }) => {
      const passed = tallies.filter((tally) => tally.belowSeqNo <= history.fromSeqNo);
      return {
        rowCount,
        sizeBytes,
        reclaimableRows: endSeqNo <= forgottenSeqNo ? rowCount : sum(passed, 'rows'),
        isOffLimits: merging.has(generation) || generation >= belowGeneration,
        isTruncated: endSeqNo <= header.history.liveFromSeqNo,
      };
    });
  }
}

function retentionOf({ header: { history }, segments }: Commit): Retention {
  return {
    retainFromSeqNo: history.fromSeqNo,
    historyPaths: segments
      .filter((each) => each.endSeqNo > history.fromSeqNo)
      .map(({ path }) => path),
    dropBelowSeqNo: forgottenBelow(history),
  };
}

function sum<Field extends string>(items: readonly Record<Field, number>[], field: Field): number {
  return items.reduce((total, item) => total + item[field], 0);
}
