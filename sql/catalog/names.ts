export const DATABASE_NAME = 'crate';
export const SUPERUSER = 'crate';
export const DEFAULT_SCHEMA = 'doc';
export const BLOB_SCHEMA = 'blob';
export const SYSTEM_SCHEMAS: readonly string[] = ['sys', 'information_schema', 'pg_catalog'];

export interface QualifiedName {
  readonly schema: string;
  readonly name: string;
}

export function fullName({ schema, name }: QualifiedName): string {
  return `${schema}.${name}`;
}

export function currentSchema(searchPath: readonly string[]): string {
  return searchPath.find((schema) => schema !== 'pg_catalog') ?? DEFAULT_SCHEMA;
}

/** `pg_catalog` comes first, unless the search path gives it another place. */
export function schemasSearched(searchPath: readonly string[]): readonly string[] {
  return searchPath.includes('pg_catalog') ? searchPath : ['pg_catalog', ...searchPath];
}
