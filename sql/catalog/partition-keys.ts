// How the value of a partition column follows from that of another column.
import type { TableDefinition } from '../../cluster/index.js';
import {
  comparatorFor,
  converter,
  type DataType,
  isInstantType,
  isIntegerType,
  SqlError,
  UNTYPED,
  type Value,
} from '../../values/index.js';
import { rulesOf } from '../analyzer/table-rules.js';
import { entryOfKind } from '../functions/registry.js';
import { memoize } from '../memoize.js';
import {
  constant,
  containsPart,
  type Expression,
  replaceParts,
  volatilityOf,
} from '../planner/expression.js';
import { simplify } from '../planner/rules/simplify-expression.js';
import type { TableColumn } from './table-schema.js';

export interface PartitionKey {
  /** Among the table's partition columns. */
  readonly position: number;
  /** The partition column itself, or the one column from which it is generated. */
  readonly source: TableColumn;
  /** Whether a greater value of the source never gives a lesser key. */
  readonly isMonotonic: boolean;
  /** Undefined if the source cannot hold the value, or the key would be NULL or an error. */
  readonly keyFor: (value: Value) => NonNullable<Value> | undefined;
  readonly compare: (left: Value, right: Value) => number;
}

export const partitionKeysOf = memoize((definition: TableDefinition): PartitionKey[] => {
  const { columns, generated } = rulesOf(definition);
  const { partitionColumns, allColumns } = columns.schema;
  return partitionColumns.flatMap((column, position) => {
    const { expression, sources } = generated.find((rule) => rule.column === column) ?? {
      expression: columns.storedColumn(column.id),
      sources: [column.id],
    };
    const source = allColumns.find(({ id }) => id === sources[0]);
    if (sources.length !== 1 || !source || !hasOneFormPerValue(source.rowType)) return [];
    if (containsPart(expression, (part) => volatilityOf(part) !== undefined)) return [];
    return {
      position,
      source,
      isMonotonic: isMonotonic(expression),
      keyFor: (value) => keyFor(expression, source.type, value),
      compare: comparatorFor(column.type),
    };
  });
});

/** The first partition column that orders the partitions by time. */
export function timeKeyOf(definition: TableDefinition): PartitionKey | undefined {
  return partitionKeysOf(definition).find(
    ({ source, isMonotonic }) => isMonotonic && isInstantType(source.type),
  );
}

/** Equal values of other types, such as 1.0 and 1.00, may give different keys. */
function hasOneFormPerValue(type: DataType): boolean {
  return isCount(type) || ['text', 'boolean', 'uuid'].includes(type.kind);
}

function isCount(type: DataType): boolean {
  return isIntegerType(type) || isInstantType(type);
}

function isMonotonic(expression: Expression): boolean {
  switch (expression.kind) {
    case 'column':
      return true;
    case 'cast': {
      const operand = expression.args[0]!;
      return isCount(expression.type) && isCount(operand.type) && isMonotonic(operand);
    }
    case 'call': {
      const { monotonicIn } = entryOfKind(expression.key, 'scalar').overload;
      return expression.args.every((argument, position) =>
        position === monotonicIn ? isMonotonic(argument) : argument.kind === 'constant',
      );
    }
    default:
      return false;
  }
}

function keyFor(expression: Expression, type: DataType, value: Value) {
  try {
    const operand = constant(converter(UNTYPED, type, 'assignment')(value), type);
    const key = simplify(
      replaceParts(expression, (part) => (part.kind === 'column' ? operand : undefined)),
    );
    return key.kind === 'constant' ? (key.value ?? undefined) : undefined;
  } catch (error) {
    if (error instanceof SqlError) return undefined;
    throw error;
  }
}
