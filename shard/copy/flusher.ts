import type { WriteBuffer } from '../buffer/write-buffer.js';
import { asOfNow, newSegment, type StoredSegment } from '../commit/commit.js';
import type { FileHold } from '../commit/shard-folder.js';
import type { FlushStats } from '../shard-stats.js';
import { Alarm } from './alarm.js';
import type { BufferOwner } from './buffer-budget.js';
import type { Storage } from './storage.js';

/** Whatever the table's threshold is: these bound a flush's duration and a restart's replay. */
const MAX_UNFLUSHED_BYTES = 32 * 2 ** 20;
const MAX_UNFLUSHED_OPERATIONS = 750_000;
/** Each truncate leaves a buffer behind. */
const MAX_BUFFERS = 4;
/** Replaying an entry takes about as long as replaying so many more bytes. */
const ENTRY_OVERHEAD_BYTES = 512;
/** Leases follow commit points, so even a trickle of writes is flushed in the end. */
const MAX_UNFLUSHED_MS = 300_000;

/** Decides when a copy's buffers become segments, and makes them so. */
export class Flusher implements BufferOwner {
  readonly wake: () => void;
  readonly #storage: Storage;
  readonly #alarm: Alarm;
  #stats: FlushStats = { count: 0, periodicCount: 0, totalTimeMs: 0 };
  /** The flush that has not begun yet, which new requests join. */
  #next: Promise<void> | undefined;
  #unfinished = 0;
  #awaitsRetry = false;
  /** Since the last flush began. */
  #logBytes = 0;
  #operations = 0;

