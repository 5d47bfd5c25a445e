import type { Writable } from 'node:stream';
import { nextTurn } from './next-turn.js';

/**
 * Waits until the stream can take more, or has closed. It gives up the thread either way, since a
 * fast reader would otherwise let one large result keep it.
 */
export async function drained(stream: Writable): Promise<void> {
  if (stream.writableNeedDrain) {
    await new Promise<void>((resolve) => {
      const finish = (): void => {
        stream.off('drain', finish).off('close', finish);
        resolve();
      };
      stream.on('drain', finish).on('close', finish);
    });
  }
  await nextTurn();
}
