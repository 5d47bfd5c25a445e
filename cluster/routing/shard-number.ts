import type { Partition } from '../metadata/generated/table.js';

/** The position in `partition.shards` of the shard that holds rows with this routing value. */
export function shardNumberOf(
  routingValue: string,
  { shards, routingShardCount }: Pick<Partition, 'shards' | 'routingShardCount'>,
): number {
  const remainder = murmur3(routingValue) % routingShardCount;
  const slot = remainder < 0 ? remainder + routingShardCount : remainder;
  return (slot / (routingShardCount / shards.length)) | 0;
}

/** The signed 32-bit Murmur3 hash, with seed 0, of the text in little-endian UTF-16. */
export function murmur3(text: string): number {
  const { length } = text;
  let hash = 0;
  let unit = 0;
  for (; unit + 1 < length; unit += 2) {
    hash ^= scramble(text.charCodeAt(unit) | (text.charCodeAt(unit + 1) << 16));
    hash = (Math.imul((hash << 13) | (hash >>> 19), 5) + 0xe6546b64) | 0;
  }
  if (unit < length) hash ^= scramble(text.charCodeAt(unit));
  hash ^= length * 2;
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
