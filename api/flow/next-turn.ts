import { setImmediate } from 'node:timers/promises';

let lastInLine: Promise<void> = Promise.resolve();

/**
 * Long work on the main thread awaits this every few milliseconds. Only one waiter resumes in
 * each turn of the event loop, so Raft's timers and sockets wait for one slice of work, however
 * many requests are in progress.
 */
export function nextTurn(): Promise<void> {
  lastInLine = lastInLine.then(() => setImmediate());
  return lastInLine;
}
