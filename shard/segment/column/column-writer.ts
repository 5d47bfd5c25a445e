import { ByteWriter, type ColumnId, valueAt, type Vector } from '../../../values/index.js';
import { writeEntries } from '../encoding/entries.js';
import { type DictionaryBudget, SharedDictionary } from '../encoding/shared-dictionary.js';
import { writeVector } from '../encoding/vector-encoding.js';
import type { Column } from '../file/generated/footer.js';
import type { PageWriter } from '../file/page-writer.js';
import { type BlockEntry, encodeDirectory } from './column-directory.js';
import { DistinctCounter } from './distinct-counter.js';
import { isNumeric } from './scalars.js';
import { measureBlock } from './statistics.js';

/** Room for a block to be larger than the one before. */
const SPARE_BYTES = 256;

/** Writes the blocks of one column as they come, and then what describes them. */
export class ColumnWriter {
  readonly #id: ColumnId;
  readonly #pages: PageWriter;
  readonly #shared: SharedDictionary;
  readonly #distinct = new DistinctCounter();
  readonly #blocks: BlockEntry[] = [];
  #rowCount = 0;
  /** The last value, while every one has been above the one before. After that, NaN. */
  #lastAscending: number | bigint = -Infinity;

  constructor(id: ColumnId, pages: PageWriter, budget: DictionaryBudget) {
    this.#id = id;
    this.#pages = pages;
    this.#shared = new SharedDictionary(budget);
  }

  add(rowCount: number, vector: Vector | undefined): void {
    const statistics = vector
      ? measureBlock(vector, this.#distinct)
      : { nullCount: rowCount, min: undefined, max: undefined };
    const writer = new ByteWriter((this.#blocks.at(-1)?.length ?? 0) + SPARE_BYTES);
    if (vector && statistics.nullCount < rowCount) writeVector(writer, vector, this.#shared);
    this.#blocks.push({ ...this.#pages.add(writer.finish()), ...statistics });
    this.#rowCount += rowCount;
    const hasNoNull = vector && statistics.nullCount === 0;
    this.#lastAscending = hasNoNull ? lastAscending(vector, rowCount, this.#lastAscending) : NaN;
  }

  finish(): Column {
    const { entries } = this.#shared;
    const writer = new ByteWriter();
    if (entries.length > 0) writeEntries(writer, entries);
    const isAscending = !Number.isNaN(this.#lastAscending);
    return {
      id: this.#id,
      directory: this.#pages.add(encodeDirectory(this.#blocks)),
      sharedEntries: this.#pages.add(writer.finish()),
      sharedEntryCount: entries.length,
      distinctCount: isAscending ? this.#rowCount : this.#distinct.estimate,
      isAscending,
    };
  }
}

function lastAscending(vector: Vector, rowCount: number, before: number | bigint): number | bigint {
  if (vector.kind === 'float64' && typeof before === 'number') {
    let last = before;
    for (let row = 0; row < rowCount; row++) {
      if (!(vector.values[row]! > last)) return NaN;
      last = vector.values[row]!;
    }
    return last;
  }
  let last = before;
  for (let row = 0; row < rowCount; row++) {
    const value = valueAt(vector, row);
    if (!isNumeric(value) || !(value > last)) return NaN;
    last = value;
  }
  return last;
}
