import type { ClusterState, Table, View } from '../../cluster/index.js';
import { SqlError } from '../../values/index.js';
import {
  BLOB_SCHEMA,
  currentSchema,
  DATABASE_NAME,
  DEFAULT_SCHEMA,
  fullName,
  type QualifiedName,
  schemasSearched,
  SYSTEM_SCHEMAS,
} from './names.js';
import type { SystemTable } from './system-table.js';
import { systemTableNamed } from './system-tables.js';

export { currentSchema, DATABASE_NAME, DEFAULT_SCHEMA, fullName, type QualifiedName };

export type NamedRelation =
  | { readonly kind: 'table'; readonly table: Table }
  | { readonly kind: 'view'; readonly view: View }
  | { readonly kind: 'system'; readonly table: SystemTable };

/** Resolves one statement's names, and notes whether its plan depends on the cluster's state. */
export class Catalog {
  readonly #state: ClusterState;
  #consulted = false;

  constructor(state: ClusterState) {
    this.#state = state;
  }

  /** If not, the statement can run without asking the master whether the state is current. */
  get consulted(): boolean {
    return this.#consulted;
  }

  get state(): ClusterState {
    this.#consulted = true;
    return this.#state;
  }

  find(parts: readonly string[], searchPath: readonly string[]): NamedRelation | undefined {
    const { schema, name } = splitName(parts);
    for (const candidate of schema === undefined ? schemasSearched(searchPath) : [schema]) {
      const relation = this.#findIn(candidate, name);
      if (relation) return relation;
    }
    return undefined;
  }

  resolve(parts: readonly string[], searchPath: readonly string[]): NamedRelation {
    const relation = this.find(parts, searchPath);
    if (relation) return relation;
    const { schema } = splitName(parts);
    if (schema !== undefined && !this.schemas().includes(schema)) {
      throw new SqlError('unknownSchema', `Schema '${schema}' unknown`);
    }
    throw new SqlError('unknownRelation', `Relation '${parts.join('.')}' unknown`);
  }

  /** A table that users made. `operation` names what is refused for any other relation. */
  table(parts: readonly string[], searchPath: readonly string[], operation: string): Table {
    const relation = this.resolve(parts, searchPath);
    if (relation.kind === 'table') return relation.table;
    const [what, names] =
      relation.kind === 'view' ? ['view', relation.view] : ['system table', relation.table];
    throw new SqlError(
      'operationNotAllowed',
      `The ${what} "${fullName(names)}" does not allow ${operation}`,
    );
  }

  /** One that CREATE SCHEMA did not make exists while it holds something. */
  schemas(): string[] {
    const { tables, views, schemas } = this.state;
    const inUse = [...tables.values(), ...views.values()].map(({ schema }) => schema);
    return [...new Set([DEFAULT_SCHEMA, BLOB_SCHEMA, ...SYSTEM_SCHEMAS, ...schemas, ...inUse])];
  }

  #findIn(schema: string, name: string): NamedRelation | undefined {
    if (SYSTEM_SCHEMAS.includes(schema)) {
      const table = systemTableNamed(schema, name);
      this.#consulted ||= table?.readsCatalog ?? false;
      return table && { kind: 'system', table };
    }
    const table = this.state.table(schema, name);
    if (table) return { kind: 'table', table };
    const view = this.state.view(schema, name);
    return view && { kind: 'view', view };
  }
}

/** Where a new relation of this name goes. */
export function nameForNewRelation(
  parts: readonly string[],
  searchPath: readonly string[],
): QualifiedName {
  const { schema = currentSchema(searchPath), name } = splitName(parts);
  validateSchemaName(schema);
  if (!isValidName(name))
    throw new SqlError('invalidRelationName', `Relation name "${name}" is invalid: ${NAME_RULE}`);
  return { schema, name };
}

export function validateSchemaName(schema: string): void {
  if (SYSTEM_SCHEMAS.includes(schema)) {
    throw new SqlError('invalidSchemaName', `The schema "${schema}" is read-only`);
  }
  if (!isValidName(schema))
    throw new SqlError('invalidSchemaName', `Schema name "${schema}" is invalid: ${NAME_RULE}`);
}

const MAX_NAME_BYTES = 255;
const NAME_RULE = `it needs 1 to ${MAX_NAME_BYTES} bytes, and no space or any of \\ / * ? " < > | , # .`;

function isValidName(name: string): boolean {
  return /^[^\\/*?"<>|\s,#.]+$/.test(name) && Buffer.byteLength(name) <= MAX_NAME_BYTES;
}

function splitName(parts: readonly string[]): { schema: string | undefined; name: string } {
  if (parts.length > 3 || (parts.length === 3 && parts[0] !== DATABASE_NAME)) {
    throw new SqlError(
      'unsupported',
      `The name ${parts.join('.')} refers to another database. The only one is ${DATABASE_NAME}`,
    );
  }
  return { schema: parts.at(-2), name: parts.at(-1)! };
}
