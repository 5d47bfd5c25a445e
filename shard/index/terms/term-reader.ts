import { compareText, vectorBytes } from '../../../values/index.js';
import type { Condition } from '../../scan-request.js';
import { firstIndex } from '../../segment/binary-search.js';
import { Cursor } from '../../segment/encoding/cursor.js';
import { readEntries } from '../../segment/encoding/entries.js';
import { readInt32s } from '../../segment/encoding/int32s.js';
import type { IndexPart } from '../../segment/file/generated/footer.js';
import type { PageReader } from '../../segment/file/page-reader.js';
import type { Lookup, PartReader } from '../column-index.js';
import type { RowBits } from '../row-bits.js';
import { termOf } from './term.js';

/** Decoding a term takes about as long as decoding this many postings. */
const VALUES_PER_TERM = 8;

interface Directory {
  readonly firstTerms: readonly string[];
  readonly positions: Int32Array;
  readonly termStarts: Int32Array;
  readonly postingStarts: Int32Array;
}

/** The terms from `lowest` on, up to the first that is past the end. */
interface TermRange {
  readonly lowest: string;
  readonly isPast: (term: string) => boolean;
}

function between(lowest: string, highest: string | undefined): TermRange {
  const last = highest === undefined ? undefined : termOf(highest);
  return {
    lowest: termOf(lowest),
    isPast: (term) => last !== undefined && compareText(term, last) > 0,
  };
}

/** Bounds count as inclusive, since a term may be only the start of its text. */
function rangesOf(condition: Condition): TermRange[] | undefined {
  switch (condition.kind) {
    case 'oneOf': {
      const { values } = condition;
      if (!values.every((value) => typeof value === 'string')) return undefined;
      return values.map((value) => between(value, value));
    }
    case 'range': {
      const lowest = condition.lower?.value ?? '';
      const highest = condition.upper?.value;
      if (typeof lowest !== 'string') return undefined;
      if (highest !== undefined && typeof highest !== 'string') return undefined;
      return [between(lowest, highest)];
    }
    case 'prefix': {
      const lowest = termOf(condition.prefix);
      return [{ lowest, isPast: (term) => compareText(term.slice(0, lowest.length), lowest) > 0 }];
    }
    default:
      return undefined;
  }
}

export class TermReader implements PartReader {
  readonly #part: IndexPart;
  readonly #pages: PageReader;
  readonly #directory: () => Directory;

  constructor(part: IndexPart, pages: PageReader) {
    this.#part = part;
    this.#pages = pages;
    this.#directory = pages.cached(
      () => decodeDirectory(pages.read(part.directory)),
      ({ firstTerms }) =>
        firstTerms.length * 12 + vectorBytes({ kind: 'plain', values: firstTerms }),
    );
  }

  prepare(condition: Condition): Lookup | undefined {
    const ranges = rangesOf(condition);
    if (!ranges) return undefined;
    const directory = this.#directory();
    const { firstTerms, termStarts, postingStarts } = directory;
    const count = firstTerms.length;
    let estimatedRows = 0;
    let terms = 0;
    const searches = ranges.map((range) => {
      const after = firstIndex(count, (leaf) => compareText(firstTerms[leaf]!, range.lowest) > 0);
      const from = Math.max(0, after - 1);
      const past = firstIndex(count, (leaf) => range.isPast(firstTerms[leaf]!));
      const to = Math.max(from, past);
      const leafTerms = termStarts[to]! - termStarts[from]!;
      const postings = postingStarts[to]! - postingStarts[from]!;
      terms += leafTerms;
      estimatedRows += condition.kind === 'oneOf' ? postings / (leafTerms || 1) : postings;
      return { range, from, to };
    });
    return {
      estimatedRows,
      decodedValues: estimatedRows + terms * VALUES_PER_TERM,
      run: (found) => {
        for (const { range, from, to } of searches) {
          for (let leaf = from; leaf < to; leaf++) this.#searchLeaf(directory, leaf, range, found);
        }
      },
    };
  }

  #searchLeaf(
    { positions, termStarts }: Directory,
    leaf: number,
    range: TermRange,
    found: RowBits,
  ): void {
    const cursor = this.#pages.cursor(this.#part.leaves, positions[leaf]);
    const count = termStarts[leaf + 1]! - termStarts[leaf]!;
    const terms = readEntries(cursor, count) as string[];
    const from = firstIndex(count, (at) => compareText(terms[at]!, range.lowest) >= 0);
    const to = firstIndex(count, (at) => range.isPast(terms[at]!));
    if (from >= to) return;
    const offsets = readInt32s(cursor, count + 1);
    const start = offsets[from]!;
    const distances = readInt32s(cursor, offsets[count]!, start, offsets[to]);
    for (let term = from, at = 0; term < to; term++) {
      for (let row = 0; at < offsets[term + 1]! - start; at++) found.mark((row += distances[at]!));
    }
  }
}

function decodeDirectory(bytes: Uint8Array): Directory {
  const cursor = Cursor.over(bytes);
  const leafCount = cursor.uint32();
  return {
    firstTerms: readEntries(cursor, leafCount) as string[],
    positions: readInt32s(cursor, leafCount),
    termStarts: readInt32s(cursor, leafCount + 1),
    postingStarts: readInt32s(cursor, leafCount + 1),
  };
}
