import {
  type Batch,
  type Field,
  rowRange,
  sliceBatch,
  SqlError,
  takeBatchRows,
} from '../../values/index.js';
import type { Spool } from '../execution/resources/spool.js';
import type { Job } from './jobs.js';

const MAX_CURSORS = 1000;

export interface CursorOptions {
  readonly name: string;
  readonly hold: boolean;
  readonly columns: readonly Field[];
  readonly source: AsyncGenerator<Batch, void>;
  /** The job of the query, which lasts as long as the cursor. */
  readonly job: Job;
  /** Keeps the rows that were passed, for a cursor that can go back. */
  readonly spool: Spool | undefined;
}

/** A place in a query's rows, which are computed only as far as they are asked for. */
export class Cursor {
  readonly options: CursorOptions;
  /** 0 is before the first row, and one more than the number of rows is after the last. */
  position = 0;
  /** For each batch that was read, the rows before it; and lastly all the rows so far. */
  readonly #starts = [0];
  #newest: Batch | undefined;
  #ended = false;

  constructor(options: CursorOptions) {
    this.options = options;
  }

  /** Reads until there is a row at `position`, and gives the number of rows known by then. */
  async reach(position: number): Promise<number> {
    const { source, spool, job } = this.options;
    job.signal.throwIfAborted();
    while (!this.#ended && this.#starts.at(-1)! < position) {
      const next = await source.next().catch((error: unknown) => {
        // Without this, the next FETCH would take the failure for the end of the rows.
        job.abort(SqlError.from(error));
        throw error;
      });
      if (next.done) {
        this.#ended = true;
      } else {
        await spool?.append(next.value);
        this.#newest = next.value;
        this.#starts.push(this.#starts.at(-1)! + next.value.rowCount);
      }
    }
    return this.#starts.at(-1)!;
  }

  async moveTo(position: number): Promise<void> {
    if (position <= this.position && this.position > 0) this.#requireScroll();
    this.position = Math.max(0, Math.min(position, (await this.reach(position)) + 1));
  }

  /** Gives up to `count` rows, forward or backward, and stops on the last of them or past the end. */
  async *step(count: number, direction: 1 | -1): AsyncGenerator<Batch, void> {
    if (direction < 0) this.#requireScroll();
    for (let left = count; left > 0;) {
      const next = this.position + direction;
      const known = await this.reach(next);
      if (next < 1 || next > known) {
        this.position = next < 1 ? 0 : known + 1;
        return;
      }
      const batch = this.#rowsFrom(next, left, direction);
      this.position += batch.rowCount * direction;
      left -= batch.rowCount;
      yield batch;
    }
  }

  /** The row that it stands on, if there is one. */
  current(): Batch[] {
    return this.position >= 1 && this.position <= this.#starts.at(-1)!
      ? [this.#rowsFrom(this.position, 1, 1)]
      : [];
  }

  async close(): Promise<void> {
    const { job, source, spool } = this.options;
    job.abort(new SqlError('cancelled', 'The cursor is closed'));
    try {
      await source.return();
      await spool?.remove();
    } finally {
      await job.end();
    }
  }

  #rowsFrom(position: number, count: number, direction: 1 | -1): Batch {
    const index = this.#starts.findLastIndex((start) => start < position);
    const batch =
      index === this.#starts.length - 2 ? this.#newest! : this.options.spool!.batchAt(index);
    const row = position - 1 - this.#starts[index]!;
    if (direction > 0) return sliceBatch(batch, row, Math.min(batch.rowCount, row + count));
    return takeBatchRows(batch, rowRange(Math.max(0, row + 1 - count), row + 1).reverse());
  }

  #requireScroll(): void {
    if (this.options.spool) return;
    throw new SqlError(
      'invalidArgument',
      `The cursor ${this.options.name} can only move forward. Declare it with SCROLL`,
    );
  }
}

export class Cursors {
  readonly #byName = new Map<string, Cursor>();

  all(): Cursor[] {
    return [...this.#byName.values()];
  }

  named(name: string): Cursor {
    const cursor = this.#byName.get(name);
    if (!cursor) throw new SqlError('unknownPortal', `There is no cursor named ${name}`);
    return cursor;
  }

  /** `open` is called only if there is room for a cursor of that name. */
  add(name: string, open: () => Cursor): Cursor {
    if (this.#byName.has(name))
      throw new SqlError('portalExists', `The cursor ${name} exists already`);
    if (this.#byName.size >= MAX_CURSORS)
      throw new SqlError('limitExceeded', `A session may have ${MAX_CURSORS} cursors`);
    const cursor = open();
    this.#byName.set(name, cursor);
    return cursor;
  }

  async closeAll(which: (options: CursorOptions) => boolean = () => true): Promise<void> {
    const closing = this.all().filter(({ options }) => which(options));
    for (const { options } of closing) this.#byName.delete(options.name);
    await Promise.all(closing.map((cursor) => cursor.close()));
  }
}
