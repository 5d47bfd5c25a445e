import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  defaultRoutingShardCount,
  murmur3,
  shardNumberOf,
  shardNumbersAfter,
} from './shard-number.js';

test.each([
  ['', 0],
  ['\u4321', 0xa0f7b07a],
  ['\u4321\u8765', 0xf55b516b],
  ['\uffff\uffff', 0x76293b50],
  ['hello', 0xd7c31989],
  ['The quick brown fox jumps over the lazy dog', 0xe07db09c],
])('the hash of %j is the published one', (text, hash) => {
  expect(murmur3(text)).toBe(hash | 0);
});

test('the default hash space is the shard count, doubled up to 1,024', () => {
  expect([1, 4, 5, 6, 1000].map(defaultRoutingShardCount)).toEqual([1024, 1024, 640, 768, 2000]);
});

test('a negative hash wraps upward, and a split keeps rows within their range', () => {
  const partition = (count: number) => ({ shards: Array(count).fill(0), routingShardCount: 768 });
  // The hash is -675079799, which is 649 modulo 768.
  expect(shardNumberOf('hello', partition(6))).toBe(5);
  for (let key = 0; key < 500; key++) {
    expect(shardNumberOf(`${key}`, partition(12)) >> 1).toBe(shardNumberOf(`${key}`, partition(6)));
  }
});

test('a value has the same shard when its prefix is hashed apart', () => {
  const partition = { shards: [1, 2, 3, 4, 5, 6], routingShardCount: 768 };
  const property = fc.property(fc.string(), fc.string(), (prefix, rest) => {
    expect(shardNumbersAfter(prefix, partition)(rest)).toBe(
      shardNumberOf(prefix + rest, partition),
    );
  });
  fc.assert(property);
});
