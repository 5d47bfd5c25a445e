import type { IndexPart } from '../segment/file/generated/footer.js';
import type { PageReader } from '../segment/file/page-reader.js';
import type { IndexKind } from '../shard-options.js';
import { BkdBuilder } from './bkd/bkd-builder.js';
import { BkdReader } from './bkd/bkd-reader.js';
import { ADDRESSES, GEO_POINTS, NUMBERS, type Space } from './bkd/spaces.js';
import type { PartBuilder, PartReader } from './column-index.js';
import { TermBuilder } from './terms/term-builder.js';
import { TermReader } from './terms/term-reader.js';

interface IndexType {
  /** It starts with room for the rows, or for as many as fit in the bytes. */
  newBuilder(rowCount: number, bytes: number): PartBuilder;
  newReader(part: IndexPart, pages: PageReader): PartReader;
}

function bkdTree(space: Space): IndexType {
  return {
    newBuilder: (rowCount, bytes) => new BkdBuilder(space, rowCount, bytes),
    newReader: (part, pages) => new BkdReader(space, part, pages),
  };
}

export const INDEX_TYPES: Record<IndexKind, IndexType> = {
  terms: {
    newBuilder: (rowCount, bytes) => new TermBuilder(rowCount, bytes),
    newReader: (part, pages) => new TermReader(part, pages),
  },
  numbers: bkdTree(NUMBERS),
  addresses: bkdTree(ADDRESSES),
  geoPoints: bkdTree(GEO_POINTS),
};
