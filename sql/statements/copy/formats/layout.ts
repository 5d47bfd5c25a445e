// The formats that COPY FROM reads, behind one interface.
import { SqlError } from '../../../../values/index.js';
import { asBuffer } from '../bytes/byte-stream.js';
import type { ReadOptions } from '../copy-options.js';
import type { Cells, Reject } from './cells.js';
import { csvCells } from './csv-cells.js';
import { type CsvLayout, type Opening, openCsv } from './csv-layout.js';
import { CsvScanner } from './csv-scanner.js';
import { jsonCells, jsonScanner } from './json-cells.js';
import { type JsonLayout, openJson } from './json-layout.js';
import { LineScanner, type Passage, type Scanner } from './scanner.js';
import type { Targets } from './targets.js';

/** All that is needed to read any run of a file's records without the rest. */
export type Layout = CsvLayout | JsonLayout;

const FORMATS_BY_EXTENSION = new Map<string | undefined, 'csv' | 'tsv' | 'json' | 'parquet'>([
  ['csv', 'csv'],
  ['tsv', 'tsv'],
  ['tab', 'tsv'],
  ['json', 'json'],
  ['jsonl', 'json'],
  ['ndjson', 'json'],
  ['parquet', 'parquet'],
]);

export function formatOfName(name: string) {
  return FORMATS_BY_EXTENSION.get(/\.(\w+?)(?:\.gz)?$/.exec(name.toLowerCase())?.[1]);
}

export function parquetRefusal(): SqlError {
  return new SqlError('unsupported', 'COPY does not support Parquet. Use CSV or JSON');
}

export function openLayout(
  name: string,
  head: Passage,
  targets: Targets,
  options: ReadOptions,
): Opening<Layout> {
  const format = options.format ?? formatOfName(name) ?? formatOfText(head);
  switch (format) {
    case 'csv':
    case 'tsv':
      return openCsv(head, format === 'tsv', targets, options);
    case 'json':
    case 'json_object':
    case 'json_array':
      return openJson(head, format === 'json_array');
    case 'parquet':
      throw parquetRefusal();
  }
}

function formatOfText({ bytes }: Passage): 'csv' | 'json' {
  return /^\s*[{[]/.test(asBuffer(bytes).toString('latin1')) ? 'json' : 'csv';
}

/** For finding where records end. */
export function scannerOf(passage: Passage, layout: Layout): Scanner {
  if (layout.format === 'json') return jsonScanner(passage, layout);
  // Only a quote lets a record span lines, and lines are found much faster than fields.
  const hasQuotes = asBuffer(passage.bytes).includes(layout.dialect.quote.charCodeAt(0));
  return hasQuotes ? new CsvScanner(passage, layout.dialect) : new LineScanner(passage);
}

export function cellsOf(passage: Passage, layout: Layout, targets: Targets, reject: Reject): Cells {
  return layout.format === 'csv'
    ? csvCells(passage, layout, reject)
    : jsonCells(passage, layout, targets, reject);
}
