import { expect, test } from 'vitest';
import { sleep } from '../host/environment.js';
import { SimulatedClock } from './simulated-clock.js';

test('runs callbacks in order of time, then of scheduling, with promise callbacks between', async () => {
  const clock = new SimulatedClock();
  const seen: string[] = [];
  clock.after(20, () => seen.push('late'));
  void sleep(clock, 10).then(async () => {
    for (let hop = 0; hop < 50; hop++) await Promise.resolve();
    seen.push('first');
  });
  clock.after(10, () => seen.push('second'));
  clock.after(5, () => seen.push('cancelled')).cancel();
  await clock.advance(15);
  expect([seen, clock.monotonicMs()]).toEqual([['first', 'second'], 15]);
});

test('gives up on a promise that never settles', async () => {
  const clock = new SimulatedClock();
  await expect(clock.run(new Promise(() => undefined))).rejects.toThrow('Still waiting');
});
