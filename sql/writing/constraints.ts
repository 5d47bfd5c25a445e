import {
  buildVector,
  type ColumnId,
  comparatorFor,
  constantVector,
  describeValue,
  isValueArray,
  SqlError,
  type Value,
  valueAt,
  valuesOf,
  type Vector,
} from '../../values/index.js';
import type { TableColumns } from '../analyzer/table-columns.js';
import type { TableRules } from '../analyzer/table-rules.js';
import type { TableColumn } from '../catalog/table-schema.js';
import type { Chunk } from '../execution/chunk.js';
import { vectorComputer } from '../execution/compiler/compute-vector.js';
import type { Environment } from '../execution/compiler/environment.js';
import { containsPart, type Expression, volatilityOf } from '../planner/expression.js';
import type { RowFailures } from './rows.js';

/** Stored columns, as expressions over a table see them. */
export function storedChunk(
  columns: TableColumns,
  stored: ReadonlyMap<ColumnId, Vector>,
  rowCount: number,
): Chunk {
  const column = (id: number): Vector =>
    stored.get(columns.storedIdOf(id)) ?? constantVector(null, rowCount);
  return { rowCount, selection: undefined, column };
}

export interface RowsUnderRules {
  readonly rowCount: number;
  readonly stored: Map<ColumnId, Vector>;
  readonly failures: RowFailures;
  readonly environment: Environment;
  /** Whether the statement gave the column. If not, its values are the old rows', or missing. */
  readonly isGiven: (column: TableColumn) => boolean;
}

/** Computes the generated columns, and then holds each row to NOT NULL and CHECK. */
export function applyRules(rules: TableRules, rows: RowsUnderRules): void {
  const { rowCount, stored, failures } = rows;
  const { allColumns, primaryKey, routingColumn } = rules.columns.schema;
  const chunk = storedChunk(rules.columns, stored, rowCount);
  for (const { column, expression } of rules.generated) {
    stored.set(
      column.id,
      buildVector(column.type, generatedValues(column, expression, chunk, rows)),
    );
  }
  for (const column of allColumns) {
    if (column.record.notNull || column === routingColumn || primaryKey.includes(column))
      refuseNulls(column, rows);
  }
  for (const { name, text, violated } of rules.checks) {
    computeForEachRow(violated, chunk, rows).forEach((isViolated, row) => {
      if (isViolated)
        failures.record(
          row,
          new SqlError('checkViolation', `Failed CONSTRAINT ${name} CHECK (${text})`),
        );
    });
  }
}

/** If the loop fails, it runs again for each row alone, to find which rows are to blame. */
function computeForEachRow(
  expression: Expression,
  chunk: Chunk,
  { environment, failures }: RowsUnderRules,
): Value[] {
  const compute = vectorComputer(expression, environment);
  try {
    return valuesOf(compute(chunk));
  } catch {
    return Array.from({ length: chunk.rowCount }, (_, row) => {
      try {
        return valueAt(compute({ ...chunk, selection: Uint32Array.of(row) }), row);
      } catch (error) {
        failures.record(row, error);
        return null;
      }
    });
  }
}

/** A value that a statement gives must be the generated one, unless that could have been anything. */
function generatedValues(
  column: TableColumn,
  expression: Expression,
  chunk: Chunk,
  rows: RowsUnderRules,
): Value[] {
  const computed = computeForEachRow(expression, chunk, rows);
  const given = rows.isGiven(column) ? rows.stored.get(column.id) : undefined;
  if (!given) return computed;
  const isRepeatable = !containsPart(expression, (part) => volatilityOf(part) !== undefined);
  const compare = comparatorFor(column.type);
  return computed.map((value, row) => {
    const stated = valueAt(given, row);
    if (isRepeatable && stated !== null && (value === null || compare(stated, value) !== 0)) {
      const problem = `The value ${describeValue(stated)} is not the generated one, ${describeValue(value)}`;
      rows.failures.record(row, new SqlError('invalidArgument', problem), column.label);
    }
    return stated ?? value;
  });
}

function refuseNulls(column: TableColumn, { stored, rowCount, failures }: RowsUnderRules): void {
  const vector = stored.get(column.id);
  const isFlat = column.rowType === column.type;
  if (
    isFlat &&
    vector &&
    ('nulls' in vector
      ? !vector.nulls
      : vector.kind === 'dictionary' && !vector.entries.includes(null))
  )
    return;
  // Within an array of objects, it is each object's value that must be there.
  const lacksValue = (value: Value): boolean =>
    isFlat ? value === null : isValueArray(value) && value.includes(null);
  for (let row = 0; row < rowCount; row++) {
    if (lacksValue(vector ? valueAt(vector, row) : null)) {
      failures.record(row, new SqlError('notNullViolation', `"${column.label}" must not be null`));
    }
  }
}
