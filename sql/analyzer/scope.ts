import { SqlError } from '../../values/index.js';
import { DATABASE_NAME } from '../catalog/catalog.js';
import type { Column, Expression } from '../planner/expression.js';
import type { Boundary } from './boundary.js';

export interface ScopeColumn {
  readonly name: string;
  /** Its relation's schema and name, or alias. Empty for the merged column of a USING join. */
  readonly qualifier: readonly string[];
  /** A `system` column is not part of `*`. One that USING has `merged` needs its qualifier. */
  readonly visibility: 'visible' | 'system' | 'merged';
  /** Whether it comes straight from a table. */
  readonly isStored?: boolean;
  readonly expression: () => Expression;
}

/** The columns that names can refer to at one level of a query. */
export interface Scope {
  readonly columns: readonly ScopeColumn[];
  readonly outer: Scope | undefined;
  readonly boundary: Boundary;
}

export function scopeColumnsOf(
  columns: readonly Column[],
  qualifier: readonly string[],
): ScopeColumn[] {
  return columns.map((column) => ({
    name: column.name,
    qualifier,
    visibility: 'visible',
    expression: () => column,
  }));
}

function isQualifiedBy({ qualifier }: ScopeColumn, wanted: readonly string[]): boolean {
  const full = qualifier.length === 2 ? [DATABASE_NAME, ...qualifier] : qualifier;
  return (
    wanted.length <= full.length && wanted.every((part, at) => part === full.at(at - wanted.length))
  );
}

/** In this level only. */
export function findColumn(
  columns: readonly ScopeColumn[],
  parts: readonly string[],
): ScopeColumn | undefined {
  const name = parts.at(-1);
  const qualifier = parts.slice(0, -1);
  const matches = columns.filter(
    (column) =>
      column.name === name &&
      (qualifier.length === 0 ? column.visibility !== 'merged' : isQualifiedBy(column, qualifier)),
  );
  if (matches.length > 1)
    throw new SqlError('ambiguousColumn', `Column "${parts.join('.')}" is ambiguous`);
  return matches[0];
}

/** In the innermost level that has it. */
export function lookUp(
  scope: Scope | undefined,
  parts: readonly string[],
): { column: ScopeColumn; home: Boundary } | undefined {
  if (!scope) return undefined;
  const column = findColumn(scope.columns, parts);
  return column ? { column, home: scope.boundary } : lookUp(scope.outer, parts);
}

export function unknownColumn(scope: Scope, parts: readonly string[]): SqlError {
  const qualifier = parts.slice(0, -1);
  const hasRelation = (level: Scope | undefined): boolean =>
    level !== undefined &&
    (level.columns.some((column) => isQualifiedBy(column, qualifier)) || hasRelation(level.outer));
  return qualifier.length === 0 || hasRelation(scope)
    ? new SqlError('unknownColumn', `Column ${parts.join('.')} unknown`)
    : new SqlError('unknownRelation', `Relation '${qualifier.join('.')}' unknown`);
}

/** What `*` or `relation.*` stands for. */
export function expandStar({ columns }: Scope, qualifier: readonly string[]): ScopeColumn[] {
  if (qualifier.length === 0) return columns.filter(({ visibility }) => visibility === 'visible');
  const own = columns.filter((column) => isQualifiedBy(column, qualifier));
  if (own.length === 0)
    throw new SqlError('unknownRelation', `Relation '${qualifier.join('.')}' unknown`);
  return own.filter(({ visibility }) => visibility !== 'system');
}
