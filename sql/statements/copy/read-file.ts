// The first step of an import, on a worker: from a file's bytes to chunks of whole records.
import { innermostType, SqlError } from '../../../values/index.js';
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
/** It also takes objects apart, which costs far more than passing a typed column on. */
const OBJECT_CHUNK_BYTES = 2 ** 17;
const MAX_RECORD_BYTES = 2 ** 24;

/** Records that any worker can parse. */
export interface FileChunk {
  readonly passage: Passage;
  readonly layout: Layout;
  readonly conventions: Conventions;
}

export type FilePiece =
  ({ readonly kind: 'chunk' } & FileChunk) | { readonly kind: 'notice'; readonly message: string };

interface Cutting {
  readonly scannerFor: (passage: Passage) => Scanner;
  readonly maxRecords: number;
  readonly maxBytes: number;
}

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
  const head = await peekPassage(text, HEAD_BYTES, options.skip + 1);
  const { layout, offset, line, notices } = openLayout(name, head, targets, options);
  for (const message of notices) yield { kind: 'notice', message };
  text.drop(offset);

  const sample = cellsOf(
    await peekPassage(text, HEAD_BYTES, line),
    layout,
    targets,
    () => undefined,
  );
  const hasSemicolons = layout.format === 'csv' && layout.dialect.delimiter === ';';
  const conventions = conventionsOf(sample, hasSemicolons, options);
  const cutting: Cutting = {
    scannerFor: (passage) => scannerOf(passage, layout),
    maxRecords: options.bulkSize,
    maxBytes: chunkBytesFor(targets, layout),
  };
  let last: Passage | undefined;
  let run = await takeRecords(text, line, cutting);
  for (; run; run = await takeRecords(text, run.nextLine, cutting))
    yield { kind: 'chunk', passage: (last = run.passage), layout, conventions };
  if (layout.format === 'json' && layout.framing === 'array' && !closesArray(last))
    throw new SqlError('badFile', 'It ends before its JSON array does, so rows may be missing');
}

async function peekPassage(text: ByteStream, size: number, firstLine: number): Promise<Passage> {
  const bytes = await text.peek(size + 1);
  return { bytes: bytes.subarray(0, size), firstLine, isComplete: bytes.length <= size };
}

function chunkBytesFor({ named, others }: Targets, { format }: Layout): number {
  const mayHaveObjects =
    named.some(({ type }) => innermostType(type).kind === 'object') ||
    (format === 'json' && others === 'add');
  return mayHaveObjects ? OBJECT_CHUNK_BYTES : CHUNK_BYTES;
}

async function skipLines(text: ByteStream, count: number): Promise<void> {
  const scannerFor = (passage: Passage): Scanner => new LineScanner(passage);
  for (let line = 1; line <= count;) {
    const maxRecords = count + 1 - line;
    const run = await takeRecords(text, line, { scannerFor, maxRecords, maxBytes: CHUNK_BYTES });
    if (!run) return;
    line = run.nextLine;
  }
}

/** The next records, of which there is one even if it passes `maxBytes`. Undefined at the end. */
async function takeRecords(
  text: ByteStream,
  firstLine: number,
  { scannerFor, maxRecords, maxBytes }: Cutting,
): Promise<{ passage: Passage; nextLine: number } | undefined> {
  for (let size = maxBytes; size <= MAX_RECORD_BYTES; size *= 2) {
    const ahead = await peekPassage(text, size, firstLine);
    const scanner = scannerFor(ahead);
    let count = 0;
    while (count < maxRecords && scanner.position < maxBytes && scanner.next()) count++;
    const { position, nextLine } = scanner;
    text.drop(position);
    const passage = { bytes: ahead.bytes.subarray(0, position), firstLine, isComplete: true };
    if (count > 0) return { passage, nextLine };
    if (ahead.isComplete) return undefined;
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
