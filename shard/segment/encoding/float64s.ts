import { ByteWriter } from '../../../values/index.js';
import type { Cursor } from './cursor.js';
import { readInt32s, writeInt32s } from './int32s.js';
import { scratch } from './scratch.js';
import { readWords, writeWords } from './words.js';

// A sequence of doubles, which also holds safe integers and timestamps. Every bit survives.
//
//   u8 CONSTANT  f64
//   u8 WORDS     words
//   u8 FLOAT32   int32s of the bits of each value as a 32-bit float
//   u8 DECIMAL   u8 exponent | u8 flags | f64 base | f64 step | int32s of low words
//                | int32s of high words, if WIDE | u32 patches | int32s of rows | words
//
// A decimal is (base + step * n) / 10^exponent, rounded to 32 bits if SINGLE, where n is the low
// word as an unsigned number plus 2^32 times the high word. Patches, if there are any, replace the
// few values that do not come out exactly.
const WORDS = 0;
const FLOAT32 = 1;
const DECIMAL = 2;
const CONSTANT = 3;
const WIDE = 1;
const SINGLE = 2;

const POWERS_OF_TEN = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10];
/** The difference of two scaled values must be exact too. */
const MAX_SCALED = 2 ** 52;
const SAMPLE_SIZE = 48;
const MAX_PATCH_SHARE = 1 / 8;
const WORD = 2 ** 32;

const scratchIntegers = scratch(Float64Array);
const scratchCounts = scratch(Int32Array);

interface Decimals {
  readonly exponent: number;
  readonly isSingle: boolean;
  readonly integers: Float64Array;
  readonly patchedRows: readonly number[];
}

export function writeFloat64s(writer: ByteWriter, values: Float64Array): void {
  if (isConstant(values)) {
    writer.byte(CONSTANT);
    return writer.float64(values[0] ?? 0);
  }
  const isSingle = fitsFloat32(values);
  const decimals = toDecimals(values, isSingle);
  if (decimals?.exponent === 0 || (decimals && !isSingle)) {
    return writeDecimals(writer, values, decimals);
  }
  if (!isSingle) {
    writer.byte(WORDS);
    return writeWords(writer, values);
  }
  // With its seven digits nearly any 32-bit float is a decimal, though not always a shorter one.
  const asBits = new ByteWriter(values.length * 4);
  asBits.byte(FLOAT32);
  writeInt32s(asBits, new Int32Array(new Float32Array(values).buffer));
  const asDecimals = new ByteWriter(values.length * 4);
  if (decimals) writeDecimals(asDecimals, values, decimals);
  writer.bytes((decimals && asDecimals.length < asBits.length ? asDecimals : asBits).finish());
}

function isConstant(values: Float64Array): boolean {
  for (let index = 1; index < values.length; index++) {
    if (!Object.is(values[index], values[0])) return false;
  }
  return true;
}

function fitsFloat32(values: Float64Array): boolean {
  for (let index = 0; index < values.length; index++) {
    const value = values[index]!;
    if (Math.fround(value) !== value && !Number.isNaN(value)) return false;
  }
  return true;
}

/** The integer that gives the value back when divided by `power`, or NaN. */
function scale(value: number, power: number, isSingle: boolean): number {
  const integer = Math.floor(value * power + 0.5);
  const restored = isSingle ? Math.fround(integer / power) : integer / power;
  const isExact = restored === value && (value !== 0 || 1 / value > 0);
  return isExact && Math.abs(integer) < MAX_SCALED ? integer : NaN;
}

/** The exponent that makes a sample smallest, where a digit takes 3.3 bits and a patch about 80. */
function chooseExponent(values: Float64Array, isSingle: boolean): number {
  // An odd stride does not miss every second value, as it would the latitudes of geo points.
  const stride = Math.ceil(values.length / SAMPLE_SIZE) | 1;
  let best = 0;
  let bestBits = Infinity;
  for (const [exponent, power] of POWERS_OF_TEN.entries()) {
    let bits = 0;
    let misses = 0;
    for (let index = 0; index < values.length; index += stride) {
      if (Number.isNaN(scale(values[index]!, power, isSingle))) misses++;
      bits += 3.3 * exponent;
    }
    bits += 80 * misses;
    if (bits < bestBits) [best, bestBits] = [exponent, bits];
    if (misses === 0) break;
  }
  return best;
}

