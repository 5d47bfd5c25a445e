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
  newBuilder(): PartBuilder;
  newReader(part: IndexPart, pages: PageReader): PartReader;
}

function bkdTree(space: Space): IndexType {
  return {
    newBuilder: () => new BkdBuilder(space),
    newReader: (part, pages) => new BkdReader(space, part, pages),
  };
}

export const INDEX_TYPES: Record<IndexKind, IndexType> = {
  terms: {
    newBuilder: () => new TermBuilder(),
    newReader: (part, pages) => new TermReader(part, pages),
  },
  numbers: bkdTree(NUMBERS),
  addresses: bkdTree(ADDRESSES),
  geoPoints: bkdTree(GEO_POINTS),
};
