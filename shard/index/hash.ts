import { isValueArray, type Value } from '../../values/index.js';

// Key indexes store these hashes, so a change here is a change of the file format.

const scratch = new Float64Array(1);
const scratchWords = new Int32Array(scratch.buffer);

/** Murmur3's finalizer: every bit of the input reaches every bit of the result. */
export function scramble(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

export function combineHashes(first: number, second: number): number {
  return scramble((Math.imul(first, 0x9e3779b1) + second) | 0);
}

export function hashNumber(value: number): number {
  // NaN has many bit patterns, and -0 equals 0.
  if (!value) return value === 0 ? 1 : 2;
  scratch[0] = value;
  return combineHashes(scratchWords[1]!, scratchWords[0]!);
}

function hashText(text: string): number {
  let hash = text.length;
  for (let index = 0; index < text.length; index++) {
    hash = Math.imul(hash ^ text.charCodeAt(index), 0x5bd1e995);
    hash ^= hash >>> 15;
  }
  return scramble(hash);
}

/** A signed 32-bit hash that does not depend on the layout that the value came from. */
export function hashValue(value: Value): number {
  switch (typeof value) {
    case 'number':
      return hashNumber(value);
    case 'string':
      return hashText(value);
    case 'bigint':
      return combineHashes(hashNumber(Number(value)), Number(BigInt.asIntN(32, value)));
    case 'boolean':
      return value ? 3 : 4;
    default: {
      if (value === null) return 5;
      if (isValueArray(value)) return hashKey(value);
      let sum = 0;
      for (const name in value) {
        sum = (sum + combineHashes(hashText(name), hashValue(value[name] ?? null))) | 0;
      }
      return sum;
    }
  }
}

export function hashKey(key: readonly Value[]): number {
  let hash = 0;
  for (const value of key) hash = combineHashes(hash, hashValue(value));
  return hash;
}
