import type { Window } from '../segment/encoding/cursor.js';
import { scramble } from './hash.js';

// A key sets two bits in each of four adjacent words, so that a probe costs one cache miss. With 12
// bits for each key, about one absent key in 130 passes.
const BITS_PER_KEY = 12;
const BLOCK_WORDS = 4;
const PER_HASH = 2 ** -32;
const SALTS = new Int32Array([0x9e3779b1, 0x85ebca6b, 0xc2b2ae35, 0x27d4eb2f]);

function blockStart(wordCount: number, hash: number): number {
  return ((hash >>> 0) * PER_HASH * wordCount) & -BLOCK_WORDS;
}

function bitsOf(seed: number, word: number): number {
  const mixed = Math.imul(seed, SALTS[word]!);
  return (1 << (mixed >>> 27)) | (1 << (mixed >>> 22));
}

export function buildBloomFilter(hashes: Int32Array): Int32Array {
  const blockCount = Math.ceil((hashes.length * BITS_PER_KEY + 1) / (BLOCK_WORDS * 32));
  const filter = new Int32Array(blockCount * BLOCK_WORDS);
  for (let index = 0; index < hashes.length; index++) {
    const start = blockStart(filter.length, hashes[index]!);
    const seed = scramble(hashes[index]!);
    for (let word = 0; word < BLOCK_WORDS; word++) filter[start + word]! |= bitsOf(seed, word);
  }
  return filter;
}

/** A filter that is read in pieces, so that one which does not fit in memory still works. */
export interface StoredFilter {
  readonly length: number;
  /** A window that covers the bytes. */
  readonly load: (from: number, to: number) => Window;
}

export function mayContain({ length, load }: StoredFilter, hash: number): boolean {
  const position = blockStart(length / 4, hash) * 4;
  const { view, start } = load(position, position + BLOCK_WORDS * 4);
  const seed = scramble(hash);
  for (let word = 0; word < BLOCK_WORDS; word++) {
    if (bitsOf(seed, word) & ~view.getInt32(position - start + word * 4, true)) return false;
  }
  return true;
}
