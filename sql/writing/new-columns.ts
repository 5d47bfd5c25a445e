import { parameterValue, TABLE_PARAMETERS, type TableDefinition } from '../../cluster/index.js';
import {
  arrayDepth,
  BIGINT,
  commonType,
  type DataType,
  innermostType,
  isIntegerType,
  isValueArray,
  isValueObject,
  nestInArrays,
  objectOf,
  typeOfValue,
  UNTYPED,
  type Value,
} from '../../values/index.js';
import { withoutLimits } from '../functions/choose-overload.js';
import { schemaOf, type TableColumn } from '../catalog/table-schema.js';
import { validateColumnName } from '../catalog/validate-definition.js';
import { memoize } from '../memoize.js';
import { type ColumnInput, givenValuesOf, type RowFailures } from './rows.js';

export interface NewColumn {
  readonly path: readonly string[];
  readonly type: DataType;
}

export const childrenByName = memoize(
  (column: TableColumn) => new Map(column.children.map((child) => [child.record.name, child])),
);

export function acceptsNewColumns(definition: TableDefinition): boolean {
  return parameterValue(TABLE_PARAMETERS.columnPolicy, definition) === 'dynamic';
}

/** The columns that a dynamic table or object lacks for these values. The inputs are top-level. */
export function findNewColumns(
  definition: TableDefinition,
  inputs: readonly ColumnInput[],
  failures: RowFailures,
): NewColumn[] {
  const finder = new Finder();
  for (const { path, type, hint = type, values } of inputs) {
    const column = schemaOf(definition).find(path);
    if (column ? column.record.typeKind !== 'object' : !acceptsNewColumns(definition)) continue;
    givenValuesOf(values).forEach((value, row) => {
      try {
        if (column) finder.lookInside(column, value, hint);
        else finder.note(path, value, hint);
      } catch (error) {
        failures.record(row, error);
      }
    });
  }
  return [...finder.found.values()];
}

class Finder {
  readonly found = new Map<string, NewColumn>();

  lookInside(column: TableColumn, value: Value | undefined, declared: DataType): void {
    if (isValueArray(value))
      for (const element of value) this.lookInside(column, element, declared);
    if (!isValueObject(value)) return;
    for (const key of Object.keys(value)) {
      const child = childrenByName(column).get(key);
      if (child?.record.typeKind === 'object')
        this.lookInside(child, value[key], typeOfKey(declared, key));
      if (!child && column.record.policy === 'dynamic')
        this.note([...column.path, key], value[key], typeOfKey(declared, key));
    }
  }

  /** A new object starts without keys. The next look finds them, with the same care. */
  note(path: readonly string[], value: Value | undefined, declared: DataType): void {
    if (value === undefined || value === null) return;
    const type = columnTypeFor(
      innermostType(declared).kind === 'untyped' ? typeOfValue(value) : declared,
    );
    // A key that holds only empty arrays waits in its object's skeleton until its type shows.
    if (path.length > 1 && innermostType(type).kind === 'untyped') return;
    validateColumnName(path);
    const key = JSON.stringify(path);
    const earlier = this.found.get(key)?.type ?? UNTYPED;
    // Text stays text, whatever comes later.
    const widened = innermostType(earlier).kind === 'text' ? earlier : commonType(earlier, type);
    this.found.set(key, { path, type: widened ?? earlier });
  }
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