function toDecimals(values: Float64Array, isSingle: boolean): Decimals | undefined {
  const exponent = chooseExponent(values, isSingle);
  const power = POWERS_OF_TEN[exponent]!;
  const integers = scratchIntegers(values.length);
  const patchedRows: number[] = [];
  for (let index = 0; index < values.length; index++) {
    const integer = scale(values[index]!, power, isSingle);
    integers[index] = integer;
    if (Number.isNaN(integer) && patchedRows.push(index) > values.length * MAX_PATCH_SHARE) {
      return undefined;
    }
  }
  // A patched row repeats a neighbour, so that it widens no frame.
  for (const row of patchedRows) {
    integers[row] = row > 0 ? integers[row - 1]! : integers.find((value) => !Number.isNaN(value))!;
  }
  return { exponent, isSingle: isSingle && exponent > 0, integers, patchedRows };
}

/** The greatest common divisor of the distances from `base`: 1,000 for times in whole seconds. */
function commonStep(integers: Float64Array, base: number): number {
  let step = 0;
  for (let index = 0; index < integers.length && step !== 1; index++) {
    let rest = integers[index]! - base;
    if (Math.floor(rest / step) * step === rest) continue;
    while (rest !== 0) [step, rest] = [rest, step % rest];
  }
  return step || 1;
}

function writeDecimals(writer: ByteWriter, values: Float64Array, decimals: Decimals): void {
  const { integers, patchedRows } = decimals;
  let base = integers[0]!;
  let max = base;
  for (let index = 1; index < integers.length; index++) {
    const integer = integers[index]!;
    if (integer < base) base = integer;
    if (integer > max) max = integer;
  }
  const step = commonStep(integers, base);
  const isWide = (max - base) / step >= WORD;
  writer.byte(DECIMAL);
  writer.byte(decimals.exponent);
  writer.byte((isWide ? WIDE : 0) | (decimals.isSingle ? SINGLE : 0));
  writer.float64(base);
  writer.float64(step);
  writeInt32s(writer, countSteps(integers, base, step));
  if (isWide) writeInt32s(writer, countSteps(integers, base, step * WORD));
  writer.uint32(patchedRows.length);
  if (patchedRows.length === 0) return;
  writeInt32s(writer, new Int32Array(patchedRows));
  writeWords(writer, new Float64Array(patchedRows.map((row) => values[row]!)));
}

/** The low 32 bits of how many whole steps each integer lies above the base. */
function countSteps(integers: Float64Array, base: number, step: number): Int32Array {
  const counts = scratchCounts(integers.length);
  for (let index = 0; index < counts.length; index++) {
    counts[index] = (integers[index]! - base) / step;
  }
  return counts;
}

export function readFloat64s(cursor: Cursor, count: number, from = 0, to = count): Float64Array {
  switch (cursor.byte()) {
    case WORDS:
      return new Float64Array(readWords(cursor, count, from, to));
    case CONSTANT:
      return new Float64Array(to - from).fill(cursor.float64());
    case FLOAT32: {
      const bits = readInt32s(cursor, count, from, to, scratchCounts);
      return new Float64Array(new Float32Array(bits.buffer, 0, bits.length));
    }
    default:
      return readDecimals(cursor, count, from, to);
  }
}

function readDecimals(cursor: Cursor, count: number, from: number, to: number): Float64Array {
  const power = POWERS_OF_TEN[cursor.byte()]!;
  const flags = cursor.byte();
  const base = cursor.float64();
  const step = cursor.float64();
  const values = takeSteps(readInt32s(cursor, count, from, to, scratchCounts), base, step);
  if (flags & WIDE)
    addSteps(values, readInt32s(cursor, count, from, to, scratchCounts), step * WORD);
  if (power !== 1) divide(values, power);
  if (flags & SINGLE) roundToSingle(values);
  const patchCount = cursor.uint32();
  if (patchCount === 0) return values;
  const rows = readInt32s(cursor, patchCount);
  const patches = new Float64Array(readWords(cursor, patchCount, 0, patchCount));
  rows.forEach((row, index) => {
    if (row >= from && row < to) values[row - from] = patches[index]!;
  });
  return values;
}

function takeSteps(counts: Int32Array, base: number, step: number): Float64Array {
  const values = new Float64Array(counts.length);
  for (let index = 0; index < counts.length; index++) {
    values[index] = base + step * (counts[index]! >>> 0);
  }
  return values;
}

function addSteps(values: Float64Array, counts: Int32Array, step: number): void {
  for (let index = 0; index < counts.length; index++) values[index]! += step * counts[index]!;
}

function divide(values: Float64Array, divisor: number): void {
  for (let index = 0; index < values.length; index++) values[index]! /= divisor;
}

function roundToSingle(values: Float64Array): void {
  for (let index = 0; index < values.length; index++) values[index] = Math.fround(values[index]!);
}
