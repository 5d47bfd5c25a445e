import type { Disk } from '../../log/index.js';
import { ByteReader, ByteWriter } from '../../values/index.js';
import { damagedFile, readFile } from '../read/corruption.js';
import {
  endedBits,
  EndedRows,
  type EndedView,
  forEachBit,
  setBit,
  wordsFor,
} from '../read/ended-rows.js';
import { addChecksum, stripChecksum } from './checksummed.js';
import type { SegmentRecord } from './generated/commit-point.js';

// Which rows of a segment have ended. What ended a row is on the row of that later operation.
//
//   file   u32 CRC-32 of the rest | u8 version | varint rows | varint ended | u8 layout | by layout:
//     GAPS     for each ended row, a varint of its distance from the previous one, or from 0
//     BITMAP   i32 words, with row n in bit n % 32 of word n / 32
const VERSION = 1;
const GAPS = 0;
const BITMAP = 1;

export function encodeEnded(view: EndedView, rowCount: number): Uint8Array {
  const bits = endedBits(view, rowCount);
  const writer = new ByteWriter();
  const layout = view.count < bits.length ? GAPS : BITMAP;
  writer.byte(VERSION);
  writer.varint(rowCount);
  writer.varint(view.count);
  writer.byte(layout);
  if (layout === BITMAP) writer.bytes(bits);
  else {
    let previous = 0;
    forEachBit(bits, (row) => {
      writer.varint(row - previous);
      previous = row;
    });
  }
  return addChecksum(writer.finish());
}

export function decodeEnded(bytes: Uint8Array, segment: SegmentRecord, name: string): EndedRows {
  const content = stripChecksum(bytes);
  if (!content) throw damagedFile(name, 'its checksum is wrong');
  const reader = new ByteReader(content);
  const version = reader.byte();
  if (version !== VERSION) throw damagedFile(name, `its format version ${version} is unknown`);
  if (reader.varint() !== segment.rowCount || reader.varint() !== segment.endedCount) {
    throw damagedFile(name, 'it belongs to another segment');
  }
  const words = wordsFor(segment.rowCount);
  if (reader.byte() === BITMAP) return EndedRows.fromBits(reader.array(Int32Array, words));
  const bits = new Int32Array(words);
  for (let row = 0; reader.remaining > 0;) setBit(bits, (row += reader.varint()));
  return EndedRows.fromBits(bits);
}

export function readEndedFile(disk: Disk, path: string, segment: SegmentRecord): EndedRows {
  const bytes = readFile(disk, path, (file) => file.read(0, file.size()));
  return decodeEnded(bytes, segment, path);
}
