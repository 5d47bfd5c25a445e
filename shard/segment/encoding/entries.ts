import {
  ByteReader,
  ByteWriter,
  readValue,
  type Value,
  writeValue,
} from '../../../values/index.js';
import type { Cursor } from './cursor.js';
import { readInt32s, writeInt32s } from './int32s.js';
import { scratch } from './scratch.js';

// A sequence of any values, of which any range can be read alone.
//
//   entries   u8 form | u32 row of the NULL, plus 1 | u32 size | int32s of count + 1 offsets | bytes
//
// The forms of text allow one NULL, as a dictionary has, which takes no bytes. UTF-16 is for text
// with half a surrogate pair, which UTF-8 cannot hold. TAGGED values are as in value-codec.ts.
const ASCII = 0;
const UTF8 = 1;
const UTF16 = 2;
const TAGGED = 3;
const TEXT_ENCODINGS = ['latin1', 'utf8', 'utf16le'] as const;
const HALF_A_PAIR = /\p{Surrogate}/u;

export function writeEntries(writer: ByteWriter, values: readonly Value[]): void {
  const nullRow = values.indexOf(null);
  const isText = values.every((value, row) => typeof value === 'string' || row === nullRow);
  const offsets = new Int32Array(values.length + 1);
  const [form, bytes] = isText
    ? encodeText(nullRow < 0 ? values : values.with(nullRow, ''), offsets)
    : encodeTagged(values, offsets);
  writer.byte(form);
  writer.uint32(nullRow + 1);
  writer.uint32(bytes.length);
  writeInt32s(writer, offsets);
  writer.bytes(bytes);
}

function encodeText(values: readonly Value[], offsets: Int32Array): [number, Uint8Array] {
  const texts = values as readonly string[];
  const joined = texts.join('');
  let form = Buffer.byteLength(joined) === joined.length ? ASCII : UTF8;
  if (form === UTF8 && texts.some((text) => HALF_A_PAIR.test(text))) form = UTF16;
  const encoding = TEXT_ENCODINGS[form]!;
  for (let row = 0; row < texts.length; row++) {
    const text = texts[row]!;
    offsets[row + 1] =
      offsets[row]! + (form === ASCII ? text.length : Buffer.byteLength(text, encoding));
  }
  return [form, Buffer.from(joined, encoding)];
}

function encodeTagged(values: readonly Value[], offsets: Int32Array): [number, Uint8Array] {
  const writer = new ByteWriter();
  values.forEach((value, row) => {
    writeValue(writer, value);
    offsets[row + 1] = writer.length;
  });
  return [TAGGED, writer.finish()];
}

const scratchOffsets = scratch(Int32Array);

export function readEntries(cursor: Cursor, count: number, from = 0, to = count): Value[] {
  const form = cursor.byte();
  const nullRow = cursor.uint32() - 1;
  const size = cursor.uint32();
  const offsets = readInt32s(cursor, count + 1, from, to + 1, scratchOffsets);
  const first = offsets[0]!;
  const bytes = cursor.bufferAt(cursor.skip(size) + first, offsets[to - from]! - first);
  const values: Value[] = [];
  if (form === TAGGED) {
    for (const reader = new ByteReader(bytes); values.length < to - from;) {
      values.push(readValue(reader));
    }
    return values;
  }
  // One conversion and a slice for each value is several times faster than a conversion for each.
  const ascii = form === ASCII ? bytes.toString('latin1') : undefined;
  for (let index = 0; index < to - from; index++) {
    const start = offsets[index]! - first;
    const end = offsets[index + 1]! - first;
    values.push(ascii?.slice(start, end) ?? bytes.toString(TEXT_ENCODINGS[form], start, end));
  }
  if (nullRow >= from && nullRow < to) values[nullRow - from] = null;
  return values;
}
