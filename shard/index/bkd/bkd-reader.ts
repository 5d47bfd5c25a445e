import type { Condition } from '../../scan-request.js';
import { Cursor } from '../../segment/encoding/cursor.js';
import { readFloat64s } from '../../segment/encoding/float64s.js';
import { readInt32s } from '../../segment/encoding/int32s.js';
import { scratch } from '../../segment/encoding/scratch.js';
import type { IndexPart } from '../../segment/file/generated/footer.js';
import type { PageReader } from '../../segment/file/page-reader.js';
import type { Lookup, PartReader } from '../column-index.js';
import type { RowBits } from '../row-bits.js';
import { LEAF_POINTS } from './points.js';
import type { Box, Space } from './spaces.js';

/** The guess for how much of a leaf lies in a box that only cuts it. */
const SHARE_OF_CUT_LEAF = 1 / 8;

const scratchRows = scratch(Int32Array);

/** The bounds of the nodes of one level: the minimums and maximums of each dimension in turn. */
type Level = readonly Float64Array[];

interface Tree {
  readonly pointCount: number;
  readonly positions: Int32Array;
  /** From the leaves up to the root. */
  readonly levels: readonly Level[];
}

interface LeafSearch {
  readonly leaf: number;
  /** Undefined if the box holds the whole leaf. */
  readonly box: Box | undefined;
}

export class BkdReader implements PartReader {
  readonly #space: Space;
  readonly #part: IndexPart;
  readonly #pages: PageReader;
  readonly #tree: () => Tree;

  constructor(space: Space, part: IndexPart, pages: PageReader) {
    this.#space = space;
    this.#part = part;
    this.#pages = pages;
    this.#tree = pages.cached(
      () => decodeTree(pages.read(part.directory), space.dimensions),
      ({ positions }) => positions.length * (4 + 32 * space.dimensions),
    );
  }

  prepare(condition: Condition): Lookup | undefined {
    const boxes = this.#space.boxesOf(condition);
    if (!boxes) return undefined;
    const tree = this.#tree();
    const searches: LeafSearch[] = [];
    for (const box of boxes) findLeaves(tree, tree.levels.length - 1, 0, box, searches);
    const cut = searches.filter(({ box }) => box).length;
    return {
      estimatedRows: (searches.length - cut + cut * SHARE_OF_CUT_LEAF) * LEAF_POINTS,
      decodedValues: (searches.length + cut * this.#space.dimensions) * LEAF_POINTS,
      run: (found) => {
        for (const search of searches) this.#searchLeaf(tree, search, found);
      },
    };
  }

  #searchLeaf(tree: Tree, { leaf, box }: LeafSearch, found: RowBits): void {
    const cursor = this.#pages.cursor(this.#part.leaves, tree.positions[leaf]);
    const count = Math.min(LEAF_POINTS, tree.pointCount - leaf * LEAF_POINTS);
    const rows = readInt32s(cursor, count, 0, count, scratchRows);
    for (let dimension = 0; box && dimension < this.#space.dimensions; dimension++) {
      const values = readFloat64s(cursor, count);
      const min = box[dimension * 2]!;
      const max = box[dimension * 2 + 1]!;
      for (let at = 0; at < count; at++) if (values[at]! < min || values[at]! > max) rows[at] = -1;
    }
    for (let at = 0; at < count; at++) if (rows[at]! >= 0) found.mark(rows[at]!);
  }
}

function findLeaves(tree: Tree, height: number, node: number, box: Box, found: LeafSearch[]): void {
  const level = tree.levels[height]!;
  if (node >= level[0]!.length) return;
  let isInside = true;
  for (let side = 0; side < level.length; side += 2) {
    const min = level[side]![node]!;
    const max = level[side + 1]![node]!;
    if (max < box[side]! || min > box[side + 1]!) return;
    if (min < box[side]! || max > box[side + 1]!) isInside = false;
  }
  if (height === 0) {
    found.push({ leaf: node, box: isInside ? undefined : box });
  } else {
    findLeaves(tree, height - 1, node * 2, box, found);
    findLeaves(tree, height - 1, node * 2 + 1, box, found);
  }
}

function decodeTree(bytes: Uint8Array, dimensions: number): Tree {
  const cursor = Cursor.over(bytes);
  const pointCount = cursor.uint32();
  const leafCount = Math.ceil(pointCount / LEAF_POINTS);
  const positions = readInt32s(cursor, leafCount);
  let level = Array.from({ length: dimensions * 2 }, () => readFloat64s(cursor, leafCount));
  const levels = [level];
  while (level[0]!.length > 1) {
    level = level.map((bounds, side) => joinPairs(bounds, side % 2 === 0 ? Math.min : Math.max));
    levels.push(level);
  }
  return { pointCount, positions, levels };
}

function joinPairs(bounds: Float64Array, join: (a: number, b: number) => number): Float64Array {
  const parents = new Float64Array(Math.ceil(bounds.length / 2));
  for (let node = 0; node < parents.length; node++) {
    const left = bounds[node * 2]!;
    parents[node] = join(left, bounds[node * 2 + 1] ?? left);
  }
  return parents;
}
