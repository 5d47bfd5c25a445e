import { randomFillSync } from 'node:crypto';
import type { Random } from '../raft/index.js';

const BUFFERED_WORDS = 1024;

/** Numbers that nobody can predict, each with 53 random bits. */
export function secureRandom(): Random {
  const words = new Uint32Array(BUFFERED_WORDS);
  let next = words.length;
  return () => {
    if (next === words.length) {
      randomFillSync(words);
      next = 0;
    }
    return ((words[next++]! >>> 11) * 2 ** 32 + words[next++]!) / 2 ** 53;
  };
}
