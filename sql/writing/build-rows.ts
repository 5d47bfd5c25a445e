import type { TableDefinition } from '../../cluster/index.js';
import {
  type ColumnId,
  converter,
  type DataType,
  emptyObject,
  identity,
  isValueObject,
  layoutOf,
  SqlError,
  UNTYPED,
  type Value,
  type Vector,
} from '../../values/index.js';
import { rulesOf } from '../analyzer/table-rules.js';
import { labelOf, type TableColumn } from '../catalog/table-schema.js';
import type { Environment } from '../execution/compiler/environment.js';
import { applyRules } from './constraints.js';
import {
  type ColumnInput,
  type GivenValues,
  givenValuesOf,
  type InputRows,
  isVector,
  type RowFailures,
} from './rows.js';
import { Shredder } from './shredder.js';

/**
 * Converts values, fills in defaults and generated columns, and checks constraints. Whatever is
 * not repeatable is settled here, before any row is sent. The inputs are top-level columns.
 */
export function buildRows(
  definition: TableDefinition,
  { rowCount, inputs, base }: InputRows,
  environment: Environment,
  failures: RowFailures,
): Map<ColumnId, Vector> {
  const rules = rulesOf(definition);
  const { columns } = rules.columns.schema;
  const shredder = new Shredder(rules, environment, failures);
  const { stored } = shredder;
  base?.forEach((vector, id) => stored.set(id, vector));
  const inputsByName = new Map(inputs.map((input) => [input.path[0]!, input]));
  const unclaimed = new Set(inputs);
  for (const column of columns) {
    const input = inputsByName.get(column.record.name);
    if (input) {
      unclaimed.delete(input);
      if (isStorable(input, column)) stored.set(column.id, input.values as Vector);
      else shredder.add(column, convert(input, column, failures));
    } else if (!base && shredder.fillsItself(column)) {
      shredder.add(column, new Array<undefined>(rowCount).fill(undefined));
    }
  }
  for (const input of unclaimed) refuseUnknown(input, failures);
  // An update of an object carries its old generated keys along, which is not the user's claim.
  const isGiven = ({ path }: TableColumn): boolean =>
    inputsByName.has(path[0]!) && (!base || path.length === 1);
  applyRules(rules, { rowCount, stored, failures, environment, isGiven });
  return stored;
}

/** Whether a vector can go to the shards as it is. */
function isStorable({ type, values }: ColumnInput, column: TableColumn): boolean {
  if (!isVector(values) || column.record.typeKind === 'object') return false;
  // A column that may yet become a double must be stored as one would be.
  const layout =
    column.record.typeOrigin === 'provisional' && column.type.kind === 'bigint'
      ? 'float64'
      : layoutOf(column.type);
  const fits =
    layout !== 'list' &&
    (values.kind === layout || (layout === 'int64' && values.kind === 'float64'));
  return fits && converter(type, column.type, 'assignment') === identity;
}

function convert(
  { type, values }: ColumnInput,
  column: TableColumn,
  failures: RowFailures,
): GivenValues {
  const given = givenValuesOf(values);
  const toColumnType = converter(type, column.type, 'assignment');
  if (toColumnType === identity) return given;
  const converted: (Value | undefined)[] = [];
  for (const value of given) {
    try {
      converted.push(value === undefined ? undefined : toColumnType(value));
    } catch (error) {
      failures.record(converted.push(null) - 1, error, column.label);
    }
  }
  return converted;
}

function refuseUnknown({ path, values }: ColumnInput, failures: RowFailures): void {
  const error = new SqlError('unknownColumn', `Column ${labelOf(path)} unknown`);
  givenValuesOf(values).forEach((value, row) => {
    if (value !== undefined && value !== null) failures.record(row, error);
  });
}

/** Inputs such as `o['a']` and `o['b']` become one for the object `o`. */
export function asTopLevel(rows: InputRows): InputRows {
  if (rows.inputs.every(({ path }) => path.length === 1)) return rows;
  const byName = new Map<string, ColumnInput>();
  for (const input of rows.inputs.toSorted((a, b) => a.path.length - b.path.length)) {
    const [name, ...keys] = input.path as [string, ...string[]];
    const objects = byName.has(name) ? givenValuesOf(byName.get(name)!.values) : [];
    const type: DataType = keys.length === 0 ? input.type : UNTYPED;
    const values = givenValuesOf(input.values).map((value, row) =>
      value === undefined ? objects[row] : withKey(objects[row], keys, value),
    );
    byName.set(name, { path: [name], type, values });
  }
  return { ...rows, inputs: [...byName.values()] };
}

function withKey(
  object: Value | undefined,
  [key, ...deeper]: readonly string[],
  value: Value,
): Value {
  if (key === undefined) return value;
  const copy = Object.assign(emptyObject(), isValueObject(object) ? object : undefined) as Record<
    string,
    Value
  >;
  copy[key] = withKey(copy[key], deeper, value);
  return copy;
}
