// The second step of an import, on any worker: from records to typed columns.
import {
  buildVector,
  type DataType,
  decodeBatch,
  encodeBatch,
  innermostType,
  SqlError,
  type Value,
  valuesOf,
  type Vector,
} from '../../../values/index.js';
import type { ColumnInput, InputRows } from '../../writing/rows.js';
import { cellReader, type Conventions } from './cells/cell-reader.js';
import type { CellColumn } from './formats/cells.js';
import { cellsOf } from './formats/layout.js';
import type { Targets } from './formats/targets.js';
import type { FileChunk } from './read-file.js';
import { type Rejection, Rejections } from './rejections.js';

interface ParsedColumn {
  readonly path: readonly string[];
  readonly type: DataType;
  /** The rows that leave it to its default. */
  readonly absentRows: readonly number[];
}

/** The rows of a chunk whose values all fit their columns. */
export interface ParsedChunk {
  readonly columns: readonly ParsedColumn[];
  readonly batch: Uint8Array;
  /** Where each row starts in its file. */
  readonly lines: Float64Array;
  readonly rejected: readonly Rejection[];
}

export function parseChunk(
  { passage, layout, conventions }: FileChunk,
  targets: Targets,
): ParsedChunk {
  const failures = new Map<number, SqlError>();
  const rejected: [line: number, error: unknown][] = [];
  const { lines, columns } = cellsOf(passage, layout, targets, (...pair) => rejected.push(pair));
  for (const column of columns) convert(column, lines.length, conventions, failures);

  const rejections = new Rejections();
  for (const [row, error] of failures) rejected.push([lines[row]!, error]);
  for (const [line, error] of rejected.sort((a, b) => a[0] - b[0])) rejections.reject(line, error);
  const valid = <Item>(items: Item[]): Item[] =>
    failures.size === 0 ? items : items.filter((_, row) => !failures.has(row));
  const packed = columns.map(({ target, cells }) => pack({ target, cells: valid(cells) }));
  const rowCount = lines.length - failures.size;
  return {
    columns: packed.map(({ column }) => column),
    batch: encodeBatch({ rowCount, vectors: packed.map(({ vector }) => vector) }),
    lines: new Float64Array(valid(lines)),
    rejected: rejections.reasons,
  };
}

/** Replaces the cells by values of the column's type. */
function convert(
  { target, cells }: CellColumn,
  rowCount: number,
  conventions: Conventions,
  failures: Map<number, SqlError>,
): void {
  const read = cellReader(target.type, conventions);
  const absent = target.hasDefault ? undefined : null;
  for (let row = 0; row < rowCount; row++) {
    const cell = cells[row];
    try {
      cells[row] = cell === undefined ? absent : read(cell);
    } catch (error) {
      if (!(error instanceof SqlError)) throw error;
      if (failures.has(row)) continue;
      failures.set(row, new SqlError(error.kind, `${error.message}, in column ${target.label}`));
    }
  }
}

function pack({ target, cells }: CellColumn): { column: ParsedColumn; vector: Vector } {
  const { path, type } = target;
  const absentRows: number[] = [];
  for (let row = cells.indexOf(undefined); row >= 0; row = cells.indexOf(undefined, row)) {
    absentRows.push(row);
    cells[row] = null;
  }
  const values = cells as Value[];
  const { kind } = innermostType(type);
  const vector: Vector =
    kind === 'object' || kind === 'untyped' ? { kind: 'plain', values } : buildVector(type, values);
  return { column: { path, type, absentRows }, vector };
}

/** For the main thread, which hands them to the code that builds rows. */
export function inputRowsOf({ columns, batch }: ParsedChunk): InputRows {
  const { rowCount, vectors } = decodeBatch(batch);
  const inputs = columns.map(({ path, type, absentRows }, index): ColumnInput => {
    if (absentRows.length === 0) return { path, type, values: vectors[index]! };
    const values: (Value | undefined)[] = valuesOf(vectors[index]!);
    for (const row of absentRows) values[row] = undefined;
    return { path, type, values };
  });
  return { rowCount, inputs };
}
