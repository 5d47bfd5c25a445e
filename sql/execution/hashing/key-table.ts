import { newCodes, type NullMask, type Vector } from '../../../values/index.js';
import { Interner } from './interner.js';
import { type KeyLayout, type KeyPart, mixWord } from './key-layout.js';

/** Well below the size at which a JavaScript Map refuses entries. */
const MAX_INTERNED_VALUES = 2 ** 23;

/**
 * Numbers distinct keys from 0, by open addressing over typed arrays. The loops that
 * `write-key-lookup.ts` generates do the probing, which is why the arrays are public.
 */
export class KeyTable {
  readonly interners: readonly (Interner | undefined)[];
  /** A key's number plus one, or 0 where free. At most half are taken. */
  slots = new Int32Array(16);
  /** How far to shift a hash to get a slot. */
  shift = 28;
  keys = new Int32Array(0);
  count = 0;
  readonly #layout: KeyLayout;

  constructor(layout: KeyLayout) {
    this.#layout = layout;
    this.interners = layout.parts.map((part) =>
      part.layout === 'interned' ? new Interner(part.type) : undefined,
    );
  }

  /** Infinite once the table should take no more, whatever the memory limit. */
  get bytes(): number {
    let bytes = this.slots.byteLength + this.keys.byteLength;
    for (const interner of this.interners) {
      if (interner)
        bytes += interner.values.length > MAX_INTERNED_VALUES ? Infinity : interner.bytes;
    }
    return bytes;
  }

  /** Makes room for so many more keys, since a loop never grows the table. */
  reserve(more: number): void {
    const needed = this.count + more;
    const { width } = this.#layout;
    if (needed * width > this.keys.length) {
      const keys = new Int32Array(Math.max(needed * width, this.keys.length * 2));
      keys.set(this.keys);
      this.keys = keys;
    }
    if (needed * 2 > this.slots.length) this.#rehash(Math.clz32(needed * 2 - 1));
  }

  #rehash(shift: number): void {
    const slots = new Int32Array(2 ** (32 - shift));
    const { keys } = this;
    const { width } = this.#layout;
    for (let number = 0; number < this.count; number++) {
      let hash = 0;
      for (let word = 0; word < width; word++) hash = mixWord(hash, keys[number * width + word]!);
      let slot = mixWord(hash, 0) >>> shift;
      while (slots[slot] !== 0) slot = (slot + 1) & (slots.length - 1);
      slots[slot] = number + 1;
    }
    this.slots = slots;
    this.shift = shift;
  }

  /** The keys numbered from `from` up to `to`, as a vector for each part. */
  vectors(from: number, to: number): Vector[] {
    return this.#layout.parts.map((part, index): Vector => {
      const words = (count: number): Int32Array => this.#words(part.offset, count, from, to);
      const nulls = this.#nulls(part, from, to);
      switch (part.layout) {
        case 'interned': {
          const entries = this.interners[index]!.values;
          const codes = newCodes(to - from, entries.length);
          codes.set(words(1));
          return { kind: 'dictionary', codes, entries };
        }
        case 'boolean':
          return { kind: 'boolean', values: new Uint8Array(words(1)), nulls };
        case 'int32':
          return { kind: 'int32', values: words(1), nulls };
        case 'float64':
          return { kind: 'float64', values: new Float64Array(words(2).buffer), nulls };
        case 'int64':
          return integersFromWords(words(2), nulls);
      }
    });
  }

  #words(offset: number, count: number, from: number, to: number): Int32Array {
    const { width } = this.#layout;
    const words = new Int32Array((to - from) * count);
    for (let number = from, next = 0; number < to; number++) {
      for (let word = 0; word < count; word++)
        words[next++] = this.keys[number * width + offset + word]!;
    }
    return words;
  }

  #nulls({ nullFlag }: KeyPart, from: number, to: number): NullMask {
    if (!nullFlag) return undefined;
    let nulls: NullMask;
    for (let number = from; number < to; number++) {
      if (this.keys[number * this.#layout.width + nullFlag.word]! & nullFlag.mask) {
        (nulls ??= new Uint8Array(to - from))[number - from] = 1;
      }
    }
    return nulls;
  }
}

function integersFromWords(words: Int32Array, nulls: NullMask): Vector {
  const values = new Float64Array(words.length / 2);
  for (let row = 0; row < values.length; row++) {
    const value = words[row * 2 + 1]! * 2 ** 32 + (words[row * 2]! >>> 0);
    if (Math.abs(value) > Number.MAX_SAFE_INTEGER) {
      return { kind: 'int64', values: new BigInt64Array(words.buffer), nulls };
    }
    values[row] = value;
  }
  return { kind: 'float64', values, nulls };
}
