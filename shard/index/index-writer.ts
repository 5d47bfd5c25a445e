import type { ColumnId } from '../../values/index.js';
import { compareScalars } from '../segment/column/scalars.js';
import type { ColumnIndex, IndexPart } from '../segment/file/generated/footer.js';
import type { PageWriter } from '../segment/file/page-writer.js';
import type { SegmentLimits, SegmentReader } from '../segment/segment.js';
import type { IndexKind } from '../shard-options.js';
import { INDEX_TYPES } from './index-types.js';

/** With fewer values than this, one of them typically has so many rows that a scan is faster. */
const MIN_DISTINCT_VALUES = 24;
/** Where a block's range meets no more than this many blocks, statistics find a value as well. */
const MAX_OVERLAPPING_BLOCKS = 4;
const SAMPLED_BLOCKS = 32;

/** Builds those of the wanted indexes that can make a search faster. */
export async function writeIndexes(
  segment: SegmentReader,
  wanted: ReadonlyMap<ColumnId, IndexKind>,
  limits: SegmentLimits,
  pages: PageWriter,
): Promise<ColumnIndex[]> {
  const indexes: ColumnIndex[] = [];
  if (segment.rowCount < limits.minIndexedRows) return indexes;
  for (const [column, type] of wanted) {
    if (!isWorthIndexing(segment, column, type)) continue;
    const parts = await writeParts(segment, column, type, limits.indexPartBytes, pages);
    if (parts) indexes.push({ column, type, parts });
  }
  return indexes;
}

function isWorthIndexing(segment: SegmentReader, column: ColumnId, type: IndexKind): boolean {
  if (segment.statistics(column).distinctCount < MIN_DISTINCT_VALUES) return false;
  // Statistics know neither the order of addresses nor the two dimensions of points.
  return type === 'addresses' || type === 'geoPoints' || !isClustered(segment, column);
}

function isClustered(segment: SegmentReader, column: ColumnId): boolean {
  if (segment.statistics(column).min === undefined) return false;
  const blocks = Array.from({ length: segment.blockCount }, (_, block) =>
    segment.blockStatistics(block, column),
  ).filter(({ min }) => min !== undefined);
  const stride = Math.ceil(blocks.length / SAMPLED_BLOCKS);
  const sample = blocks.filter((_, index) => index % stride === 0);
  let overlaps = 0;
  for (const { min, max } of sample) {
    for (const other of blocks) {
      if (compareScalars(other.min!, max!) <= 0 && compareScalars(other.max!, min!) >= 0)
        overlaps++;
    }
  }
  return overlaps <= sample.length * MAX_OVERLAPPING_BLOCKS;
}

/** Undefined if the column has a value that the index cannot hold. */
async function writeParts(
  segment: SegmentReader,
  column: ColumnId,
  type: IndexKind,
  partBytes: number,
  pages: PageWriter,
): Promise<IndexPart[] | undefined> {
  const parts: IndexPart[] = [];
  for (let block = 0; block < segment.blockCount;) {
    const rowsLeft = segment.rowCount - segment.blockStart(block);
    const builder = INDEX_TYPES[type].newBuilder(rowsLeft, partBytes);
    do {
      const vector = segment.columnOnce(block, column);
      if (!builder.add(vector, segment.blockStart(block))) return undefined;
    } while (++block < segment.blockCount && builder.bytes < partBytes);
    const { directory, leaves } = builder.finish();
    parts.push({ directory: pages.add(directory), leaves: pages.add(leaves) });
    await pages.flushIfFull();
  }
  return parts;
}
