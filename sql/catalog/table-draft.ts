import type {
  Column as ColumnRecord,
  ColumnIndex,
  IndexMethod,
  MetadataCommand,
  Table,
  TableDefinition,
} from '../../cluster/index.js';
import {
  type DataType,
  innermostType,
  isFloatType,
  isInstantType,
  isIntegerType,
  SqlError,
} from '../../values/index.js';
import { generatedTypeOf } from '../analyzer/table-rules.js';
import {
  FIRST_USER_COLUMN,
  labelOf,
  schemaOf,
  type TableColumn,
  typeRecordOf,
  withDescendants,
} from './table-schema.js';
import { validateColumnName, validateDefinition } from './validate-definition.js';

type Path = readonly string[];

/** A table's definition while a statement builds or changes it. `finish` checks the whole. */
export class TableDraft {
  readonly #original: TableDefinition;
  #definition: TableDefinition;

  constructor(definition: TableDefinition) {
    this.#original = definition;
    this.#definition = definition;
  }

  static empty(owner: string): TableDraft {
    return new TableDraft({
      columns: [],
      nextColumnId: FIRST_USER_COLUMN,
      droppedColumns: [],
      primaryKey: [],
      partitionColumns: [],
      checks: [],
      indexes: [],
      shardCount: 0,
      settings: new Map(),
      closed: false,
      owner,
    });
  }

  get definition(): TableDefinition {
    return this.#definition;
  }

  change(changes: Partial<TableDefinition>): void {
    this.#definition = { ...this.#definition, ...changes };
  }

  column(path: Path): TableColumn {
    const column = schemaOf(this.#definition).find(path);
    if (!column) throw new SqlError('unknownColumn', `Column ${labelOf(path)} unknown`);
    return column;
  }

  /** An object's known keys become columns too. */
  addColumn(path: Path, type: DataType): void {
    const name = path.at(-1)!;
    validateColumnName(path);
    const record = {
      id: this.#takeId(),
      name,
      children: [],
      notNull: false,
      identity: 'never',
      columnStore: true,
      typeOrigin: 'declared',
    } as const;
    this.#changeChildren(path.slice(0, -1), (siblings) => {
      if (siblings.some((sibling) => sibling.name === name)) {
        throw new SqlError(
          'invalidDefinition',
          `Column ${labelOf(path)} is defined more than once`,
        );
      }
      return [...siblings, { ...record, ...typeRecordOf(type), index: defaultIndexFor(type) }];
    });
    this.#addKeys(path, type);
  }

  changeColumn(path: Path, changes: Partial<ColumnRecord>): void {
    this.#changeChildren(path.slice(0, -1), (siblings) =>
      siblings.map((sibling) =>
        sibling.name === path.at(-1) ? { ...sibling, ...changes } : sibling,
      ),
    );
  }

  /** Only for a type of which the column's stored values are values too. */
  changeType(path: Path, type: DataType): void {
    const isIndexOff = this.column(path).record.indexMethod?.name === 'off';
    const index = isIndexOff ? 'none' : defaultIndexFor(type);
    this.changeColumn(path, { ...typeRecordOf(type), index });
    this.#addKeys(path, type);
  }

  /** Merges remove its values. Its ID is never used again. */
  dropColumn(path: Path): void {
    const ids = withDescendants(this.column(path)).map(({ id }) => id);
    this.change({ droppedColumns: [...this.#definition.droppedColumns, ...ids] });
    this.#changeChildren(path.slice(0, -1), (siblings) =>
      siblings.filter(({ name }) => name !== path.at(-1)),
    );
  }

  addToPrimaryKey(path: Path, constraintName: string | undefined): void {
    const { primaryKey, primaryKeyName } = this.#definition;
    const { id, label } = this.column(path);
    if (primaryKey.includes(id))
      throw new SqlError('invalidDefinition', `Column ${label} is in the PRIMARY KEY twice`);
    if ((constraintName ?? primaryKeyName) !== (primaryKeyName ?? constraintName)) {
      throw new SqlError(
        'invalidDefinition',
        'The columns of the PRIMARY KEY give it different names',
      );
    }
    this.change({
      primaryKey: [...primaryKey, id],
      primaryKeyName: constraintName ?? primaryKeyName,
    });
  }

  addIndex(name: string, sources: readonly Path[], method: IndexMethod): void {
    validateColumnName([name]);
    const index = {
      id: this.#takeId(),
      name,
      columns: sources.map((path) => this.column(path).id),
      method,
    };
    this.change({ indexes: [...this.#definition.indexes, index] });
  }

  finish(): TableDefinition {
    for (const column of schemaOf(this.#definition).allColumns) {
      if (column.type.kind !== 'untyped' || column.record.generatedExpression === undefined)
        continue;
      this.changeType(column.path, generatedTypeOf(column, this.#definition));
    }
    validateDefinition(this.#definition, this.#original);
    return this.#definition;
  }

  /** Finishes the draft as the next version of the table that it was made from. */
  commandFor({ id: tableId, version }: Table): MetadataCommand & { kind: 'replaceDefinition' } {
    return { kind: 'replaceDefinition', tableId, version, definition: this.finish(), fence: false };
  }

  #addKeys(path: Path, type: DataType): void {
    const inner = innermostType(type);
    if (inner.kind === 'object')
      for (const field of inner.fields) this.addColumn([...path, field.name], field.type);
  }

  #takeId(): number {
    const id = this.#definition.nextColumnId;
    this.change({ nextColumnId: id + 1 });
    return id;
  }

  #changeChildren(
    parent: Path,
    change: (children: readonly ColumnRecord[]) => ColumnRecord[],
  ): void {
    const descend = (records: readonly ColumnRecord[], depth: number): ColumnRecord[] => {
      if (depth === parent.length) return change(records);
      const owner = records.find(({ name }) => name === parent[depth]);
      if (owner?.typeKind !== 'object') {
        const label = labelOf(parent.slice(0, depth + 1));
        throw owner
          ? new SqlError('invalidDefinition', `Column ${label} is not an object`)
          : new SqlError('unknownColumn', `Column ${label} unknown`);
      }
      return records.map((record) =>
        record === owner ? { ...owner, children: descend(owner.children, depth + 1) } : record,
      );
    };
    this.change({ columns: descend(this.#definition.columns, 0) });
  }
}

function defaultIndexFor(columnType: DataType): ColumnIndex {
  const type = innermostType(columnType);
  if (isIntegerType(type) || isFloatType(type) || isInstantType(type)) return 'numbers';
  if (type.kind === 'text' || type.kind === 'uuid') return 'terms';
  if (type.kind === 'ip') return 'addresses';
  return type.kind === 'geo_point' ? 'geoPoints' : 'none';
}
