import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { SqlError } from '../../../../values/index.js';
import { type Blocks, ByteStream } from './byte-stream.js';
import { BLOCK_BYTES } from './local-files.js';
import { codeOf } from './locations.js';

const GZIP = '\x1f\x8b';
const LONGEST_SIGNATURE = 6;

/** How files start that are not text, and what to do about each. */
const OTHER_SIGNATURES: readonly (readonly [string, string])[] = [
  ['PAR1\x15', 'a Parquet file, which is not supported. Convert it to CSV or JSON'],
  ['PK\x03\x04', 'a ZIP archive or a workbook. Unpack it, or save the sheet as CSV'],
  ['\xd0\xcf\x11\xe0', 'an Excel workbook. Save the sheet as CSV'],
  ['\x28\xb5\x2f\xfd', 'compressed with Zstandard. Only gzip is supported'],
  ['\xfd7zXZ', 'compressed with xz. Only gzip is supported'],
  ['BZh91A', 'compressed with bzip2. Only gzip is supported'],
];

async function signatureOf(stream: ByteStream): Promise<string> {
  return (await stream.peek(LONGEST_SIGNATURE)).toString('latin1', 0, LONGEST_SIGNATURE);
}

/** A file's first bytes say whether it is compressed, whatever its name. */
export async function decompress(blocks: Blocks, mustBeGzip: boolean): Promise<ByteStream> {
  let stream = new ByteStream(blocks);
  if ((await signatureOf(stream)).startsWith(GZIP)) stream = new ByteStream(gunzip(stream));
  else if (mustBeGzip)
    throw new SqlError('badFile', "It is not a gzip file. Leave out compression = 'gzip'");
  const signature = await signatureOf(stream);
  const other = OTHER_SIGNATURES.find(([start]) => signature.startsWith(start));
  if (other) throw new SqlError('unsupported', `It is ${other[1]}`);
  return stream;
}

async function* gunzip(compressed: ByteStream): AsyncIterable<Uint8Array> {
  const source = Readable.from(compressed, { highWaterMark: 1 });
  try {
    // An error also ends the iteration, which is where it is handled.
    yield* pipeline(source, createGunzip({ chunkSize: BLOCK_BYTES }), () => undefined);
  } catch (error) {
    if (!codeOf(error)?.startsWith('Z_')) throw error;
    throw new SqlError('badFile', `Its gzip data is damaged: ${(error as Error).message}`);
  }
}
