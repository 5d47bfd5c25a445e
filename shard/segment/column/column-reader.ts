import {
  constantVector,
  type Value,
  valueAt,
  type Vector,
  vectorBytes,
} from '../../../values/index.js';
import { firstIndex } from '../binary-search.js';
import type { CacheSlot } from '../block-cache.js';
import type { BlockLayout } from '../block-layout.js';
import { Cursor } from '../encoding/cursor.js';
import { readEntries } from '../encoding/entries.js';
import {
  readUsedEntries,
  readVector,
  type SharedLookup,
  withEntries,
} from '../encoding/vector-encoding.js';
import type { Column } from '../file/generated/footer.js';
import type { PageReader } from '../file/page-reader.js';
import type { ColumnStatistics } from '../segment.js';
import { type BlockEntry, decodeDirectory, directoryBytes } from './column-directory.js';
import { compareScalars, isNumeric } from './scalars.js';
import { Extremes } from './statistics.js';

/** A point read decodes a shared dictionary up to this size whole, for the reads after it. */
const SMALL_DICTIONARY_BYTES = 2 ** 16;

/** One column of a segment. It reads nothing until it is asked. */
export class ColumnReader {
  readonly description: Column;
  readonly blocks: () => readonly BlockEntry[];
  readonly #pages: PageReader;
  readonly #layout: BlockLayout;
  readonly #slots: (CacheSlot<Vector> | undefined)[];
  readonly #sharedSlot: CacheSlot<readonly Value[]>;
  #statistics: ColumnStatistics | undefined;

  constructor(description: Column, pages: PageReader, layout: BlockLayout) {
    this.description = description;
    this.#pages = pages;
    this.#layout = layout;
    this.#slots = new Array<undefined>(layout.blockCount).fill(undefined);
    this.#sharedSlot = pages.newSlot();
    this.blocks = pages.cached(
      () => decodeDirectory(pages.read(description.directory), layout.blockCount),
      directoryBytes,
    );
  }

  get statistics(): ColumnStatistics {
    if (this.#statistics) return this.#statistics;
    const extremes = new Extremes();
    let nullCount = 0;
    for (const block of this.blocks()) {
      nullCount += block.nullCount;
      if (block.length > 0) for (const bound of [block.min, block.max]) extremes.add(bound);
    }
    const { distinctCount } = this.description;
    return (this.#statistics = { nullCount, ...extremes.bounds, distinctCount });
  }

  vector(block: number): Vector {
    const known = this.#cached(block);
    if (known) return known;
    const vector = this.decode(block);
    const bytes = ownBytes(vector, this.#sharedSlot.content);
    return this.#pages.cache.put((this.#slots[block] ??= this.#pages.newSlot()), vector, bytes);
  }

  decode(block: number): Vector {
    const entry = this.blocks()[block]!;
    const rowCount = this.#layout.rowsIn(block);
    if (entry.length === 0) return constantVector(null, rowCount);
    return readVector(Cursor.over(this.#pages.read(entry)), rowCount, 0, rowCount, this.#allShared);
  }

  value(row: number): Value {
    const block = this.#layout.blockOf(row);
    const at = row - this.#layout.start(block);
    const known = this.#cached(block);
    if (known) return valueAt(known, at);
    const entry = this.blocks()[block]!;
    if (entry.length === 0) return null;
    const rowCount = this.#layout.rowsIn(block);
    return valueAt(
      readVector(this.#pages.cursor(entry), rowCount, at, at + 1, this.#someShared),
      0,
    );
  }

  /** The row of a value, in a column that is ascending. */
  findAscending(value: Value): number | undefined {
    if (!isNumeric(value)) return undefined;
    const { min, max } = this.statistics;
    if (!(value >= (min as number) && value <= (max as number))) return undefined;
    const blocks = this.blocks();
    const block = firstIndex(blocks.length, (index) => (blocks[index]!.max as number) >= value);
    const first = blocks[block]!.min as number | bigint;
    if (value < first) return undefined;
    const start = this.#layout.start(block);
    const rowCount = this.#layout.rowsIn(block);
    // Sequence numbers and serial keys seldom have gaps, and then this is the row.
    const guess = Number(value) - Number(first);
    const isAt = (found: Value): boolean => compareScalars(found as number, value) === 0;
    if (Number.isInteger(guess) && guess < rowCount && isAt(this.value(start + guess))) {
      return start + guess;
    }
    const vector = this.vector(block);
    const row = firstIndex(rowCount, (index) => (valueAt(vector, index) as number) >= value);
    return isAt(valueAt(vector, row)) ? start + row : undefined;
  }

  #cached(block: number): Vector | undefined {
    const slot = this.#slots[block];
    if (!slot?.content) return undefined;
    // The shared entries must stay cached for as long as the blocks that hold them.
    this.#pages.cache.get(this.#sharedSlot);
    return this.#pages.cache.get(slot);
  }

  readonly #allShared: SharedLookup = (codes) => {
    const { cache } = this.#pages;
    let entries = cache.get(this.#sharedSlot);
    if (!entries) {
      const { sharedEntries, sharedEntryCount } = this.description;
      entries =
        sharedEntryCount === 0
          ? []
          : readEntries(Cursor.over(this.#pages.read(sharedEntries)), sharedEntryCount);
      cache.put(this.#sharedSlot, entries, vectorBytes({ kind: 'plain', values: entries }));
    }
    return withEntries(codes, entries);
  };

  readonly #someShared: SharedLookup = (codes) => {
    const { sharedEntries, sharedEntryCount } = this.description;
    const isCheap =
      this.#sharedSlot.content !== undefined || sharedEntries.length <= SMALL_DICTIONARY_BYTES;
    if (isCheap) return this.#allShared(codes);
    return readUsedEntries(this.#pages.cursor(sharedEntries), sharedEntryCount, codes);
  };
}

/** The memory of a vector, without the shared entries, which the cache counts once. */
function ownBytes(vector: Vector, shared: readonly Value[] | undefined): number {
  if (vector.kind === 'list') return vector.offsets.byteLength + ownBytes(vector.elements, shared);
  const isShared = vector.kind === 'dictionary' && vector.entries === shared;
  return isShared ? vector.codes.byteLength : vectorBytes(vector);
}
