import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { LocalNode } from '../../chaos/index.js';

const TICK_MS = 10;
const SAMPLE_MS = 500;

/** The processor time that a node's process has used. */
function usedMs({ pid }: LocalNode) {
  if (existsSync('/proc/self/stat')) {
    const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1]!.split(' ');
    const [user, system] = fields.slice(11, 13);
    return (Number(user) + Number(system)) * TICK_MS;
  }
  const clock = execFileSync('ps', ['-o', 'time=', '-p', String(pid)], { encoding: 'utf8' });
  return clock.split(':').reduce((seconds, part) => seconds * 60 + Number(part), 0) * 1000;
}

/** Waits until the node has worked for a while, as it does only when a statement runs. */
export async function untilBusy(node: LocalNode) {
  const start = usedMs(node);
  while (usedMs(node) - start < 300) await sleep(TICK_MS);
}

/** Waits until the node all but stops using the processor: no statement is making progress. */
export async function untilIdle(node: LocalNode) {
  let before;
  do {
    before = usedMs(node);
    await sleep(SAMPLE_MS);
  } while (usedMs(node) - before > TICK_MS);
}
