import type { Result } from '../../sql/index.js';
import { type Batch, valueAt } from '../../values/index.js';
import type { Client } from './client.js';
import { type ValueWriter, valueWriterFor } from './formats/value-writers.js';
import { type Format, formatAt, requireFormatCount } from './wire/frontend-messages.js';
import type { WireWriter } from './wire/wire-writer.js';

type RowResult = Extract<Result, { kind: 'rows' }>;

const NO_ROWS: Batch = { rowCount: 0, vectors: [] };

/** The rows of a result that have not been sent yet. It must be read to its end, or closed. */
export class RowStream {
  readonly #result: RowResult;
  readonly #formats: readonly Format[];
  #writers: ValueWriter[] | undefined;
  #batch = NO_ROWS;
  #nextRow = 0;
  #isOpen = true;

  constructor(result: RowResult, formats: readonly Format[] = []) {
    this.#result = result;
    this.#formats = formats;
  }

  /** Returns the number of DataRows written, which is below the limit only at the end. */
  async send(client: Client, maxRows = Infinity): Promise<number> {
    const writers = (this.#writers ??= this.#makeWriters());
    let sent = 0;
    while (sent < maxRows && this.#isOpen) {
      if (this.#nextRow === this.#batch.rowCount) {
        const next = await this.#result.batches.next();
        this.#isOpen = !next.done;
        this.#batch = next.done ? NO_ROWS : next.value;
        this.#nextRow = 0;
      } else if (client.out.isFull) {
        await client.out.drain(client.signal);
      } else {
        writeDataRow(client.out, writers, this.#batch, this.#nextRow++);
        sent++;
      }
    }
    return sent;
  }

  /** Stops the statement. Nobody is left to hear of an error in doing so. */
  close(): void {
    if (this.#isOpen) this.#result.batches.return?.().catch(() => undefined);
    this.#isOpen = false;
  }

  #makeWriters(): ValueWriter[] {
    const { columns } = this.#result;
    requireFormatCount(this.#formats, columns.length, 'result columns');
    return columns.map(({ type }, index) => valueWriterFor(type, formatAt(this.#formats, index)));
  }
}

function writeDataRow(out: WireWriter, writers: ValueWriter[], batch: Batch, row: number): void {
  out.beginMessage('D');
  out.int16(writers.length);
  for (let column = 0; column < writers.length; column++) {
    out.value(valueAt(batch.vectors[column]!, row), writers[column]!);
  }
  out.endMessage();
}
