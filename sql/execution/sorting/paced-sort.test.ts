import { expect, test } from 'vitest';
import { pacedSort } from './paced-sort.js';

test('a long sort is stable, and pauses all along', async () => {
  const items = Array.from({ length: 50_001 }, (_, index) => (index * 7919) % 50_001);
  const byRemainder = (left: number, right: number) => (left % 1000) - (right % 1000);
  let comparisons = 0;
  const stretches: number[] = [];
  const pause = () => {
    stretches.push(comparisons);
    comparisons = 0;
    return Promise.resolve();
  };
  const counting = (left: number, right: number) => (comparisons++, byRemainder(left, right));

  const sorted = await pacedSort([...items], counting, { due: true, pause });

  expect(sorted).toEqual(items.sort(byRemainder));
  expect(Math.max(...stretches, comparisons)).toBeLessThan(100_000);
});