  constructor(storage: Storage, wake: () => void) {
    this.#storage = storage;
    this.wake = wake;
    this.#alarm = new Alarm(storage.node.clock, () => {
      this.#awaitsRetry = false;
      this.flushSoon();
    });
  }

  get stats(): FlushStats {
    return this.#stats;
  }

  get isFlushing(): boolean {
    return this.#unfinished > 0 || this.#awaitsRetry;
  }

  /** Whether writers should wait. */
  get isBehind(): boolean {
    const isFull = this.#logBytes >= MAX_UNFLUSHED_BYTES * 2;
    const isLong = this.#operations >= MAX_UNFLUSHED_OPERATIONS * 2;
    return isFull || isLong || this.#storage.node.budget.mustWait(this);
  }

  noteEntry(bytes: number, operations: number): void {
    this.#logBytes += bytes + ENTRY_OVERHEAD_BYTES;
    this.#operations += operations;
    if (operations > 0 && !this.#alarm.isSet) this.#alarm.within(MAX_UNFLUSHED_MS);
    this.review();
  }

  /** Starts a flush if one is due, and tells the node how much memory the buffers hold. */
  review(): void {
    if (!this.isFlushing && this.#isDue()) this.flushSoon();
    this.#storage.node.budget.update(this, this.#storage.contents.bufferBytes);
  }

  flushSoon(): void {
    if (this.#next || this.#awaitsRetry || !this.#storage.isUsable) return;
    // A failure is logged and retried where it happens.
    this.#request(true).catch(() => undefined);
  }

  /** Commits all that has been applied. */
  flush(): Promise<void> {
    return this.#next ?? this.#request(false);
  }

  /** For when the buffers are gone: the copy is closed, damaged or replaced by a snapshot. */
  reset(): void {
    this.#alarm.cancel();
    this.#awaitsRetry = false;
    this.#logBytes = this.#operations = 0;
    this.#storage.node.budget.update(this, 0);
  }

  #isDue(): boolean {
    const { header, commit, buffers } = this.#storage.contents;
    // Merges go by the committed start of history. With rows to flush, their flush will bring it.
    const hasOnlyMovedHistory =
      header.history.fromSeqNo > commit.header.history.fromSeqNo &&
      header.nextSeqNo === commit.header.nextSeqNo;
    return (
      this.#logBytes > Math.min(this.#storage.options().flushThresholdBytes, MAX_UNFLUSHED_BYTES) ||
      this.#operations >= MAX_UNFLUSHED_OPERATIONS ||
      buffers.length > MAX_BUFFERS ||
      hasOnlyMovedHistory
    );
  }

  #request(isPeriodic: boolean): Promise<void> {
    const storage = this.#storage;
    this.#unfinished++;
    const flushed = storage.run(async () => {
      // An entry may have asked for this flush, and must be applied whole before it begins.
      await Promise.resolve();
      await storage.exclusively(() =>
        storage.node.flushSlots.run(() => this.#flush(isPeriodic), storage.closing),
      );
    });
    return (this.#next = flushed.then(
      () => this.#finish(undefined),
      (error: unknown) => {
        this.#finish(error);
        throw error;
      },
    ));
  }

  #finish(error: unknown): void {
    const { id, node, isUsable } = this.#storage;
    this.#unfinished--;
    if (!isUsable) return;
    this.#awaitsRetry = error !== undefined;
    if (this.#awaitsRetry) {
      node.logger.warn({ shard: id, err: error }, 'A flush failed, and will be tried again');
      this.#alarm.backOff();
    } else {
      this.#alarm.resetBackoff();
    }
    this.review();
    this.wake();
  }

  async #flush(isPeriodic: boolean): Promise<void> {
    const storage = this.#storage;
    const { contents, node } = storage;
    this.#next = undefined;
    storage.checkUsable();
    this.#alarm.cancel();
    if (contents.applied.index === contents.commit.position.index) return;
    const startMs = node.clock.monotonicMs();
    const [logBytes, operations] = [this.#logBytes, this.#operations];
    this.#logBytes = this.#operations = 0;
    try {
      await storage.folder.withScratch((scratch) => this.#commitApplied(scratch));
    } catch (error) {
      if (storage.isUsable) {
        this.#logBytes += logBytes;
        this.#operations += operations;
      }
      throw error;
    }
    this.#stats = {
      count: this.#stats.count + 1,
      periodicCount: this.#stats.periodicCount + Number(isPeriodic),
      totalTimeMs: this.#stats.totalTimeMs + node.clock.monotonicMs() - startMs,
    };
  }

  async #commitApplied(scratch: FileHold): Promise<void> {
    const storage = this.#storage;
    const { contents } = storage;
    // Entries go on being applied, so the whole commit is pinned down before the first wait.
    contents.sealBuffer();
    const [position, header] = [contents.applied, contents.header.toRecord()];
    const buffers = [...contents.buffers];
    const segments = contents.commit.segments.map((each) => asOfNow(each, header.nextSeqNo));
    const writes = buffers
      .filter((buffer) => buffer.rowCount > 0)
      .map((buffer) => this.#prepare(buffer, header.nextSeqNo));
    for (const write of writes) segments.push(await write(scratch));
    await storage.commit({ position, header, segments }, (saved) => contents.adopt(saved, buffers));
  }

  /** A flush drops no row, so the segment takes over the buffer's numbering and its ended rows. */
  #prepare(buffer: WriteBuffer, nextSeqNo: number): (scratch: FileHold) => Promise<StoredSegment> {
    const { firstSeqNo, ended } = buffer;
    const { chunks, rowCount, ended: durableEnded } = buffer.view();
    const tallies = ended.count > 0 ? [{ belowSeqNo: nextSeqNo, rows: ended.count }] : [];
    return async (scratch) => {
      const { generation, sizeBytes } = await this.#storage.writeSegment(scratch, (output) => ({
        kind: 'flush',
        output,
        chunks,
      }));
      const extent = {
        generation,
        firstSeqNo,
        endSeqNo: firstSeqNo + rowCount,
        rowCount,
        sizeBytes,
      };
      return { ...newSegment(this.#storage.folder, extent), ended, durableEnded, tallies };
    };
  }
}
