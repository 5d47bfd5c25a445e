import type { TableDefinition } from '../../cluster/index.js';
import { SystemColumn } from '../../shard/index.js';
import {
  arrayOf,
  BIGINT,
  type ColumnId,
  type DataType,
  innermostType,
  INTEGER,
  TEXT,
} from '../../values/index.js';
import {
  ID_NUMBER_COLUMN,
  ID_PREFIX_COLUMN,
  schemaOf,
  type TableColumn,
  type TableSchema,
} from '../catalog/table-schema.js';
import type { ColumnSource } from '../planner/column-source.js';
import { type Column, constant, type Expression } from '../planner/expression.js';
import { SHARD_COLUMN } from '../planner/plan.js';
import { namedValues } from './expressions/containers.js';
import { call, callWith } from './expressions/resolve-call.js';
import type { ScopeColumn } from './scope.js';

/** One use of a table: the columns that shards store, and the columns that SQL sees in them. */
export class TableColumns {
  readonly schema: TableSchema;
  readonly stored: readonly { readonly column: Column; readonly stored: ColumnId }[];
  readonly #byId: ReadonlyMap<ColumnId, Column>;

  constructor(definition: TableDefinition, source: ColumnSource) {
    this.schema = schemaOf(definition);
    const own = (stored: ColumnId, name: string, type: DataType) => ({
      stored,
      column: source.column(name, type),
    });
    this.stored = [
      ...this.schema.allColumns.map(({ id, label, rowType }) => own(id, label, rowType)),
      own(SystemColumn.seqNo, '_seq_no', BIGINT),
      own(SystemColumn.primaryTerm, '_primary_term', BIGINT),
      own(SystemColumn.version, '_version', BIGINT),
      own(ID_PREFIX_COLUMN, '_id_prefix', TEXT),
      own(ID_NUMBER_COLUMN, '_id_number', INTEGER),
      own(SHARD_COLUMN, '_shard', BIGINT),
    ];
    this.#byId = new Map(this.stored.map(({ stored, column }) => [stored, column]));
  }

  storedColumn(id: ColumnId): Column {
    return this.#byId.get(id)!;
  }

  /** The inverse of `storedColumn`. */
  storedIdOf(planColumnId: number): ColumnId {
    // The columns took consecutive IDs.
    return this.stored[planColumnId - this.stored[0]!.column.id]!.stored;
  }

  /** What tells one row from all others in the table. */
  get identity(): ColumnId[] {
    const { primaryKey } = this.schema;
    return primaryKey.length > 0
      ? primaryKey.map(({ id }) => id)
      : [ID_PREFIX_COLUMN, ID_NUMBER_COLUMN];
  }

  /** An object is put together from its keys' columns. The planner drops those that go unused. */
  valueOf(column: TableColumn): Expression {
    const stored = this.storedColumn(column.id);
    if (innermostType(column.type).kind !== 'object') return stored;
    const ids = constant(
      column.children.map(({ id }) => id),
      arrayOf(INTEGER),
    );
    return callWith('$assemble', [
      stored,
      ids,
      ...column.children.map((child) => this.valueOf(child)),
    ]);
  }

  rowId(): Expression {
    const key = this.schema.idColumns.map(({ id }) => this.storedColumn(id));
    if (key.length === 0)
      return callWith(
        '$generated_id',
        this.identity.map((id) => this.storedColumn(id)),
      );
    return key.length === 1 && key[0]!.type.kind === 'text'
      ? key[0]!
      : callWith('$primary_key_id', key);
  }

  scopeColumns(qualifier: readonly string[]): ScopeColumn[] {
    const document = (): Expression =>
      namedValues(
        '$object',
        this.schema.columns.map((column) => ({
          name: column.record.name,
          value: this.valueOf(column),
        })),
      );
    const system = {
      _id: () => this.rowId(),
      _seq_no: () => this.storedColumn(SystemColumn.seqNo),
      _primary_term: () => this.storedColumn(SystemColumn.primaryTerm),
      _version: () => this.storedColumn(SystemColumn.version),
      _doc: document,
      _raw: () => call('$json', document()),
    };
    return [
      ...this.schema.columns.map((column): ScopeColumn => ({
        name: column.record.name,
        qualifier,
        visibility: 'visible',
        isStored: true,
        expression: () => this.valueOf(column),
      })),
      ...Object.entries(system).map(([name, expression]): ScopeColumn => ({
        name,
        qualifier,
        visibility: 'system',
        expression,
      })),
    ];
  }
}
