import type { Column as ColumnRecord, TableDefinition } from '../../cluster/index.js';
import { FIRST_DATA_COLUMN } from '../../shard/index.js';
import {
  arrayDepth,
  type ColumnId,
  type DataType,
  innermostType,
  nestInArrays,
  objectOf,
  type SimpleKind,
  type TypeKind,
} from '../../values/index.js';
import { memoize } from '../memoize.js';
import { type ColumnPath, quoteString } from '../parser/index.js';

/** The two parts of the ID of a row that has no primary key. */
export const ID_PREFIX_COLUMN: ColumnId = FIRST_DATA_COLUMN;
export const ID_NUMBER_COLUMN: ColumnId = FIRST_DATA_COLUMN + 1;
export const FIRST_USER_COLUMN: ColumnId = FIRST_DATA_COLUMN + 2;

/** A column, or a key of an object column. Each is stored as a column of its own. */
export interface TableColumn {
  readonly id: ColumnId;
  /** The top-level column's name, and then the keys. */
  readonly path: readonly string[];
  /** As SQL shows it: `name['key']`. */
  readonly label: string;
  /** As declared. */
  readonly type: DataType;
  /** Of its value in one row: the declared type inside all the arrays that it lies within. */
  readonly rowType: DataType;
  readonly children: readonly TableColumn[];
  readonly record: ColumnRecord;
}

/** A table's definition in the form that statements work with. */
export interface TableSchema {
  readonly columns: readonly TableColumn[];
  /** With the keys of objects, each after its parent. */
  readonly allColumns: readonly TableColumn[];
  readonly primaryKey: readonly TableColumn[];
  /** The primary key in the order in which `_id` encodes it. */
  readonly idColumns: readonly TableColumn[];
  /** Undefined if rows are routed by `_id`. */
  readonly routingColumn: TableColumn | undefined;
  readonly partitionColumns: readonly TableColumn[];
  /** The columns whose type is BIGINT only until a fraction comes. */
  readonly provisional: readonly ColumnId[];
  readonly find: (path: readonly string[]) => TableColumn | undefined;
}

export function labelOf([name, ...keys]: readonly string[]): string {
  return name! + keys.map((key) => `[${quoteString(key)}]`).join('');
}

export function pathOf({ name, path }: ColumnPath): string[] {
  return [name, ...path];
}

export function withDescendants(column: TableColumn): TableColumn[] {
  return [column, ...column.children.flatMap(withDescendants)];
}

export const schemaOf = memoize((definition: TableDefinition): TableSchema => {
  const columns = definition.columns.map((record) => tableColumn(record, [], 0));
  const allColumns = columns.flatMap(withDescendants);
  const byId = new Map(allColumns.map((column) => [column.id, column]));
  const byPath = new Map(allColumns.map((column) => [JSON.stringify(column.path), column]));
  const primaryKey = definition.primaryKey.map((id) => byId.get(id)!);
  const routingColumn = byId.get(definition.routingColumn ?? -1);
  return {
    columns,
    allColumns,
    primaryKey,
    idColumns: primaryKey.toSorted(
      (a, b) => Number(b === routingColumn) - Number(a === routingColumn),
    ),
    routingColumn,
    partitionColumns: definition.partitionColumns.map((id) => byId.get(id)!),
    provisional: allColumns.flatMap(({ id, record }) =>
      record.typeOrigin === 'provisional' ? id : [],
    ),
    find: (path) => byPath.get(JSON.stringify(path)),
  };
});

function tableColumn(
  record: ColumnRecord,
  parentPath: readonly string[],
  outerDepth: number,
): TableColumn {
  const path = [...parentPath, record.name];
  const children = record.children.map((child) =>
    tableColumn(child, path, outerDepth + record.arrayDepth),
  );
  const type = nestInArrays(innerTypeOf(record, children), record.arrayDepth);
  const rowType = nestInArrays(type, outerDepth);
  return { id: record.id, path, label: labelOf(path), type, rowType, children, record };
}

function innerTypeOf(record: ColumnRecord, children: readonly TableColumn[]): DataType {
  const kind = record.typeKind as TypeKind;
  const [first, second] = record.typeParameters;
  switch (kind) {
    case 'object':
      return objectOf(
        children.map(({ record: { name }, type }) => ({ name, type })),
        record.policy,
      );
    case 'text':
      return first === undefined ? { kind } : { kind, length: first };
    case 'character':
    case 'bit':
      return { kind, length: first! };
    case 'numeric':
      return first === undefined ? { kind } : { kind, precision: first, scale: second };
    case 'float_vector':
      return { kind, dimensions: first! };
    default:
      return { kind: kind as SimpleKind };
  }
}

/** How a column's record holds its type, apart from an object's keys. */
export function typeRecordOf(
  type: DataType,
): Pick<ColumnRecord, 'typeKind' | 'typeParameters' | 'arrayDepth' | 'policy'> {
  const inner = innermostType(type);
  const parameters = [
    'length' in inner ? inner.length : undefined,
    'dimensions' in inner ? inner.dimensions : undefined,
    ...(inner.kind === 'numeric' ? [inner.precision, inner.scale] : []),
  ];
  return {
    typeKind: inner.kind,
    typeParameters: parameters.filter((parameter) => parameter !== undefined),
    arrayDepth: arrayDepth(type),
    policy: inner.kind === 'object' ? inner.policy : 'strict',
  };
}
