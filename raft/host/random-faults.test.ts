import { expect, test } from 'vitest';
import { RandomRun } from '../testing/random-run.js';

// RAFT_SEEDS=17 replays one seed, and RAFT_SEEDS=1-5000 searches for more.
const [first = 1, last = first] = (process.env.RAFT_SEEDS ?? '1-20').split('-').map(Number);
const seeds = Array.from({ length: last - first + 1 }, (_, offset) => first + offset);

test.each(seeds)('seed %i stays safe under faults and recovers after them', async (seed) => {
  const { counts } = await RandomRun.play(seed);
  expect(counts.writes).toBeGreaterThan(0);
});

test('a seed replays identically, and exercises every mechanism', async () => {
  const [run, replay] = [await RandomRun.play(2), await RandomRun.play(2)];
  expect([replay.history, replay.counts]).toEqual([run.history, run.counts]);
  for (const count of Object.values(run.counts)) expect(count).toBeGreaterThan(3);
});
