import { quoteIdentifier, quoteName } from '../../parser/index.js';
import {
  type ColumnInfo,
  columnSql,
  type PrimaryKeyInfo,
  type RelationInfo,
} from './relation-info.js';

/** Segments find a key by its hash, and keep no order of keys. */
export const KEY_INDEX_METHOD = 'hash';

export interface ConstraintInfo {
  readonly oid: number;
  readonly relation: RelationInfo;
  readonly kind: 'primaryKey' | 'check';
  readonly name: string;
  /** Of a primary key. */
  readonly columns?: readonly ColumnInfo[];
  /** Of a check. */
  readonly expression?: string;
}

export function constraintsOf(relation: RelationInfo): Omit<ConstraintInfo, 'oid'>[] {
  const { primaryKey, table } = relation;
  const checks = table?.definition.checks ?? [];
  return [
    ...(primaryKey ? [{ ...primaryKey, relation, kind: 'primaryKey' as const }] : []),
    ...checks.map((check) => ({ ...check, relation, kind: 'check' as const })),
  ];
}

export function constraintDefinition({ columns, expression }: ConstraintInfo): string {
  return columns ? `PRIMARY KEY (${columns.map(columnSql).join(', ')})` : `CHECK (${expression!})`;
}

/** PostgreSQL's clients find a table's primary key by way of its index. */
export interface KeyIndex extends PrimaryKeyInfo {
  readonly relation: RelationInfo;
}

export function keyIndexesIn(relations: readonly RelationInfo[]): KeyIndex[] {
  return relations.flatMap((relation) =>
    relation.primaryKey ? { ...relation.primaryKey, relation } : [],
  );
}

export function indexDefinition({ name, relation, columns }: KeyIndex): string {
  const table = quoteName([relation.schema, relation.name]);
  return `CREATE UNIQUE INDEX ${quoteIdentifier(name)} ON ${table} USING ${KEY_INDEX_METHOD} (${columns.map(columnSql).join(', ')})`;
}
