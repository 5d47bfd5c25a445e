import { crc32 } from 'node:zlib';
import { LogDamageError, LogVersionError } from './log-error.js';

/*
 * A log file is a header, then frames (see frame.ts), then any number of zeros. All numbers are
 * little-endian, and everything starts at a multiple of 8.
 *
 *   0            8         12            16      20               24
 *   | "FLOTLOG\n" | version | file number | salt  | CRC-32 of 0..20 |
 */
export const FILE_HEADER_BYTES = 24;
export const FIRST_FILE = 1;
const MAGIC = 'FLOTLOG\n';
const VERSION = 1;

export function pathOfFile(directory: string, file: number): string {
  return `${directory}/${String(file).padStart(10, '0')}.log`;
}

/** The numbers of the log files among a directory's sorted names. */
export function fileNumbers(names: readonly string[]): number[] {
  return names.filter((name) => /^\d{10}\.log$/.test(name)).map((name) => parseInt(name, 10));
}

export function encodeFileHeader(file: number, salt: number): Uint8Array {
  const header = Buffer.alloc(FILE_HEADER_BYTES);
  header.write(MAGIC);
  header.writeUInt32LE(VERSION, 8);
  header.writeUInt32LE(file, 12);
  header.writeUInt32LE(salt, 16);
  header.writeUInt32LE(crc32(header.subarray(0, 20)), 20);
  return header;
}

/** Checks a file's header and returns its salt. */
export function decodeFileHeader(bytes: Uint8Array, file: number, path: string): number {
  const header = Buffer.from(bytes);
  if (header.length < FILE_HEADER_BYTES || header.toString('latin1', 0, 8) !== MAGIC) {
    throw new LogDamageError(path, 0, 'it does not start with a log header');
  }
  // The version comes first, since it decides what the rest means.
  const version = header.readUInt32LE(8);
  if (version > VERSION) throw new LogVersionError(path, version, VERSION);
  const salt = header.readUInt32LE(16);
  if (!header.equals(encodeFileHeader(file, salt))) {
    throw new LogDamageError(path, 0, 'its header has the wrong checksum or file number');
  }
  return salt;
}
