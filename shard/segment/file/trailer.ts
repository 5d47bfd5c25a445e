import { crc32 } from 'node:zlib';
import type { ReadableFile } from '../../../log/index.js';
import { ByteReader, ByteWriter, SqlError } from '../../../values/index.js';
import { Footer } from './generated/footer.js';

// The end of a segment file. Every version keeps this layout, so that a reader can tell a newer
// file from a damaged one.
//
//   footer | u32 size of the footer | u32 version | u32 MAGIC | u32 CRC-32 from the footer on
export const SEGMENT_VERSION = 1;
const MAGIC = 0x47534c46; // "FLSG"
const TRAILER_BYTES = 16;

export function damaged(name: string, offset: number, cause: string): SqlError {
  return new SqlError('corruptData', `Segment ${name} is damaged at offset ${offset}: ${cause}`);
}

export function encodeTrailer(footer: Footer): Uint8Array {
  const writer = new ByteWriter();
  writer.bytes(Footer.encode(footer));
  writer.uint32(writer.length);
  writer.uint32(SEGMENT_VERSION);
  writer.uint32(MAGIC);
  writer.uint32(crc32(writer.finish()));
  return writer.finish();
}

export function readFooter(file: ReadableFile, name: string): Footer {
  const trailerStart = file.size() - TRAILER_BYTES;
  if (trailerStart < 0) throw damaged(name, 0, 'the file is too short');
  const trailer = new ByteReader(file.read(trailerStart, TRAILER_BYTES));
  const size = trailer.uint32();
  const version = trailer.uint32();
  if (trailer.uint32() !== MAGIC || size > trailerStart) {
    throw damaged(name, trailerStart, 'the file does not end in a trailer');
  }
  const start = trailerStart - size;
  const bytes = file.read(start, size + TRAILER_BYTES - 4);
  if (crc32(bytes) !== trailer.uint32())
    throw damaged(name, start, 'the footer fails its checksum');
  if (version > SEGMENT_VERSION) {
    throw new SqlError(
      'unsupported',
      `Segment ${name} has format version ${version}, and this version of Flotilla reads up to ` +
        `${SEGMENT_VERSION}. Upgrade this node.`,
    );
  }
  const footer = Footer.decode(bytes.subarray(0, size));
  if (footer.pages.storedSizes.reduce((sum, stored) => sum + stored, 0) !== start) {
    throw damaged(name, start, 'the pages do not end where the footer starts');
  }
  return footer;
}
