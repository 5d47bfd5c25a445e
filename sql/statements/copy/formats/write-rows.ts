// The formats that COPY TO writes. COPY FROM reads each back to the same values.
import {
  type Batch,
  converter,
  type DataType,
  type Field,
  formatDate,
  formatTimestamp,
  type Int64,
  jsonWriterFor,
  TEXT,
  type Value,
  valueAt,
} from '../../../../values/index.js';
import { NULL_MARK } from './csv-cells.js';

export type OutputFormat =
  | { readonly kind: 'json_object' | 'json_array' }
  | { readonly kind: 'csv'; readonly delimiter: string; readonly header: boolean };

/** What comes before the first row. */
export function writeHeader(columns: readonly Field[], format: OutputFormat): string {
  if (format.kind !== 'csv' || !format.header) return '';
  const quote = quoter(format.delimiter);
  return `${columns.map(({ name }) => quote(name)).join(format.delimiter)}\n`;
}

export function writeRows(
  { rowCount, vectors }: Batch,
  columns: readonly Field[],
  format: OutputFormat,
): string {
  const writers = columns.map((column) => cellWriter(column, format));
  const separator = format.kind === 'csv' ? format.delimiter : ',';
  let text = '';
  for (let row = 0; row < rowCount; row++) {
    let line = '';
    for (let column = 0; column < writers.length; column++)
      line += (column > 0 ? separator : '') + writers[column]!(valueAt(vectors[column]!, row));
    if (format.kind !== 'csv') text += format.kind === 'json_array' ? `[${line}]\n` : `{${line}}\n`;
    // A line of nothing but delimiters would be skipped as empty.
    else text += line.length < writers.length ? `${NULL_MARK}${line}\n` : `${line}\n`;
  }
  return text;
}

function cellWriter({ name, type }: Field, format: OutputFormat): (value: Value) => string {
  if (format.kind === 'csv') {
    const [textOf, quote] = [csvText(type), quoter(format.delimiter)];
    return (value) => (value === null ? '' : quote(textOf(value)));
  }
  const write = jsonWriterFor(type);
  const key = format.kind === 'json_object' ? `${JSON.stringify(name)}:` : '';
  return (value) => key + write(value);
}

function csvText(type: DataType): (value: Value) => string {
  switch (type.kind) {
    case 'date':
      return (value) => formatDate(value as Int64);
    case 'timestamptz':
      return (value) => formatTimestamp(value as Int64);
    case 'timestamp':
      return (value) => formatTimestamp(value as Int64).slice(0, -1);
    case 'boolean':
    case 'array':
    case 'record':
    case 'geo_point':
    case 'float_vector':
    case 'untyped':
      return jsonWriterFor(type);
    default:
      return converter(type, TEXT, 'explicit') as (value: Value) => string;
  }
}

/** Quotes whatever could be read in another way, also by a reader that must guess the delimiter. */
function quoter(delimiter: string): (text: string) => string {
  return (text) =>
    text === NULL_MARK || text.includes(delimiter) || /^$|^\s|\s$|[",;|\t\r\n]/.test(text)
      ? `"${text.replaceAll('"', '""')}"`
      : text;
}
