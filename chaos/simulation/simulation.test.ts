import { expect, test } from 'vitest';
import { simulate } from './simulate.js';
import { Summary } from './summary.js';

const FIXED_SEEDS = 24;
/** Rare events may take further seeds, once a change has shifted the random stream. */
const MAX_SEEDS = 300;

test('a seed replays identically, with or without a trace, and after other seeds', async () => {
  const first = await simulate(1001);
  const other = await simulate(1002);
  const lines: string[] = [];
  expect(await simulate(1001, { print: (line) => lines.push(line) })).toEqual(first);
  expect(other.digest).not.toBe(first.digest);
  expect(lines).toContainEqual(expect.stringMatching(/n\d statement succeeded CREATE TABLE/));
});

test('a fixed set of seeds breaks no promise, and provokes every fault and event', async () => {
  const summary = new Summary();
  const missing = () =>
    [...summary.faults, ...summary.events].flatMap(([name, { times }]) => (times > 0 ? [] : name));
  for (let seed = 1; seed <= (missing().length > 0 ? MAX_SEEDS : FIXED_SEEDS); seed++) {
    const result = await simulate(seed);
    expect(result.violation, `npm run simulate -- --seed ${seed} --verbose`).toBeUndefined();
    summary.add(result);
  }
  expect(missing()).toEqual([]);
});
