import {
  isValueArray,
  isValueObject,
  type Value,
  valueAt,
  type Vector,
} from '../../values/index.js';
import type { KeyIndex } from '../segment/file/generated/footer.js';
import type { PageReader } from '../segment/file/page-reader.js';
import type { PageWriter } from '../segment/file/page-writer.js';
import type { SegmentReader } from '../segment/segment.js';
import { buildBloomFilter, mayContain, type StoredFilter } from './bloom-filter.js';
import { combineHashes, hashNumber, hashValue } from './hash.js';

// A hash table from keys to rows, behind a Bloom filter. It holds no keys: the rows that it gives
// are compared with the key columns.
//
//   filter    i32 words
//   buckets   u32 first entry of each bucket, and the end of the last | u32 entry...
//   entry     the row in the low bits, and above it as many low bits of the hash as fit
//
// The high bits of the hash choose the bucket, in which rows ascend.
const ROWS_PER_BUCKET_BITS = 4;

/** How the bits of hashes and entries are shared out, which follows from the number of rows. */
function geometry(rowCount: number): { rowBits: number; bucketShift: number; buckets: number } {
  const rowBits = 32 - Math.clz32(rowCount);
  const bucketBits = Math.max(1, rowBits - ROWS_PER_BUCKET_BITS - 1);
  return { rowBits, bucketShift: 32 - bucketBits, buckets: 2 ** bucketBits };
}

export function writeKeyIndex(segment: SegmentReader, pages: PageWriter): KeyIndex {
  const hashes = new Int32Array(segment.rowCount);
  for (const id of segment.keyColumns) {
    for (let block = 0; block < segment.blockCount; block++) {
      const blockHashes = hashes.subarray(segment.blockStart(block), segment.blockStart(block + 1));
      addHashes(blockHashes, segment.columnOnce(block, id));
    }
  }
  return {
    filter: pages.add(new Uint8Array(buildBloomFilter(hashes).buffer)),
    buckets: pages.add(new Uint8Array(buildBuckets(hashes).buffer)),
  };
}

/** One step of `hashKey`, for every row. */
function addHashes(hashes: Int32Array, vector: Vector): void {
  if (vector.kind === 'dictionary' && vector.entries.length <= hashes.length) {
    const ofEntries = new Int32Array(vector.entries.map(hashValue));
    for (let row = 0; row < hashes.length; row++) {
      hashes[row] = combineHashes(hashes[row]!, ofEntries[vector.codes[row]!]!);
    }
  } else if (vector.kind === 'float64' && !vector.nulls) {
    for (let row = 0; row < hashes.length; row++) {
      hashes[row] = combineHashes(hashes[row]!, hashNumber(vector.values[row]!));
    }
  } else {
    for (let row = 0; row < hashes.length; row++) {
      hashes[row] = combineHashes(hashes[row]!, hashValue(valueAt(vector, row)));
    }
  }
}

function buildBuckets(hashes: Int32Array): Int32Array {
  const { rowBits, bucketShift, buckets } = geometry(hashes.length);
  const table = new Int32Array(buckets + 1 + hashes.length);
  for (let row = 0; row < hashes.length; row++) table[hashes[row]! >>> bucketShift]!++;
  for (let bucket = 1; bucket <= buckets; bucket++) table[bucket]! += table[bucket - 1]!;
  // Filling each bucket from its end leaves its start in the table.
  for (let row = hashes.length - 1; row >= 0; row--) {
    const hash = hashes[row]!;
    table[buckets + 1 + --table[hash >>> bucketShift]!] = (hash << rowBits) | row;
  }
  return table;
}

export class KeyIndexReader {
  readonly #index: KeyIndex;
  readonly #pages: PageReader;
  readonly #geometry: ReturnType<typeof geometry>;
  readonly #filter: StoredFilter;

  constructor(index: KeyIndex, pages: PageReader, rowCount: number) {
    this.#index = index;
    this.#pages = pages;
    this.#geometry = geometry(rowCount);
    this.#filter = {
      length: index.filter.length,
      load: (from, to) => pages.window(index.filter, from, to),
    };
  }

  /** The rows whose keys may have this hash, ascending. */
  rowsOf(hash: number): number[] {
    const rows: number[] = [];
    if (!mayContain(this.#filter, hash)) return rows;
    const { rowBits, bucketShift, buckets } = this.#geometry;
    const cursor = this.#pages.cursor(this.#index.buckets, (hash >>> bucketShift) * 4);
    const start = cursor.uint32();
    const end = cursor.uint32();
    cursor.position = (buckets + 1 + start) * 4;
    for (let left = end - start; left > 0; left--) {
      const row = cursor.int32() ^ (hash << rowBits);
      if (row >>> rowBits === 0) rows.push(row);
    }
    return rows;
  }
}

/** Equality of key values, under which NaN equals itself and -0 equals 0. */
export function isSameKeyValue(left: Value | undefined, right: Value | undefined): boolean {
  if (left === right || Object.is(left, right)) return true;
  if (isValueArray(left) && isValueArray(right)) {
    return (
      left.length === right.length && left.every((each, at) => isSameKeyValue(each, right[at]))
    );
  }
  if (!isValueObject(left) || !isValueObject(right)) return false;
  const names = Object.keys(left);
  return (
    names.length === Object.keys(right).length &&
    names.every((name) => isSameKeyValue(left[name], right[name]))
  );
}
