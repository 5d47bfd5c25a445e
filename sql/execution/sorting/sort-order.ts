// Sorting without comparisons: each key becomes unsigned words that sort as its values do, and a
// stable radix sort takes the words from the least significant to the most.
import {
  comparatorFor,
  dictionaryVector,
  pruneDictionary,
  type RowList,
  rowRange,
  type Value,
  valuesOf,
  type Vector,
  vectorLength,
} from '../../../values/index.js';
import type { SortKey } from '../../planner/plan.js';
import type { Pacer } from '../resources/pacer.js';
import { rowComparator } from './compare-rows.js';
import { pacedSort } from './paced-sort.js';

const SIGN = 0x80000000;
const DIGIT_BITS = 11;
const DIGIT_MASK = 2 ** DIGIT_BITS - 1;

/** Below this, comparing rows is quicker than clearing the radix sort's counters. */
const FEW_ROWS = 128;

/** The rows in sorted order. Equal rows keep their order. */
export async function sortOrder(
  keys: readonly SortKey[],
  vectors: readonly Vector[],
  pacer: Pacer,
): Promise<RowList> {
  let order = rowRange(0, vectorLength(vectors[0]!));
  if (order.length < FEW_ROWS) {
    const compare = rowComparator(keys);
    return order.sort((left, right) => compare(vectors, left, vectors, right));
  }
  for (let key = keys.length - 1; key >= 0; key--) {
    for (const words of await wordsOf(keys[key]!, vectors[key]!, pacer)) {
      order = sortByWords(order, words);
      if (pacer.due) await pacer.pause();
    }
  }
  return order;
}

/** Least significant first. */
async function wordsOf(key: SortKey, vector: Vector, pacer: Pacer): Promise<Uint32Array[]> {
  const { words, nulls } = fixedWords(vector) ?? (await ranks(key, vector, pacer));
  if (key.descending) {
    for (const word of words) for (let row = 0; row < word.length; row++) word[row] = ~word[row]!;
  }
  if (!nulls) return words;
  return [...words, Uint32Array.from(nulls, (isNull) => (key.nullsFirst ? 1 - isNull : isNull))];
}

interface AscendingWords {
  readonly words: Uint32Array[];
  readonly nulls?: Uint8Array;
}

function fixedWords(vector: Vector): AscendingWords | undefined {
  switch (vector.kind) {
    case 'boolean':
      return { words: [new Uint32Array(vector.values)], nulls: vector.nulls };
    case 'int32':
      return { words: [flipSigns(new Uint32Array(vector.values))], nulls: vector.nulls };
    case 'int64': {
      const [low, high] = halves(vector.values);
      return { words: [low, flipSigns(high)], nulls: vector.nulls };
    }
    case 'float64':
      return { words: floatWords(vector.values), nulls: vector.nulls };
    default:
      return undefined;
  }
}

function flipSigns(words: Uint32Array): Uint32Array {
  for (let row = 0; row < words.length; row++) words[row]! ^= SIGN;
  return words;
}

function halves(values: Float64Array | BigInt64Array): [low: Uint32Array, high: Uint32Array] {
  const words = new Uint32Array(values.buffer, values.byteOffset, values.length * 2);
  const low = new Uint32Array(values.length);
  const high = new Uint32Array(values.length);
  for (let row = 0; row < values.length; row++) {
    low[row] = words[row * 2]!;
    high[row] = words[row * 2 + 1]!;
  }
  return [low, high];
}

function floatWords(values: Float64Array): Uint32Array[] {
  const [low, high] = halves(values);
  for (let row = 0; row < values.length; row++) {
    const value = values[row]!;
    if (value < 0) {
      low[row] = ~low[row]!;
      high[row] = ~high[row]!;
    } else if (value >= 0) {
      high[row]! |= SIGN;
    } else {
      low[row] = high[row] = 0xffffffff;
    }
  }
  return [low, high];
}

/** Only the distinct values are compared, and each row takes its value's rank. */
async function ranks(key: SortKey, vector: Vector, pacer: Pacer): Promise<AscendingWords> {
  const { codes, entries } =
    vector.kind === 'dictionary' ? pruneDictionary(vector) : dictionaryVector(valuesOf(vector));
  const compare = comparatorFor(key.expression.type);
  const compareCodes = (left: number, right: number): number =>
    compare(entries[left] as Value, entries[right] as Value);
  const present = [...entries.keys()].filter((code) => entries[code] !== null);
  const sorted = await pacedSort(present, compareCodes, pacer);
  const rankOf = new Uint32Array(entries.length);
  for (let index = 1; index < sorted.length; index++) {
    const [previous, code] = [sorted[index - 1]!, sorted[index]!];
    rankOf[code] = rankOf[previous]! + (compareCodes(previous, code) === 0 ? 0 : 1);
  }
  const words = new Uint32Array(codes.length);
  for (let row = 0; row < codes.length; row++) words[row] = rankOf[codes[row]!]!;
  if (sorted.length === entries.length) return { words: [words] };
  return {
    words: [words],
    nulls: Uint8Array.from(codes, (code) => (entries[code] === null ? 1 : 0)),
  };
}

function sortByWords(initialOrder: RowList, wordOfRow: Uint32Array): RowList {
  let order = initialOrder;
  let words = new Uint32Array(order.length);
  let varyingBits = 0;
  for (let index = 0; index < order.length; index++) {
    words[index] = wordOfRow[order[index]!]!;
    varyingBits |= words[index]! ^ words[0]!;
  }
  let nextOrder: RowList = new Uint32Array(order.length);
  let nextWords = new Uint32Array(order.length);
  for (let shift = 0; shift < 32; shift += DIGIT_BITS) {
    if (((varyingBits >>> shift) & DIGIT_MASK) === 0) continue;
    const starts = digitStarts(words, shift);
    for (let index = 0; index < order.length; index++) {
      const target = starts[(words[index]! >>> shift) & DIGIT_MASK]!++;
      nextWords[target] = words[index]!;
      nextOrder[target] = order[index]!;
    }
    [order, nextOrder, words, nextWords] = [nextOrder, order, nextWords, words];
  }
  return order;
}

function digitStarts(words: Uint32Array, shift: number): Uint32Array {
  const starts = new Uint32Array(DIGIT_MASK + 2);
  for (let index = 0; index < words.length; index++) {
    starts[((words[index]! >>> shift) & DIGIT_MASK) + 1]!++;
  }
  for (let digit = 1; digit <= DIGIT_MASK; digit++) starts[digit]! += starts[digit - 1]!;
  return starts;
}
