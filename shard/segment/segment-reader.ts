import type { ReadableFile } from '../../log/index.js';
import { type ColumnId, constantVector, type Value, type Vector } from '../../values/index.js';
import type { Lookup, PartReader } from '../index/column-index.js';
import { hashKey } from '../index/hash.js';
import { INDEX_TYPES } from '../index/index-types.js';
import { isSameKeyValue, KeyIndexReader } from '../index/key-index.js';
import type { Condition, ScanCounters } from '../scan-request.js';
import { SystemColumn } from '../system-columns.js';
import type { BlockCache } from './block-cache.js';
import { BlockLayout } from './block-layout.js';
import { findCandidates } from './candidates.js';
import { ColumnReader } from './column/column-reader.js';
import type { Footer } from './file/generated/footer.js';
import { PageReader } from './file/page-reader.js';
import { readFooter } from './file/trailer.js';
import type {
  BlockCandidates,
  BlockStatistics,
  ColumnStatistics,
  SegmentReader,
} from './segment.js';

/**
 * Takes over the file, and reads nothing of it yet.
 *
 * @param name What errors call the file.
 */
export function openSegment(file: ReadableFile, name: string, cache: BlockCache): SegmentReader {
  return new FileSegment(file, name, cache, () => readFooter(file, name));
}

/** What the footer leads to. */
interface Contents {
  readonly footer: Footer;
  readonly pages: PageReader;
  readonly layout: BlockLayout;
  readonly columns: ReadonlyMap<ColumnId, ColumnReader>;
  readonly keyIndex: KeyIndexReader | undefined;
  readonly indexes: readonly { readonly column: ColumnId; readonly parts: PartReader[] }[];
}

export class FileSegment implements SegmentReader {
  readonly #file: ReadableFile;
  readonly #name: string;
  readonly #cache: BlockCache;
  readonly #readFooter: () => Footer;
  #loaded: Contents | undefined;

  constructor(file: ReadableFile, name: string, cache: BlockCache, readFooter: () => Footer) {
    this.#file = file;
    this.#name = name;
    this.#cache = cache;
    this.#readFooter = readFooter;
  }

  get rowCount(): number {
    return this.#contents.layout.rowCount;
  }

  get blockCount(): number {
    return this.#contents.layout.blockCount;
  }

  get columnIds(): readonly ColumnId[] {
    return [...this.#contents.columns.keys()];
  }

  get keyColumns(): readonly ColumnId[] {
    return this.#contents.footer.keyColumns;
  }

  blockStart(block: number): number {
    return this.#contents.layout.start(block);
  }

  blockOf(row: number): number {
    return this.#contents.layout.blockOf(row);
  }

  column(block: number, id: ColumnId): Vector {
    const { columns, layout } = this.#contents;
    return columns.get(id)?.vector(block) ?? constantVector(null, layout.rowsIn(block));
  }

  columnOnce(block: number, id: ColumnId): Vector {
    const { columns, layout } = this.#contents;
    return columns.get(id)?.decode(block) ?? constantVector(null, layout.rowsIn(block));
  }

  value(row: number, id: ColumnId): Value {
    return this.#contents.columns.get(id)?.value(row) ?? null;
  }

  statistics(id: ColumnId): ColumnStatistics {
    const column = this.#contents.columns.get(id);
    return column?.statistics ?? { ...allNull(this.rowCount), distinctCount: 0 };
  }

  blockStatistics(block: number, id: ColumnId): BlockStatistics {
    const { columns, layout } = this.#contents;
    return columns.get(id)?.blocks()[block] ?? allNull(layout.rowsIn(block));
  }

  findKey(key: readonly Value[], hash?: number, isWanted?: (row: number) => boolean): number[] {
    const rows = this.#contents.keyIndex?.rowsOf(hash ?? hashKey(key)) ?? this.#findInOrder(key);
    if (rows.length === 0) return rows;
    const hasKey = (row: number): boolean =>
      this.keyColumns.every((id, at) => isSameKeyValue(this.value(row, id), key[at]));
    return rows.filter((row) => (!isWanted || isWanted(row)) && hasKey(row));
  }

  findSeqNo(seqNo: number): number | undefined {
    return this.#contents.columns.get(SystemColumn.seqNo)?.findAscending(seqNo);
  }

  candidates(conditions: readonly Condition[], counters: ScanCounters): BlockCandidates[] {
    const prepare = (condition: Condition): Lookup[] | undefined => this.#prepare(condition);
    return findCandidates(this, this.#contents.layout, prepare, conditions, counters);
  }

  verify(): void {
    // The footer is read again, since it may have been damaged after it was loaded.
    new PageReader(this.#file, this.#name, this.#readFooter().pages, this.#cache).verify();
  }

  close(): void {
    this.#loaded?.pages.release();
    this.#file.close();
  }

  get #contents(): Contents {
    return (this.#loaded ??= this.#load());
  }

  #load(): Contents {
    const footer = this.#readFooter();
    const pages = new PageReader(this.#file, this.#name, footer.pages, this.#cache);
    const layout = new BlockLayout(footer.blockRowCounts);
    return {
      footer,
      pages,
      layout,
      columns: new Map(
        footer.columns.map((column) => [column.id, new ColumnReader(column, pages, layout)]),
      ),
      keyIndex: footer.keyIndex && new KeyIndexReader(footer.keyIndex, pages, layout.rowCount),
      indexes: footer.indexes.map(({ column, type, parts }) => ({
        column,
        parts: parts.map((part) => INDEX_TYPES[type].newReader(part, pages)),
      })),
    };
  }

  /** Without a key index, one of the key columns is ascending and serves as one. */
  #findInOrder(key: readonly Value[]): number[] {
    const { columns, footer } = this.#contents;
    for (let at = 0; at < footer.keyColumns.length; at++) {
      const column = columns.get(footer.keyColumns[at]!);
      if (!column?.description.isAscending) continue;
      const row = column.findAscending(key[at] ?? null);
      return row === undefined ? [] : [row];
    }
    return [];
  }

  #prepare(condition: Condition): Lookup[] | undefined {
    const index = this.#contents.indexes.find(({ column }) => column === condition.column);
    const lookups = index?.parts.map((part) => part.prepare(condition));
    return lookups?.every((lookup) => lookup !== undefined) ? lookups : undefined;
  }
}

function allNull(rowCount: number): BlockStatistics {
  return { nullCount: rowCount, min: undefined, max: undefined };
}
