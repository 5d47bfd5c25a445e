import type { Table } from '../../cluster/index.js';
import {
  type ColumnId,
  type DataType,
  SqlError,
  type Value,
  valuesOf,
  type Vector,
} from '../../values/index.js';

/** Undefined where a row does not give the column, so that its default applies. */
export type GivenValues = readonly (Value | undefined)[];

export interface ColumnInput {
  readonly path: readonly string[];
  /** Of the values, which are converted to the column's type. Untyped for parsed JSON. */
  readonly type: DataType;
  /** For untyped values, what is known of their type, which decides that of a new column. */
  readonly hint?: DataType;
  readonly values: Vector | GivenValues;
}

/** What INSERT, UPDATE, COPY and every other way in hand to the one code that builds rows. */
export interface InputRows {
  readonly rowCount: number;
  readonly inputs: readonly ColumnInput[];
  /** The stored columns of the rows that these replace, which supply what is not given. */
  readonly base?: ReadonlyMap<ColumnId, Vector>;
}

export interface BuiltRows {
  readonly input: InputRows;
  /** The table under whose rules they were built. */
  readonly table: Table;
  /** A column that is missing is NULL. */
  readonly stored: ReadonlyMap<ColumnId, Vector>;
  /** Their values in `stored` mean nothing. */
  readonly failures: RowFailures;
}

/** The first thing that was wrong with each row, by its position. */
export class RowFailures extends Map<number, SqlError> {
  /** Anything but a `SqlError` is a bug and not the row's fault, and is thrown on. */
  record(row: number, thrown: unknown, columnLabel?: string): void {
    if (!(thrown instanceof SqlError)) throw thrown;
    if (this.has(row)) return;
    this.set(
      row,
      columnLabel === undefined
        ? thrown
        : new SqlError(thrown.kind, `Column ${columnLabel}: ${thrown.message}`),
    );
  }
}

export function isVector(values: Vector | GivenValues): values is Vector {
  return !Array.isArray(values);
}

export function givenValuesOf(values: Vector | GivenValues): GivenValues {
  return isVector(values) ? valuesOf(values) : values;
}
