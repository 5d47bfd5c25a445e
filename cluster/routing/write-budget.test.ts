import { expect, test } from 'vitest';
import { SimulatedClock } from '../../raft/testing/index.js';
import { Patience } from '../waiting.js';
import { WriteBudget } from './write-budget.js';

test('a full shard holds up only its own writes, and a full node all of them', async () => {
  const clock = new SimulatedClock();
  const budget = new WriteBudget({ totalBytes: 25, shardBytes: 10 });
  expect([1, 1, 2, 3, 4].map((shard) => budget.tryTake(shard, 10))).toEqual([
    ...[true, false],
    ...[true, true, false],
  ]);
  const [same, other] = [1, 4].map((id) =>
    budget.take(id, 10, new Patience(clock, 100), undefined),
  );
  budget.release(2, 10);
  expect(await clock.run(Promise.all([same, other]))).toEqual([false, true]);
});

test('a cancelled wait takes nothing, even if room comes in the same turn', async () => {
  const budget = new WriteBudget({ totalBytes: 10, shardBytes: 10 });
  const controller = new AbortController();
  budget.tryTake(1, 10);
  const waiting = budget.take(1, 10, new Patience(new SimulatedClock(), 100), controller.signal);
  controller.abort(new Error('cancelled'));
  budget.release(1, 10);
  await expect(waiting).rejects.toThrow('cancelled');
  expect(budget.tryTake(1, 10)).toBe(true);
});
