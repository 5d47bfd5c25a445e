import { parameterValue, TABLE_PARAMETERS, type TableDefinition } from '../../cluster/index.js';
import {
  arrayDepth,
  innermostType,
  isIntegerType,
  layoutOf,
  SqlError,
  type TypeKind,
  typeName,
} from '../../values/index.js';
import { rulesOf } from '../analyzer/table-rules.js';
import { timeKeyOf } from './partition-keys.js';
import { labelOf, schemaOf, type TableColumn, type TableSchema } from './table-schema.js';
import { validateIndexes } from './validate-indexes.js';

const NOT_STORABLE: readonly TypeKind[] = [
  'interval',
  'timetz',
  'json',
  'record',
  'regproc',
  'regclass',
  'regtype',
  'regnamespace',
  'oidvector',
];

function invalid(message: string): SqlError {
  return new SqlError('invalidDefinition', message);
}

export function validateColumnName(path: readonly string[]): void {
  const name = path.at(-1)!;
  const refuse = (reason: string): SqlError =>
    new SqlError('invalidColumnName', `The column name "${labelOf(path)}" ${reason}`);
  if (name === '') throw refuse('is empty');
  if (name.includes('.')) throw refuse('contains a dot');
  if (/\[.*\]/s.test(name)) throw refuse('looks like a subscript');
  if (path.length === 1 && /^_[a-z]+(_[a-z]+)*$/.test(name))
    throw refuse('looks like a system column');
}

/** Holds a whole definition to the rules, however it came about. */
export function validateDefinition(definition: TableDefinition, original: TableDefinition): void {
  const schema = schemaOf(definition);
  // A table that is past a limit that was lowered can still be changed, as long as it does not grow.
  if (definition.nextColumnId > original.nextColumnId) validateSize(schema, definition);
  schema.allColumns.forEach(validateColumn);
  validateLayout(schema);
  validateIndexes(schema, definition);
  const names = [...definition.checks.map(({ name }) => name), definition.primaryKeyName];
  const repeated = names.find((name, index) => names.indexOf(name) !== index);
  if (repeated !== undefined)
    throw invalid(`There is more than one constraint named "${repeated}"`);
  rulesOf(definition);
  validateRetention(definition);
}

function validateRetention(definition: TableDefinition): void {
  const { partitionRetention } = TABLE_PARAMETERS;
  if (!definition.settings.has(partitionRetention.name) || timeKeyOf(definition)) return;
  throw new SqlError(
    'invalidSetting',
    `"${partitionRetention.name}" needs a partition column that is a date or timestamp, or is generated from one by a function such as date_trunc`,
  );
}

function validateSize({ allColumns }: TableSchema, definition: TableDefinition): void {
  const { totalFieldsLimit, depthLimit } = TABLE_PARAMETERS;
  const [maxColumns, maxDepth] = [totalFieldsLimit, depthLimit].map((limit) =>
    parameterValue(limit, definition),
  ) as [number, number];
  if (allColumns.length > maxColumns) {
    throw new SqlError(
      'limitExceeded',
      `The table would have more than ${maxColumns} columns. "${totalFieldsLimit.name}" sets that limit`,
    );
  }
  const deep = allColumns.find(({ path }) => path.length > maxDepth);
  if (deep)
    throw new SqlError(
      'limitExceeded',
      `Column ${deep.label} is nested deeper than "${depthLimit.name}", ${maxDepth}`,
    );
}

function validateColumn(column: TableColumn): void {
  const { label, type, record } = column;
  const inner = innermostType(type);
  if (NOT_STORABLE.includes(inner.kind))
    throw invalid(`Column ${label} cannot be of type ${typeName(inner)}, which has no storage`);
  if (record.identity !== 'never') validateIdentity(column);
  if (record.defaultExpression === undefined) return;
  if (record.generatedExpression !== undefined)
    throw invalid(`Column ${label} is generated, so it cannot have a default`);
  if (innermostType(type).kind === 'untyped')
    throw invalid(`Column ${label} has no type yet, so it cannot have a default`);
  if (type.kind === 'object')
    throw invalid(`Default values are not allowed for object columns: ${label}`);
}

function validateIdentity({ label, path, type, record }: TableColumn): void {
  if (!isIntegerType(type) || path.length > 1)
    throw invalid(`The identity column ${label} must be of an integer type, and not in an object`);
  if ((record.defaultExpression ?? record.generatedExpression) !== undefined)
    throw invalid(`The identity column ${label} cannot have a default, or be generated otherwise`);
}

function validateLayout({ primaryKey, routingColumn, partitionColumns }: TableSchema): void {
  const routing = routingColumn ? [routingColumn] : [];
  const roles = {
    'PRIMARY KEY': primaryKey,
    'CLUSTERED BY': routing,
    'PARTITIONED BY': partitionColumns,
  };
  for (const [role, columns] of Object.entries(roles)) {
    for (const { label, rowType } of columns) {
      if (
        arrayDepth(rowType) > 0 ||
        layoutOf(rowType) === 'list' ||
        ['object', 'geo_shape', 'untyped'].includes(rowType.kind)
      ) {
        throw invalid(
          `Column ${label} is of type ${typeName(rowType)}, so it cannot be used in ${role}`,
        );
      }
    }
  }
  const outside = [...routing, ...partitionColumns].find((column) => !primaryKey.includes(column));
  if (outside && primaryKey.length > 0) {
    throw invalid(
      `Column ${outside.label} decides where a row goes, so it must be part of the PRIMARY KEY`,
    );
  }
  if (routingColumn && partitionColumns.includes(routingColumn)) {
    throw invalid(
      `Column ${routingColumn.label} cannot be used in both CLUSTERED BY and PARTITIONED BY`,
    );
  }
  if (new Set(partitionColumns).size < partitionColumns.length)
    throw invalid('PARTITIONED BY names a column twice');
}
