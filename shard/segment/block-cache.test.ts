import { expect, test } from 'vitest';
import { BlockCache, CacheSlot } from './block-cache.js';
import { Dice } from './testing/random-data.js';

const BYTES = 100_000;
const newSlots = (length: number) => Array.from({ length }, () => new CacheSlot<string>());

/** Gives the number of hits. */
function scan(cache: BlockCache, slots: CacheSlot<string>[]): number {
  let hits = 0;
  for (const slot of slots) {
    if (cache.get(slot) === undefined) cache.put(slot, 'block', BYTES);
    else hits++;
  }
  return hits;
}

test('it never holds more than its capacity', () => {
  const dice = new Dice(1);
  const cache = new BlockCache(10 * BYTES);
  const slots = newSlots(40);
  for (let step = 0; step < 5000; step++) {
    const slot = dice.pick(slots);
    if (dice.below(10) === 0) cache.drop(slot);
    else if (!cache.get(slot)) cache.put(slot, 'block', dice.below(dice.pick([1, 12]) * BYTES));
    const held = slots.reduce((sum, each) => sum + (each.content ? each.bytes : 0), 0);
    expect(cache.usedBytes).toBe(held);
    expect(held).toBeLessThanOrEqual(cache.capacityBytes);
  }
});

test('a large scan leaves what is reused', () => {
  const cache = new BlockCache(100 * BYTES);
  const hot = newSlots(50);
  expect([scan(cache, hot), scan(cache, hot)]).toEqual([0, 50]);
  scan(cache, newSlots(1000));
  expect(scan(cache, hot)).toBe(50);
});

test('a repeated scan of more than fits keeps a part of itself', () => {
  const cache = new BlockCache(100 * BYTES);
  const slots = newSlots(150);
  const hits = [1, 2, 3, 4].map(() => scan(cache, slots));
  expect(hits.at(-1)).toBeGreaterThan(70);
});

test('a new working set replaces a stale one', () => {
  const cache = new BlockCache(100 * BYTES);
  for (const slots of [newSlots(75), newSlots(75)]) {
    expect([1, 2, 3].map(() => scan(cache, slots)).at(-1)).toBe(75);
  }
});
