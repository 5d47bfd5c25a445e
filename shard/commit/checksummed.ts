import { crc32 } from 'node:zlib';
import { ByteReader, ByteWriter } from '../../values/index.js';

//   checksummed   u32 CRC-32 of the content | content

export function addChecksum(content: Uint8Array): Uint8Array {
  const writer = new ByteWriter(4 + content.length);
  writer.uint32(crc32(content));
  writer.bytes(content);
  return writer.finish();
}

/** The content, or undefined if it is damaged. No content is empty. */
export function stripChecksum(bytes: Uint8Array): Uint8Array | undefined {
  if (bytes.length <= 4) return undefined;
  const content = bytes.subarray(4);
  return new ByteReader(bytes).uint32() === crc32(content) ? content : undefined;
}
