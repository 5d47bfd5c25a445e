import type { Writable } from 'node:stream';
import { nextTurn } from './next-turn.js';

/**
 * Waits until the stream can take more or has closed, and throws if the signal aborts. It always
 * gives up the thread, since a fast reader would otherwise let one large result keep it.
 */
export async function drained(stream: Writable, signal?: AbortSignal): Promise<void> {
  if (stream.writableNeedDrain && !signal?.aborted) {
    await new Promise<void>((resolve) => {
      const finish = (): void => {
        stream.off('drain', finish).off('close', finish);
        signal?.removeEventListener('abort', finish);
        resolve();
      };
      stream.on('drain', finish).on('close', finish);
      signal?.addEventListener('abort', finish);
    });
  }
  await nextTurn();
  signal?.throwIfAborted();
}
