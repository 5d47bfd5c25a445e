import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { nextTurn } from './next-turn.js';
import { RequestBudget, SMALL_REQUEST_BYTES } from './request-budget.js';

const MB = 2 ** 20;
const limits = { sharedBytes: 10 * MB, perRequestBytes: 50 * MB, maxWaitMs: 600_000 };

/** A budget whose shared part and overdraft are both taken. */
function fullBudget(maxWaitMs = limits.maxWaitMs) {
  const budget = new RequestBudget({ ...limits, maxWaitMs });
  const [shared, overdrawn] = [budget.claim(), budget.claim()];
  expect(shared.grow(10 * MB)).toBeUndefined();
  expect(overdrawn.grow(40 * MB)).toBeUndefined();
  return { budget, shared, overdrawn };
}

describe('the budget for requests', () => {
  test('makes large requests wait, oldest first, and lets small ones pass', async () => {
    const { budget, shared } = fullBudget();
    const [older, younger] = [budget.claim(), budget.claim()];
    const admitted: string[] = [];
    const last = younger.grow(6 * MB)!.then(() => admitted.push('younger'));
    const first = older.grow(6 * MB)!.then(() => admitted.push('older'));
    expect(budget.claim().grow(SMALL_REQUEST_BYTES)).toBeUndefined();
    shared.release();
    await first;
    await nextTurn();
    expect(admitted).toEqual(['older']);
    older.release();
    await last;
    expect(admitted).toEqual(['older', 'younger']);
  });

  test('refuses a request that is too large, or has waited too long', async () => {
    const { budget, overdrawn } = fullBudget(1);
    await expect(overdrawn.grow(11 * MB)).rejects.toMatchObject({ httpStatus: 413 });
    await expect(budget.claim().grow(MB)).rejects.toMatchObject({ httpStatus: 429 });
  });

  test('forgets a request that ends while it waits', async () => {
    const { budget, shared } = fullBudget();
    const gone = budget.claim();
    const waiting = gone.grow(10 * MB);
    gone.release();
    await expect(waiting).rejects.toMatchObject({ kind: 'cancelled' });
    shared.release();
    expect(budget.claim().grow(10 * MB)).toBeUndefined();
  });

  test('lets every request finish, and holds no more than its share and one overdraft', async () => {
    const steps = fc.array(fc.integer({ min: 1, max: 8 }), { maxLength: 6 });
    await fc.assert(
      fc.asyncProperty(fc.array(steps, { maxLength: 12 }), async (requests) => {
        const budget = new RequestBudget(limits);
        const held = requests.map(() => 0);
        const run = async (megabytes: number[], request: number) => {
          const claim = budget.claim();
          for (const step of megabytes) {
            await claim.grow(step * MB);
            held[request]! += step;
            expect(held.reduce((sum, each) => sum + each) - Math.max(...held)).toBeLessThan(11);
            await nextTurn();
          }
          held[request] = 0;
          claim.release();
        };
        await Promise.all(requests.map(run));
      }),
    );
  });
});
