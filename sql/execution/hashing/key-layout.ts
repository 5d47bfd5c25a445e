import { type DataType, type Layout, layoutOf } from '../../../values/index.js';

export interface KeyPart {
  readonly type: DataType;
  readonly layout: Exclude<Layout, 'list' | 'dictionary'> | 'interned';
  /** Its first word within the key. */
  readonly offset: number;
  /** The word and bit that say it is NULL. An interned NULL needs none. */
  readonly nullFlag: { readonly word: number; readonly mask: number } | undefined;
}

/**
 * A key as 32-bit words, so that any key is hashed and compared as a few integers:
 *
 *   | part | part | ... | NULL flags |
 *
 * A boolean or integer takes one word, a float or BIGINT two, and anything else is interned and
 * takes one. The words of a NULL are zero.
 */
export interface KeyLayout {
  readonly parts: readonly KeyPart[];
  readonly width: number;
}

export function keyLayoutOf(types: readonly DataType[]): KeyLayout {
  const layouts = types.map((type) => {
    const layout = layoutOf(type);
    return layout === 'list' || layout === 'dictionary' ? 'interned' : layout;
  });
  const widths = layouts.map((layout) => (layout === 'float64' || layout === 'int64' ? 2 : 1));
  const valueWords = widths.reduce((sum, width) => sum + width, 0);
  let offset = 0;
  let flags = 0;
  const parts = layouts.map((layout, index): KeyPart => {
    const flag = layout === 'interned' ? undefined : flags++;
    const nullFlag =
      flag === undefined ? undefined : { word: valueWords + (flag >> 5), mask: 1 << (flag & 31) };
    const part = { type: types[index]!, layout, offset, nullFlag } as const;
    offset += widths[index]!;
    return part;
  });
  return { parts, width: valueWords + Math.ceil(flags / 32) };
}

export const HASH_MULTIPLIER = 0x9e3779b1 | 0;

/** Adds a word to a hash, whose high bits pick the slot. Generated loops inline the same step. */
export function mixWord(hash: number, word: number): number {
  return Math.imul(hash ^ (hash >>> 15) ^ word, HASH_MULTIPLIER);
}
