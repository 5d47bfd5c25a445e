import {
  buildVector,
  type ColumnId,
  encodeColumns,
  type Value,
  valueAt,
  type Vector,
} from '../../values/index.js';
import {
  FIRST_DATA_COLUMN,
  type ScanRequest,
  type ShardCommand,
  type ShardScanner,
  type ShardView,
  SystemColumn,
  type WriteMode,
} from '../index.js';

export const KEY: ColumnId = FIRST_DATA_COLUMN;
export const TEXT: ColumnId = FIRST_DATA_COLUMN + 1;

export interface WrittenRow {
  readonly key?: number;
  readonly text?: string;
  readonly seqNo?: number;
}

export interface StoredRow {
  readonly key: number | null;
  readonly text: string | null;
  readonly seqNo: number;
  readonly version: number;
}

/** A write that has only the columns that some row gives. */
export function write(mode: WriteMode, rows: readonly WrittenRow[], isKeyed = true): ShardCommand {
  const columns = new Map<ColumnId, Vector>();
  const add = (id: ColumnId, kind: 'bigint' | 'text', field: keyof WrittenRow) => {
    const values = rows.map((row) => row[field] ?? null);
    if (values.some((value) => value !== null)) columns.set(id, buildVector({ kind }, values));
  };
  add(SystemColumn.seqNo, 'bigint', 'seqNo');
  add(KEY, 'bigint', 'key');
  add(TEXT, 'text', 'text');
  const batch = encodeColumns(rows.length, columns);
  return { kind: 'write', mode, keyColumns: isKeyed ? [KEY] : [], batch };
}

/** Rows with the keys from `from` up to `to`. */
export function keyed(from: number, to: number, text = 'text'): WrittenRow[] {
  return Array.from({ length: to - from }, (_, at) => ({ key: from + at, text }));
}

export function scanColumns(
  scanner: ShardScanner,
  view: ShardView,
  columns: readonly ColumnId[],
  request: Partial<ScanRequest> = {},
): Value[][] {
  const counters = { blocksRead: 0, blocksSkipped: 0, indexLookups: 0 };
  const whole = { conditions: [], share: { index: 0, count: 1 }, ...request };
  const rows: Value[][] = [];
  for (const block of scanner.scan(view, whole, counters)) {
    const vectors = columns.map((id) => block.column(id));
    for (const row of block.selection ?? Array<never>(block.rowCount).keys()) {
      rows.push(vectors.map((vector) => valueAt(vector, row)));
    }
  }
  return rows;
}

export function scanRows(
  scanner: ShardScanner,
  view: ShardView,
  request: Partial<ScanRequest> = {},
): StoredRow[] {
  const columns = [KEY, TEXT, SystemColumn.seqNo, SystemColumn.version];
  return scanColumns(scanner, view, columns, request).map(
    ([key, text, seqNo, version]) => ({ key, text, seqNo, version }) as StoredRow,
  );
}
