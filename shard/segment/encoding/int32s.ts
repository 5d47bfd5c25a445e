import type { ByteWriter } from '../../../values/index.js';
import { firstIndex } from '../binary-search.js';
import type { Cursor } from './cursor.js';
import { type FramePlan, planFrames, readFrames, writeFrames } from './frames.js';
import { type Allocate, scratch } from './scratch.js';

// A sequence of 32-bit integers, in the smallest of these. Every other encoding builds on it.
//
//   u8 LINEAR       i32 first | i32 step (0 for a constant)
//   u8 FRAMES       frames
//   u8 RUNS         u32 count | frames of the row where each run ends | frames of their values
//   u8 DICTIONARY   u32 count | frames of the distinct values | frames of codes
const LINEAR = 0;
const FRAMES = 1;
const RUNS = 2;
const DICTIONARY = 3;

const MIN_RUN_LENGTH = 3;
const MAX_DICTIONARY_ENTRIES = 1024;
const TABLE_BITS = 12;

interface Plan {
  readonly encoding: number;
  readonly parts: readonly FramePlan[];
}

function sizeOf(plan: Plan): number {
  return plan.parts.reduce((sum, part) => sum + part.sizeBytes, 0);
}

export function writeInt32s(writer: ByteWriter, values: Int32Array): void {
  const step = values.length > 1 ? (values[1]! - values[0]!) | 0 : 0;
  if (isLinear(values, step)) {
    writer.byte(LINEAR);
    writer.uint32((values[0] ?? 0) >>> 0);
    writer.uint32(step >>> 0);
    return;
  }
  const smaller = (plan: Plan, other?: Plan): Plan =>
    other && sizeOf(other) < sizeOf(plan) ? other : plan;
  let best = smaller({ encoding: FRAMES, parts: [planFrames(values)] }, planRuns(values));
  best = smaller(best, planDictionary(values, (sizeOf(best) * 8) / values.length));
  writer.byte(best.encoding);
  if (best.encoding !== FRAMES) writer.uint32(best.parts[0]!.values.length);
  for (const part of best.parts) writeFrames(writer, part);
}

function isLinear(values: Int32Array, step: number): boolean {
  for (let index = 2; index < values.length; index++) {
    if (((values[index]! - values[index - 1]!) | 0) !== step) return false;
  }
  return true;
}

function planRuns(values: Int32Array): Plan | undefined {
  let runCount = 1;
  for (let index = 1; index < values.length; index++) {
    if (values[index] !== values[index - 1] && ++runCount * MIN_RUN_LENGTH > values.length) {
      return undefined;
    }
  }
  const ends = new Int32Array(runCount);
  const runValues = new Int32Array(runCount);
  for (let index = 1, run = 0; index < values.length; index++) {
    if (values[index] !== values[index - 1]) ends[run++] = index;
  }
  ends[runCount - 1] = values.length;
  for (let run = 0; run < runCount; run++) runValues[run] = values[ends[run]! - 1]!;
  return { encoding: RUNS, parts: [planFrames(ends), planFrames(runValues)] };
}

const scratchCodes = scratch(Int32Array);
const codesPlusOne = new Uint16Array(2 ** TABLE_BITS);
const distinct = new Int32Array(MAX_DICTIONARY_ENTRIES);

/** Gives up as soon as the codes would not save a bit and a half on each value. */
function planDictionary(values: Int32Array, bitsToBeat: number): Plan | undefined {
  const limit = Math.min(distinct.length, values.length / 4, 2 ** Math.floor(bitsToBeat - 1.5));
  if (limit < 2) return undefined;
  codesPlusOne.fill(0);
  const codes = scratchCodes(values.length);
  let count = 0;
  for (let index = 0; index < values.length; index++) {
    const value = values[index]!;
    let slot = Math.imul(value, 0x9e3779b1) >>> (32 - TABLE_BITS);
    let code = codesPlusOne[slot]! - 1;
    while (code >= 0 && distinct[code] !== value) {
      slot = (slot + 1) & (codesPlusOne.length - 1);
      code = codesPlusOne[slot]! - 1;
    }
    if (code < 0) {
      if (count >= limit) return undefined;
      distinct[(code = count++)] = value;
      codesPlusOne[slot] = count;
    }
    codes[index] = code;
  }
  return { encoding: DICTIONARY, parts: [planFrames(distinct.slice(0, count)), planFrames(codes)] };
}

const newInt32s: Allocate<Int32Array> = (length) => new Int32Array(length);
const scratchEnds = scratch(Int32Array);
const scratchValues = scratch(Int32Array);

/** Values `from` up to `to` of a sequence of `count`. Like every decoder, it passes all of them. */
export function readInt32s(
  cursor: Cursor,
  count: number,
  from = 0,
  to = count,
  allocate = newInt32s,
): Int32Array {
  const target = allocate(to - from);
  switch (cursor.byte()) {
    case LINEAR:
      return readLinear(cursor, from, target);
    case RUNS:
      return readRuns(cursor, from, target);
    case DICTIONARY:
      return readDictionary(cursor, count, from, target);
    default:
      return readFrames(cursor, count, from, target);
  }
}

function readLinear(cursor: Cursor, from: number, target: Int32Array): Int32Array {
  const first = cursor.int32();
  const step = cursor.int32();
  if (step === 0) return target.fill(first);
  let value = (first + Math.imul(step, from)) | 0;
  for (let index = 0; index < target.length; index++, value = (value + step) | 0) {
    target[index] = value;
  }
  return target;
}

function readRuns(cursor: Cursor, from: number, target: Int32Array): Int32Array {
  const to = from + target.length;
  const runCount = cursor.uint32();
  const ends = readFrames(cursor, runCount, 0, scratchEnds(runCount));
  const firstRun = firstIndex(runCount, (run) => ends[run]! > from);
  const lastRun = firstIndex(runCount, (run) => ends[run]! >= to);
  const values = readFrames(cursor, runCount, firstRun, scratchValues(lastRun + 1 - firstRun));
  for (let run = 0, index = 0; run < values.length; run++) {
    const value = values[run]!;
    const end = Math.min(ends[firstRun + run]!, to) - from;
    while (index < end) target[index++] = value;
  }
  return target;
}

function readDictionary(
  cursor: Cursor,
  count: number,
  from: number,
  target: Int32Array,
): Int32Array {
  const entryCount = cursor.uint32();
  const entries = readFrames(cursor, entryCount, 0, scratchValues(entryCount));
  readFrames(cursor, count, from, target);
  for (let index = 0; index < target.length; index++) target[index] = entries[target[index]!]!;
  return target;
}
