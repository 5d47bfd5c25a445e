// The first step of an import, on a worker: from a file's bytes to chunks of whole records.
import { SqlError } from '../../../values/index.js';
import type { Blocks, ByteStream } from './bytes/byte-stream.js';
import { decodeText } from './bytes/decode-text.js';
import { decompress } from './bytes/decompress.js';
import type { Conventions } from './cells/cell-reader.js';
import { conventionsOf } from './cells/conventions.js';
import type { ReadOptions } from './copy-options.js';
import { cellsOf, type Layout, openLayout, scannerOf } from './formats/layout.js';
import { LineScanner, type Passage, type Scanner, SPACE } from './formats/scanner.js';
import type { Targets } from './formats/targets.js';

/** The start of a file, from which its layout and conventions are learned. */
const HEAD_BYTES = 2 ** 18;
/** The main thread builds a chunk's rows in one go, which must take only a few milliseconds. */
const CHUNK_BYTES = 2 ** 19;
const MAX_RECORD_BYTES = 2 ** 24;

/** Records that any worker can parse. */
export interface FileChunk {
  readonly passage: Passage;
  readonly layout: Layout;
  readonly conventions: Conventions;
}

export type FilePiece =
  ({ readonly kind: 'chunk' } & FileChunk) | { readonly kind: 'notice'; readonly message: string };

/** It throws if the file as a whole, or the rest of it, cannot be read. */
export async function* readFile(
  name: string,
  blocks: Blocks,
  targets: Targets,
  options: ReadOptions,
): AsyncIterable<FilePiece> {
  const bytes = await decompress(blocks, options.compression === 'gzip');
  const text = await decodeText(bytes, options.encoding);
  await skipLines(text, options.skip);
  const head = await headOf(text, options.skip + 1);
  const { layout, offset, line, notices } = openLayout(name, head, targets, options);
  for (const message of notices) yield { kind: 'notice', message };
  text.drop(offset);

  const sample = cellsOf(await headOf(text, line), layout, targets, () => undefined);
  const hasSemicolons = layout.format === 'csv' && layout.dialect.delimiter === ';';
  const conventions = conventionsOf(sample, hasSemicolons, options);
  let last: Passage | undefined;
  for await (const passage of cut(text, line, options.bulkSize, (p) => scannerOf(p, layout)))
    yield { kind: 'chunk', passage: (last = passage), layout, conventions };
  if (layout.format === 'json' && layout.framing === 'array' && !closesArray(last))
    throw new SqlError('badFile', 'It ends before its JSON array does, so rows may be missing');
}

async function headOf(text: ByteStream, firstLine: number): Promise<Passage> {
  const bytes = await text.peek(HEAD_BYTES + 1);
  return {
    bytes: bytes.subarray(0, HEAD_BYTES),
    firstLine,
    isComplete: bytes.length <= HEAD_BYTES,
  };
}

async function skipLines(text: ByteStream, count: number): Promise<void> {
  for (let skipped = 0; skipped < count;) {
    const wanted = count - skipped;
    const run = await takeRecords(text, skipped + 1, wanted, (passage) => new LineScanner(passage));
    if (!run) return;
    skipped = run.nextLine - 1;
  }
}

async function* cut(
  text: ByteStream,
  line: number,
  maxRecords: number,
  scannerFor: (passage: Passage) => Scanner,
): AsyncIterable<Passage> {
  for (let firstLine = line; ;) {
    const run = await takeRecords(text, firstLine, maxRecords, scannerFor);
    if (!run) return;
    yield { bytes: run.bytes, firstLine, isComplete: true };
    firstLine = run.nextLine;
  }
}

/** The next records, up to about `CHUNK_BYTES`. Undefined at the end. */
async function takeRecords(
  text: ByteStream,
  firstLine: number,
  maxRecords: number,
  scannerFor: (passage: Passage) => Scanner,
): Promise<{ bytes: Uint8Array; nextLine: number } | undefined> {
  for (let size = CHUNK_BYTES; size <= MAX_RECORD_BYTES; size *= 2) {
    const ahead = await text.peek(size + 1);
    const isComplete = ahead.length <= size;
    const scanner = scannerFor({ bytes: ahead.subarray(0, size), firstLine, isComplete });
    let count = 0;
    while (count < maxRecords && scanner.position < CHUNK_BYTES && scanner.next()) count++;
    text.drop(scanner.position);
    if (count > 0)
      return { bytes: ahead.subarray(0, scanner.position), nextLine: scanner.nextLine };
    if (isComplete) return undefined;
  }
  throw new SqlError(
    'limitExceeded',
    `The row in line ${firstLine} is longer than ${MAX_RECORD_BYTES / 2 ** 20} MB. ` +
      'Is a quote or a bracket left open?',
  );
}

function closesArray(last: Passage | undefined): boolean {
  return last?.bytes.findLast((byte) => byte > SPACE) === ']'.charCodeAt(0);
}
