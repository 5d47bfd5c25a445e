import { setMaxListeners } from 'node:events';

/**
 * The controller that the statements of one connection share. Making one for each statement would
 * be a large part of the cost of a point read.
 */
export function connectionAbortController(): AbortController {
  const controller = new AbortController();
  // A statement listens once for each shard that it waits on, which is no leak.
  setMaxListeners(0, controller.signal);
  return controller;
}
