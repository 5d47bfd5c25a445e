import { assert, type Logger } from '../values/index.js';
import { isOutOfSpace } from './disk/disk-error.js';
import { FILE_HEADER_BYTES } from './format/file-header.js';
import { FrameBuilder, type PlacedRecord } from './format/frame.js';
import type { Location } from './format/location.js';
import { type LogRecord, makeRecord, MAX_CHANGE_BYTES, recordBytes } from './format/record.js';
import type { LogFiles } from './log-files.js';
import { TailFile, type WithRoom } from './tail-file.js';

export interface LogWriterOptions {
  readonly files: LogFiles;
  readonly tail: TailFile;
  readonly fileBytes: number;
  readonly logger: Logger;
  readonly onSynced: (end: Location) => void;
  readonly onFatal: (error: Error) => void;
}

interface Commit {
  readonly frame: FrameBuilder;
  readonly synced: Promise<void>;
  readonly acknowledge: () => void;
}

/** Group commit: one frame is on its way to the disk while the next collects records. */
export class LogWriter {
  readonly #options: LogWriterOptions;
  readonly #queue: Commit[] = [];
  #tail: TailFile;
  /** The last frame of the queue, until its write begins. */
  #collecting: FrameBuilder | undefined;
  #draining: Promise<void> | undefined;
  #resume: (() => void) | undefined;
  #full = false;
  #closing = false;
  #failed = false;

  constructor(options: LogWriterOptions) {
    this.#options = options;
    this.#tail = options.tail;
  }

  get full(): boolean {
    return this.#full;
  }

  get unsyncedBytes(): number {
    return this.#queue.reduce((sum, { frame }) => sum + frame.length, 0);
  }

  /** Where the last record ends, synced or not. */
  get end(): Location {
    return this.#queue.at(-1)?.frame.end ?? this.#tail.end;
  }

  /** Queues records in one frame, so that a crash keeps all of them or none. */
  add(records: readonly LogRecord[]): PlacedRecord[] {
    assert(!this.#closing, 'the log is open');
    const size = records.reduce((sum, { data }) => sum + recordBytes(data.length), 0);
    assert(size <= MAX_CHANGE_BYTES, 'one change to the log is at most 1 GiB');
    const frame = this.#frameWithRoom();
    this.#draining ??= this.#drain();
    return records.map((record) => frame.add(record));
  }

  sync(): Promise<void> {
    if (this.#failed) return new Promise(() => undefined);
    return this.#queue.at(-1)?.synced ?? Promise.resolve();
  }

  retry(): void {
    this.#resume?.();
  }

  /** From now on nothing is written or acknowledged. */
  fail(error: unknown): void {
    if (this.#failed) return;
    this.#failed = true;
    this.#options.onFatal(error instanceof Error ? error : new Error(String(error)));
  }

  /** Writes what is queued, unless the disk is full: none of that was acknowledged. */
  async close(): Promise<void> {
    this.#closing = true;
    this.retry();
    await this.#draining;
    if (!this.#failed) await this.#tail.markDurably().catch((error: unknown) => this.fail(error));
    await this.#tail.close();
  }

  #frameWithRoom(): FrameBuilder {
    const { files, fileBytes } = this.#options;
    if (this.#collecting && this.#collecting.length < fileBytes) return this.#collecting;
    const { end } = this;
    const start = end.offset < fileBytes ? end : { file: end.file + 1, offset: FILE_HEADER_BYTES };
    const frame = new FrameBuilder(start, files.salt);
    let acknowledge!: () => void;
    const synced = new Promise<void>((resolve) => (acknowledge = resolve));
    this.#queue.push({ frame, synced, acknowledge });
    return (this.#collecting = frame);
  }

  async #drain(): Promise<void> {
    try {
      do {
        // Lets the code that is running, or was just acknowledged, add to the frame.
        await Promise.resolve();
      } while (await this.#commitNext());
    } catch (error) {
      if (!(error instanceof Abandoned)) this.fail(error);
    }
  }

  /** Returns whether there is more to do. */
  async #commitNext(): Promise<boolean> {
    const { frame, acknowledge } = this.#queue[0]!;
    if (frame === this.#collecting) this.#collecting = undefined;
    this.#stopIfFailed();
    if (frame.start.file !== this.#tail.end.file) await this.#rotate();
    await this.#tail.commit(frame, this.#options.fileBytes, this.#withRoom);
    this.#stopIfFailed();
    this.#queue.shift();
    acknowledge();
    this.#options.onSynced(frame.end);
    if (this.#queue.length > 0) return true;
    this.#draining = undefined;
    this.#tail.mark().catch((error: unknown) => this.fail(error));
    return false;
  }

  /**
   * The next file is durable before this one says so, and stays empty until then. Recovery can
   * thus tell a lost file, or a lost end of one, from a rotation that a crash cut short.
   */
  async #rotate(): Promise<void> {
    const { files } = this.#options;
    const previous = this.#tail;
    const next = await TailFile.create(files, previous.end.file + 1, this.#withRoom);
    const frame = new FrameBuilder(previous.end, files.salt);
    frame.add(makeRecord('end'));
    try {
      await previous.commit(frame, 0, this.#withRoom);
    } catch (error) {
      await next.close();
      throw error;
    }
    this.#tail = next;
    await previous.close();
  }

  readonly #withRoom: WithRoom = async (step) => {
    for (;;) {
      try {
        const result = await step();
        this.#setFull(false);
        return result;
      } catch (error) {
        if (!isOutOfSpace(error)) throw error;
      }
      this.#setFull(true);
      if (this.#closing) throw new Abandoned();
      await new Promise<void>((resolve) => (this.#resume = resolve));
    }
  };

  #setFull(full: boolean): void {
    if (full === this.#full) return;
    this.#full = full;
    const { logger, files } = this.#options;
    const { directory } = files;
    if (full) logger.error({ directory }, 'The disk is full: writes wait until there is room');
    else logger.info({ directory }, 'The disk has room again');
  }

  #stopIfFailed(): void {
    if (this.#failed) throw new Abandoned();
  }
}

/** Ends the writing for good, without being a failure of its own. */
class Abandoned extends Error {}
