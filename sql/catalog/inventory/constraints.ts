import type { ColumnInfo, RelationInfo } from './relation-info.js';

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
