import {
  type DictionaryVector,
  type NullMask,
  type Value,
  valuesOf,
  type Vector,
} from '../../../values/index.js';
import { hashNumber, hashValue } from '../../index/hash.js';
import type { Scalar } from '../../scan-request.js';
import { scratch } from '../encoding/scratch.js';
import { toStoredVector } from '../encoding/vector-encoding.js';
import type { BlockStatistics } from '../segment.js';
import type { DistinctCounter } from './distinct-counter.js';
import { compareScalars, forEachLeaf } from './scalars.js';

const MAX_BOUND_LENGTH = 64;
/** Below this, adding 1 to a UTF-16 unit gives the next one in the order of code points. */
const LAST_BEFORE_SURROGATES = 0xd7ff;

const scratchNumbers = scratch(Float64Array);
const scratchUses = scratch(Int32Array);

/** The least and greatest of the values that it is given, unless they have no common order. */
export class Extremes {
  #min: Scalar | undefined;
  #max: Scalar | undefined;
  #isOrdered = true;

  add(value: NonNullable<Value> | undefined): void {
    if (typeof value === 'object' || value === undefined) {
      this.#isOrdered = false;
    } else if (this.#min === undefined) {
      this.#min = this.#max = value;
    } else {
      const order = compareScalars(value, this.#max!);
      if (order > 0) this.#max = value;
      else if (Number.isNaN(order)) this.#isOrdered = false;
      else if (compareScalars(value, this.#min) < 0) this.#min = value;
    }
  }

  get bounds(): Pick<BlockStatistics, 'min' | 'max'> {
    return this.#isOrdered ? { min: this.#min, max: this.#max } : NO_BOUNDS;
  }
}

const NO_BOUNDS = { min: undefined, max: undefined };

/** Also shows the counter the block's values. */
export function measureBlock(vector: Vector, distinct: DistinctCounter): BlockStatistics {
  const extremes = new Extremes();
  const nullCount = measure(vector, extremes, distinct);
  const { min, max } = extremes.bounds;
  if (typeof min !== 'string' || typeof max !== 'string') return { nullCount, min, max };
  const above = shortTextAbove(max);
  if (above === undefined) return { nullCount, ...NO_BOUNDS };
  return { nullCount, min: detach(min.slice(0, MAX_BOUND_LENGTH)), max: detach(above) };
}

/** A slice of a string keeps all of it in memory, which here would be a whole block's text. */
function detach(text: string): string {
  return Buffer.from(text, 'utf16le').toString('utf16le');
}

function shortTextAbove(text: string): string | undefined {
  if (text.length <= MAX_BOUND_LENGTH) return text;
  for (let index = MAX_BOUND_LENGTH - 1; index >= 0; index--) {
    const unit = text.charCodeAt(index);
    if (unit < LAST_BEFORE_SURROGATES) return text.slice(0, index) + String.fromCharCode(unit + 1);
  }
  return undefined;
}

/** Gives the number of NULL rows. */
function measure(source: Vector, extremes: Extremes, distinct: DistinctCounter): number {
  const vector = toStoredVector(source);
  const addLeaf = (leaf: NonNullable<Value>): void => {
    extremes.add(leaf);
    distinct.add(hashValue(leaf));
  };
  switch (vector.kind) {
    case 'dictionary':
      return measureDictionary(vector, addLeaf);
    case 'list':
      measure(vector.elements, extremes, distinct);
      break;
    case 'boolean':
    case 'int32': {
      const numbers = scratchNumbers(vector.values.length);
      numbers.set(vector.values);
      const addBound = (bound: number): void =>
        extremes.add(vector.kind === 'boolean' ? bound === 1 : bound);
      measureNumbers(numbers, vector.nulls, distinct).forEach(addBound);
      break;
    }
    case 'float64':
      for (const bound of measureNumbers(vector.values, vector.nulls, distinct))
        extremes.add(bound);
      break;
    case 'int64':
      forEachLeaf(valuesOf(vector), addLeaf);
  }
  return vector.nulls ? countOnes(vector.nulls) : 0;
}

function countOnes(flags: Uint8Array): number {
  let count = 0;
  for (let row = 0; row < flags.length; row++) count += flags[row]!;
  return count;
}

function measureDictionary(
  { codes, entries }: DictionaryVector,
  addLeaf: (leaf: NonNullable<Value>) => void,
): number {
  const uses = scratchUses(entries.length).fill(0);
  for (let row = 0; row < codes.length; row++) uses[codes[row]!]!++;
  let nullCount = 0;
  for (let code = 0; code < uses.length; code++) {
    if (uses[code] === 0) continue;
    if (entries[code] === null) nullCount += uses[code]!;
    else forEachLeaf(entries[code] as Value, addLeaf);
  }
  return nullCount;
}

/** Gives the least and the greatest number, and NaN if there is one. */
function measureNumbers(
  values: Float64Array,
  nulls: NullMask,
  distinct: DistinctCounter,
): number[] {
  let min = Infinity;
  let max = -Infinity;
  let hasNaN = false;
  let previous = NaN;
  for (let row = 0; row < values.length; row++) {
    const value = values[row]!;
    if (value === previous || (nulls !== undefined && nulls[row] === 1)) continue;
    previous = value;
    if (value < min) min = value;
    if (value > max) max = value;
    if (Number.isNaN(value)) hasNaN = true;
    distinct.add(hashNumber(value));
  }
  return [...(min <= max ? [min, max] : []), ...(hasNaN ? [NaN] : [])];
}
