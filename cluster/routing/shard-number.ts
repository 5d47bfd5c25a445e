import type { Partition } from '../metadata/generated/table.js';

type Sharding = Pick<Partition, 'shards' | 'routingShardCount'>;

/** The position in `partition.shards` of the shard that holds rows with this routing value. */
export function shardNumberOf(routingValue: string, partition: Sharding): number {
  return shardOfHash(murmur3(routingValue), partition);
}

/** `shardNumberOf` for many values that start with one prefix, which is hashed only once. */
export function shardNumbersAfter(prefix: string, partition: Sharding): (rest: string) => number {
  const state = absorbPairs(0, prefix);
  const unpaired = prefix.length % 2 === 0 ? '' : prefix.slice(-1);
  return (rest) =>
    shardOfHash(finish(state, unpaired + rest, prefix.length + rest.length), partition);
}

function shardOfHash(hash: number, { shards, routingShardCount }: Sharding): number {
  const remainder = hash % routingShardCount;
  const slot = remainder < 0 ? remainder + routingShardCount : remainder;
  return (slot / (routingShardCount / shards.length)) | 0;
}

/** The signed 32-bit Murmur3 hash, with seed 0, of the text in little-endian UTF-16. */
export function murmur3(text: string): number {
  return finish(0, text, text.length);
}

function absorbPairs(state: number, text: string): number {
  let hash = state;
  for (let unit = 0; unit + 1 < text.length; unit += 2) {
    hash ^= scramble(text.charCodeAt(unit) | (text.charCodeAt(unit + 1) << 16));
    hash = (Math.imul((hash << 13) | (hash >>> 19), 5) + 0xe6546b64) | 0;
  }
  return hash;
}

function finish(state: number, rest: string, totalLength: number): number {
  let hash = absorbPairs(state, rest);
  if (rest.length % 2 === 1) hash ^= scramble(rest.charCodeAt(rest.length - 1));
  hash ^= totalLength * 2;
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}

function scramble(word: number): number {
  const mixed = Math.imul(word, 0xcc9e2d51);
  return Math.imul((mixed << 15) | (mixed >>> 17), 0x1b873593);
}

const DEFAULT_HASH_SPACE_BITS = 10;

/** The shard count, doubled as often as fits in 1,024 and at least once, so that it can split. */
export function defaultRoutingShardCount(shardCount: number): number {
  const bits = 32 - Math.clz32(shardCount - 1);
  return shardCount * 2 ** Math.max(1, DEFAULT_HASH_SPACE_BITS - bits);
}
