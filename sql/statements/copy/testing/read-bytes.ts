import type { DataType, Value } from '../../../../values/index.js';
import { givenValuesOf } from '../../../writing/rows.js';
import { COPY_FROM_OPTIONS, type ReadOptions } from '../copy-options.js';
import type { Targets } from '../formats/targets.js';
import { inputRowsOf, parseChunk } from '../parse-chunk.js';
import { readFile } from '../read-file.js';

const DEFAULTS = Object.fromEntries(
  Object.entries(COPY_FROM_OPTIONS).map(([key, setting]) => [key, setting.default]),
) as unknown as ReadOptions;

/** Takes a file through the workers' steps, for a strict table with these columns. */
export async function readBytes(
  name: string,
  content: string | Uint8Array,
  columns: Record<string, DataType>,
  options: Partial<ReadOptions> = {},
) {
  const named = Object.entries(columns).map(([label, type]) => ({
    path: [label],
    label,
    type,
    hasDefault: false,
  }));
  const targets: Targets = { named, positional: named, others: 'refuse' };
  const rows: (Value | undefined)[][] = [];
  const rejected: string[] = [];
  const notices: string[] = [];
  const pieces = readFile(name, blocksOf(content), targets, { ...DEFAULTS, ...options });
  for await (const piece of pieces) {
    if (piece.kind === 'notice') {
      notices.push(piece.message);
      continue;
    }
    const parsed = parseChunk(piece, targets);
    const { rowCount, inputs } = inputRowsOf(parsed);
    const values = new Map(inputs.map((input) => [input.path[0], givenValuesOf(input.values)]));
    for (let row = 0; row < rowCount; row++)
      rows.push(named.map(({ label }) => values.get(label)?.[row] ?? null));
    for (const { lines, message } of parsed.rejected) rejected.push(`${lines.join()}: ${message}`);
  }
  return { rows, rejected, notices };
}

/** Of an odd size, so that they cut through characters and line ends. */
function* blocksOf(content: string | Uint8Array): Iterable<Uint8Array> {
  const bytes = Buffer.from(content);
  const size = bytes.length < 10_000 ? 7 : 100_003;
  for (let start = 0; start < bytes.length; start += size)
    yield bytes.subarray(start, start + size);
}
