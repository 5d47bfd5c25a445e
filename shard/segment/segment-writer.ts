import type { Disk } from '../../log/index.js';
import { assert, type ColumnId } from '../../values/index.js';
import { writeIndexes } from '../index/index-writer.js';
import { writeKeyIndex } from '../index/key-index.js';
import { SystemColumn } from '../system-columns.js';
import { BlockCache } from './block-cache.js';
import { cutBlocks } from './block-cutter.js';
import { ColumnWriter } from './column/column-writer.js';
import { newDictionaryBudget } from './encoding/shared-dictionary.js';
import type { Footer } from './file/generated/footer.js';
import { PageWriter } from './file/page-writer.js';
import {
  DEFAULT_SEGMENT_LIMITS,
  type SegmentOptions,
  type SegmentRows,
  type SegmentSummary,
} from './segment.js';
import { FileSegment } from './segment-reader.js';

/** Enough for the directory and shared dictionary of the column that is being indexed. */
const INDEXING_CACHE_BYTES = 8 * 2 ** 20;

/**
 * Writes rows, which must ascend by sequence number, to a new file and syncs it. Syncing the
 * directory is left to the caller, and so is removing the file after an error.
 *
 * Indexes are built from the columns as read back from the file, one at a time, so memory depends
 * neither on the number of columns nor on their size.
 */
export async function writeSegment(
  disk: Disk,
  path: string,
  rows: Iterable<SegmentRows> | AsyncIterable<SegmentRows>,
  options: SegmentOptions,
): Promise<SegmentSummary> {
  const limits = { ...DEFAULT_SEGMENT_LIMITS, ...options.limits };
  const file = await disk.create(path);
  let segment: FileSegment | undefined;
  try {
    const pages = new PageWriter(file, options.codec === 'default' ? 'lz4' : 'deflate');
    const { blockRowCounts, columns } = await writeColumns(
      cutBlocks(rows, limits.blockRows),
      pages,
    );
    const isAscending = (id: ColumnId): boolean =>
      columns.some((column) => column.id === id && column.isAscending);
    assert(
      blockRowCounts.length === 0 || isAscending(SystemColumn.seqNo),
      'the rows of a segment ascend by sequence number',
    );
    const keyColumns = [...options.keyColumns];
    const footer = { pages: pages.table, blockRowCounts, columns, keyColumns, indexes: [] };
    const cache = new BlockCache(INDEXING_CACHE_BYTES);
    segment = new FileSegment(disk.openForReading(path), path, cache, () => footer);
    const needsKeyIndex = keyColumns.length > 0 && !keyColumns.some(isAscending);
    const keyIndex = needsKeyIndex ? writeKeyIndex(segment, pages) : undefined;
    await pages.flushIfFull();
    const indexes = await writeIndexes(segment, options.indexes, limits, pages);
    const sizeBytes = await pages.finish({ ...footer, keyIndex, indexes });
    return { rowCount: segment.rowCount, sizeBytes };
  } finally {
    segment?.close();
    await file.close();
  }
}

async function writeColumns(
  blocks: AsyncIterable<SegmentRows>,
  pages: PageWriter,
): Promise<Pick<Footer, 'blockRowCounts' | 'columns'>> {
  const writers = new Map<ColumnId, ColumnWriter>();
  const budget = newDictionaryBudget();
  const blockRowCounts: number[] = [];
  for await (const { rowCount, columns } of blocks) {
    for (const id of columns.keys()) {
      if (writers.has(id)) continue;
      const writer = new ColumnWriter(id, pages, budget);
      for (const earlierRows of blockRowCounts) writer.add(earlierRows, undefined);
      writers.set(id, writer);
    }
    for (const [id, writer] of writers) writer.add(rowCount, columns.get(id));
    blockRowCounts.push(rowCount);
    await pages.flushIfFull();
  }
  const columns = [...writers.values()].map((writer) => writer.finish());
  await pages.flush();
  return { blockRowCounts, columns };
}
