import {
  buildVector,
  type ColumnId,
  emptyObject,
  isValueArray,
  SqlError,
  type Value,
  type ValueObject,
  type Vector,
} from '../../values/index.js';
import type { TableRules } from '../analyzer/table-rules.js';
import { labelOf, type TableColumn } from '../catalog/table-schema.js';
import type { Environment } from '../execution/compiler/environment.js';
import { evaluate } from '../execution/compiler/write-expression.js';
import type { Skeleton } from '../functions/operators/stored-rows.js';
import { childrenByName } from './new-columns.js';
import type { GivenValues, RowFailures } from './rows.js';

/** Splits converted values into stored columns, and fills in defaults on the way. */
export class Shredder {
  readonly stored = new Map<ColumnId, Vector>();
  readonly #rules: TableRules;
  readonly #environment: Environment;
  readonly #failures: RowFailures;

  constructor(rules: TableRules, environment: Environment, failures: RowFailures) {
    this.#rules = rules;
    this.#environment = environment;
    this.#failures = failures;
  }

  /** Whether the column has a value even in a row that does not give it. */
  fillsItself(column: TableColumn): boolean {
    return (
      this.#rules.defaults.has(column.id) ||
      (column.type.kind === 'object' &&
        column.children.some(
          (child) => child.record.generatedExpression !== undefined || this.fillsItself(child),
        ))
    );
  }

  /** Takes a top-level column's values. */
  add(column: TableColumn, values: GivenValues): void {
    this.#add(
      column,
      values.includes(undefined)
        ? this.#perRow(values, (value) => this.#orDefault(column, value))
        : (values as Value[]),
    );
  }

  #add(column: TableColumn, values: readonly Value[]): void {
    if (column.record.typeKind !== 'object')
      return void this.stored.set(column.id, buildVector(column.rowType, values));
    const skeletons = this.#perRow(values, (value) =>
      mapObjects(value!, (object) => this.#skeletonOf(column, object)),
    );
    this.stored.set(column.id, buildVector(column.rowType, skeletons));
    for (const child of column.children) {
      const leafOf = (object: ValueObject): Value =>
        this.#orDefault(child, object[child.record.name]);
      this.#add(
        child,
        this.#perRow(values, (value) => mapObjects(value!, leafOf)),
      );
    }
  }

  #orDefault(column: TableColumn, value: Value | undefined): Value {
    if (value !== undefined) return value;
    const expression = this.#rules.defaults.get(column.id);
    if (expression) return evaluate(expression, this.#environment);
    return this.fillsItself(column) ? emptyObject() : null;
  }

  #skeletonOf(column: TableColumn, object: ValueObject): Skeleton {
    let keys = '';
    for (const child of column.children) {
      const present =
        child.record.name in object ||
        child.record.generatedExpression !== undefined ||
        this.fillsItself(child);
      if (present) keys += keys === '' ? String(child.id) : `,${child.id}`;
    }
    let rest: Record<string, Value> | undefined;
    for (const key in object) {
      if (childrenByName(column).has(key)) continue;
      if (column.record.policy === 'strict') {
        throw new SqlError(
          'undeclaredKey',
          `Column ${labelOf([...column.path, key])} unknown, and ${column.label} is strict`,
        );
      }
      (rest ??= emptyObject())[key] = object[key] ?? null;
    }
    return rest ? { keys, rest } : keys;
  }

  #perRow(values: GivenValues, compute: (value: Value | undefined) => Value): Value[] {
    return values.map((value, row) => {
      try {
        return compute(value);
      } catch (error) {
        this.#failures.record(row, error);
        return null;
      }
    });
  }
}

/** Keeps the arrays around the objects, so that every leaf has the shape of its skeleton. */
function mapObjects(value: Value, change: (object: ValueObject) => Value): Value {
  if (value === null) return null;
  return isValueArray(value)
    ? value.map((element) => mapObjects(element, change))
    : change(value as ValueObject);
}
