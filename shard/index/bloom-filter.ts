import { scramble } from './hash.js';

// A key sets two bits in each of four adjacent words, so that a probe costs one cache miss. With 12
// bits for each key, about one absent key in 130 passes.
const BITS_PER_KEY = 12;
const BLOCK_WORDS = 4;
const SALTS = new Int32Array([0x9e3779b1, 0x85ebca6b, 0xc2b2ae35, 0x27d4eb2f]);

function blockStart(filter: Int32Array, hash: number): number {
  return Math.floor(((hash >>> 0) * (filter.length / BLOCK_WORDS)) / 2 ** 32) * BLOCK_WORDS;
}

function bitsOf(seed: number, word: number): number {
  const mixed = Math.imul(seed, SALTS[word]!);
  return (1 << (mixed >>> 27)) | (1 << (mixed >>> 22));
}

export function buildBloomFilter(hashes: Int32Array): Int32Array {
  const blockCount = Math.ceil((hashes.length * BITS_PER_KEY + 1) / (BLOCK_WORDS * 32));
  const filter = new Int32Array(blockCount * BLOCK_WORDS);
  for (let index = 0; index < hashes.length; index++) {
    const start = blockStart(filter, hashes[index]!);
    const seed = scramble(hashes[index]!);
    for (let word = 0; word < BLOCK_WORDS; word++) filter[start + word]! |= bitsOf(seed, word);
  }
  return filter;
}

export function mayContain(filter: Int32Array, hash: number): boolean {
  const start = blockStart(filter, hash);
  const seed = scramble(hash);
  for (let word = 0; word < BLOCK_WORDS; word++) {
    if (bitsOf(seed, word) & ~filter[start + word]!) return false;
  }
  return true;
}
