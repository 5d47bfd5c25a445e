import {
  parameterValue,
  TABLE_PARAMETERS,
  type TableDefinition,
  type TypeOrigin,
} from '../../cluster/index.js';
import {
  arrayDepth,
  BIGINT,
  commonType,
  converter,
  type DataType,
  describeValue,
  innermostType,
  isIntegerType,
  isValueArray,
  isValueObject,
  nestInArrays,
  OBJECT,
  objectOf,
  sameType,
  SqlError,
  TEXT,
  typeOfValue,
  UNTYPED,
  type Value,
} from '../../values/index.js';
import { withoutLimits } from '../functions/choose-overload.js';
import { labelOf, schemaOf, type TableColumn } from '../catalog/table-schema.js';
import { validateColumnName } from '../catalog/validate-definition.js';
import { memoize } from '../memoize.js';
import { refuseLoss, typeNeededBy } from './guessed-numbers.js';
import { type ColumnInput, givenValuesOf, type RowFailures } from './rows.js';

export interface NewColumn {
  readonly path: readonly string[];
  readonly type: DataType;
  readonly typeOrigin: TypeOrigin;
}

export const childrenByName = memoize(
  (column: TableColumn) => new Map(column.children.map((child) => [child.record.name, child])),
);

export function acceptsNewColumns(definition: TableDefinition): boolean {
  return parameterValue(TABLE_PARAMETERS.columnPolicy, definition) === 'dynamic';
}

/** Whether it takes values as they are, since they decide its type or those of its keys. */
export function followsItsValues({ record: { typeKind, typeOrigin } }: TableColumn): boolean {
  const isNumber = typeKind === 'bigint' || typeKind === 'double';
  return typeKind === 'object' || typeKind === 'untyped' || (isNumber && typeOrigin !== 'declared');
}

/**
 * The columns that a dynamic table or object lacks for these values, and those whose guessed type
 * must change for them. The inputs are top-level.
 */
export function findNewColumns(
  definition: TableDefinition,
  inputs: readonly ColumnInput[],
  failures: RowFailures,
): NewColumn[] {
  const finder = new Finder();
  for (const { path, type, hint = type, values } of inputs) {
    const column = schemaOf(definition).find(path);
    if (column ? !followsItsValues(column) : !acceptsNewColumns(definition)) continue;
    givenValuesOf(values).forEach((value, row) => {
      if (value === undefined) return;
      try {
        if (column) finder.look(column, value, hint);
        else finder.note(path, value, hint, undefined);
      } catch (error) {
        failures.record(row, error);
      }
    });
  }
  return [...finder.found.values()];
}

/** It finds one step at a time: the next look checks the values against what this one found. */
class Finder {
  readonly found = new Map<string, NewColumn>();

  look(column: TableColumn, value: Value, declared: DataType): void {
    if (value === null || !followsItsValues(column)) return;
    const { typeKind } = column.record;
    if (typeKind === 'untyped') return this.note(column.path, value, declared, column.type);
    const { arrayDepth: depth } = column.record;
    const contents = depth > 0 ? fromText(value, nestInArrays(UNTYPED, depth)) : value;
    if (typeKind === 'object') this.#lookInside(column, contents, declared);
    else this.#lookAtNumber(column, contents);
  }

  /** For a column that is missing, or has held nothing but NULLs and empty arrays. */
  note(
    path: readonly string[],
    value: Value,
    declared: DataType,
    present: DataType | undefined,
  ): void {
    const type = columnTypeFor(isUntyped(declared) ? typeOfValue(value) : declared);
    const key = JSON.stringify(path);
    const earlier = this.found.get(key)?.type ?? present;
    if (!earlier) validateColumnName(path);
    const merged = earlier ? mergeTypes(earlier, type) : type;
    if (isUntyped(merged) && holdsSomething(value)) {
      const problem = `${describeValue(value)} is not an array whose elements have one type`;
      throw new SqlError('typeMismatch', `Column ${labelOf(path)}: ${problem}`);
    }
    if (earlier && sameType(earlier, merged)) return;
    const typeOrigin = innermostType(merged).kind === 'bigint' ? 'provisional' : 'guessed';
    this.found.set(key, { path, type: merged, typeOrigin });
  }

  #lookInside(column: TableColumn, given: Value, declared: DataType): void {
    const value = fromText(given, OBJECT);
    if (isValueArray(value))
      for (const element of value) this.#lookInside(column, element, declared);
    if (!isValueObject(value)) return;
    const children = childrenByName(column);
    for (const key of Object.keys(value)) {
      const child = children.get(key);
      if (child ? !followsItsValues(child) : column.record.policy !== 'dynamic') continue;
      const [inner, type] = [value[key] ?? null, typeOfKey(declared, key)];
      if (child) this.look(child, inner, type);
      else this.note([...column.path, key], inner, type, undefined);
    }
  }

  #lookAtNumber({ path, label, type, record }: TableColumn, value: Value): void {
    const kind = typeNeededBy(value);
    if (!kind) return;
    if (record.typeOrigin !== 'provisional')
      return refuseLoss(label, record.typeKind as typeof kind, value);
    const key = JSON.stringify(path);
    if (this.found.has(key)) return;
    this.found.set(key, {
      path,
      type: nestInArrays({ kind }, arrayDepth(type)),
      typeOrigin: 'guessed',
    });
  }
}

/** Text may stand for an array or an object. If it does not, building the row will say so. */
function fromText(value: Value, container: DataType): Value {
  if (typeof value !== 'string') return value;
  try {
    return converter(TEXT, container, 'assignment')(value);
  } catch (error) {
    if (error instanceof SqlError) return null;
    throw error;
  }
}

function isUntyped(type: DataType): boolean {
  return innermostType(type).kind === 'untyped';
}

function holdsSomething(value: Value): boolean {
  return isValueArray(value) ? value.some(holdsSomething) : value !== null;
}

/** Text stays text, whatever comes later. A value that does not fit fails when it is converted. */
function mergeTypes(earlier: DataType, next: DataType): DataType {
  if (innermostType(earlier).kind === 'text') return earlier;
  return arrayDepth(next) < arrayDepth(earlier) ? earlier : (commonType(earlier, next) ?? earlier);
}

function typeOfKey(declared: DataType, key: string): DataType {
  const inner = innermostType(declared);
  return (
    (inner.kind === 'object' && inner.fields.find(({ name }) => name === key)?.type) || UNTYPED
  );
}

function columnTypeFor(type: DataType): DataType {
  const inner = innermostType(type);
  const widened =
    inner.kind === 'object' ? objectOf([]) : isIntegerType(inner) ? BIGINT : withoutLimits(inner);
  return nestInArrays(widened, arrayDepth(type));
}
