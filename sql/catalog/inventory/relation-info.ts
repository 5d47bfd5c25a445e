import type { Column as ColumnRecord, Table, View } from '../../../cluster/index.js';
import { type DataType, type Field, innermostType } from '../../../values/index.js';
import { quoteIdentifier } from '../../parser/index.js';
import type { QualifiedName } from '../names.js';
import { FIRST_USER_COLUMN, labelOf, schemaOf } from '../table-schema.js';

/** A column, or a key of an object column. */
export interface ColumnInfo {
  readonly path: readonly string[];
  readonly label: string;
  readonly type: DataType;
  /** From 1. In a table it never changes, so a dropped column leaves a gap. */
  readonly position: number;
  readonly notNull: boolean;
  /** Only the columns of tables have one. */
  readonly record?: ColumnRecord;
}

export interface PrimaryKeyInfo {
  readonly name: string;
  readonly indexOid: number;
  readonly columns: readonly ColumnInfo[];
}

/** A table, a view or a system table, as the catalogs describe it. */
export interface RelationInfo extends QualifiedName {
  readonly oid: number;
  readonly schemaOid: number;
  readonly owner: string;
  readonly table?: Table;
  readonly view?: View;
  /** Only system tables have one. */
  readonly description?: string;
  readonly primaryKey?: PrimaryKeyInfo;
  /** Each key of an object follows its parent. A view that no longer analyzes has none. */
  readonly columns: () => readonly ColumnInfo[];
}

export function columnsOfTable({ definition }: Table): ColumnInfo[] {
  return schemaOf(definition).allColumns.map(({ id, path, label, type, record }) => ({
    ...{ path, label, type, record },
    position: id - FIRST_USER_COLUMN + 1,
    notNull: record.notNull || definition.primaryKey.includes(id),
  }));
}

export function columnsOfFields(
  fields: readonly Field[],
  key: readonly string[] = [],
): ColumnInfo[] {
  const flatten = (
    parent: readonly string[],
    { name, type }: Field,
  ): Pick<ColumnInfo, 'path' | 'type'>[] => {
    const [path, inner] = [[...parent, name], innermostType(type)];
    const keys = inner.kind === 'object' ? inner.fields : [];
    return [{ path, type }, ...keys.flatMap((field) => flatten(path, field))];
  };
  return fields
    .flatMap((field) => flatten([], field))
    .map(({ path, type }, index) => {
      const label = labelOf(path);
      return { path, label, type, position: index + 1, notNull: key.includes(label) };
    });
}

export interface RelationColumn {
  readonly relation: RelationInfo;
  readonly column: ColumnInfo;
}

export function columnsIn(relations: readonly RelationInfo[]): RelationColumn[] {
  return relations.flatMap((relation) =>
    relation.columns().map((column) => ({ relation, column })),
  );
}

export function columnSql({ path: [name, ...keys] }: ColumnInfo): string {
  return labelOf([quoteIdentifier(name!), ...keys]);
}

/** The default, or the expression of a generated column, which PostgreSQL keeps in one place. */
export function expressionOf({ record }: ColumnInfo): string | undefined {
  return record?.generatedExpression ?? record?.defaultExpression;
}
