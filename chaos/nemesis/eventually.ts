import { setTimeout as sleep } from 'node:timers/promises';

const TIMEOUT_MS = 90_000;
const INTERVAL_MS = 100;

/** Tries until the attempt gives something true. An attempt that throws is tried again too. */
export async function eventually<Result>(
  what: string,
  attempt: (signal: AbortSignal) => Result | Promise<Result>,
): Promise<NonNullable<Result>> {
  const signal = AbortSignal.timeout(TIMEOUT_MS);
  let obstacle = '';
  while (!signal.aborted) {
    try {
      const result = await attempt(signal);
      if (result) return result;
    } catch (error) {
      if (error !== signal.reason) obstacle = `: ${String(error)}`;
    }
    await sleep(INTERVAL_MS);
  }
  throw new Error(`Waited ${TIMEOUT_MS / 1000} s in vain until ${what}${obstacle}`);
}
