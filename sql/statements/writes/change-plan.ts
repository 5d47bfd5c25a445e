import type { Table } from '../../../cluster/index.js';
import { SystemColumn } from '../../../shard/index.js';
import {
  arrayOf,
  type Batch,
  type ColumnId,
  TEXT,
  type Value,
  valueAt,
  type Vector,
} from '../../../values/index.js';
import type { QueryContext } from '../../analyzer/context.js';
import type { TableColumns } from '../../analyzer/table-columns.js';
import { type Expression, isAnyOf, type Parameter } from '../../planner/expression.js';
import { optimize } from '../../planner/optimize.js';
import { project } from '../../planner/plan-tree.js';
import { type Plan, SHARD_COLUMN } from '../../planner/plan.js';
import { rowIdReader } from '../../writing/route-rows.js';
import type { ColumnInput } from '../../writing/rows.js';

/** Some rows as they are now, and what they are to become. */
export interface ChangeBatch {
  readonly rowCount: number;
  /** With their shard, `_seq_no` and `_version`. */
  readonly stored: ReadonlyMap<ColumnId, Vector>;
  readonly assigned: readonly ColumnInput[];
  readonly extra: readonly Vector[];
}

export interface ChangeParts {
  readonly table: Table;
  readonly columns: TableColumns;
  readonly context: QueryContext;
  /** Whether the rows' other columns are needed, as they are to write them again or return them. */
  readonly readsWholeRows: boolean;
  readonly assignments: ReadonlyMap<string, Expression>;
  readonly extra?: readonly Expression[];
  /** The rows to change, narrowed to those that also meet the conditions. */
  readonly rowsWhere: (conditions: readonly Expression[]) => Plan;
}

/** The reading half of UPDATE, DELETE and upsert. */
export class ChangePlan {
  readonly table: Table;
  readonly #parts: ChangeParts;
  readonly #storedIds: readonly ColumnId[];
  /** A list of values for each column that identifies a row, and then a list of `_id`s. */
  readonly #lists: readonly Parameter[];
  #all: Plan | undefined;
  #chosen: Plan | undefined;

  constructor(parts: ChangeParts) {
    const { table, columns, context, readsWholeRows } = parts;
    const data = readsWholeRows ? columns.schema.allColumns.map(({ id }) => id) : [];
    const types = [...columns.identity.map((id) => columns.storedColumn(id).type), TEXT];
    this.table = table;
    this.#parts = parts;
    this.#storedIds = [
      ...new Set([
        SHARD_COLUMN,
        SystemColumn.seqNo,
        SystemColumn.version,
        ...columns.identity,
        ...data,
      ]),
    ];
    this.#lists = types.map((type) => ({
      kind: 'parameter',
      type: arrayOf(type),
      slot: context.columns.slot(),
    }));
  }

  /** Reads all the rows that the statement changes. */
  get all(): Plan {
    return (this.#all ??= this.#plan([]));
  }

  /** Reads only those of them that `choose` names. */
  get chosen(): Plan {
    const { columns } = this.#parts;
    const subjects = (): Expression[] => [
      ...columns.identity.map((id) => columns.storedColumn(id)),
      columns.rowId(),
    ];
    return (this.#chosen ??= this.#plan(
      subjects().map((subject, index) => isAnyOf(subject, this.#lists[index]!)),
    ));
  }

  /** The parameters for `chosen`. The lists let shards find the rows, and the IDs make that exact. */
  choose(stored: ReadonlyMap<ColumnId, Vector>, rows: readonly number[]): [number, Value][] {
    const { identity, schema } = this.#parts.columns;
    const lists = [
      ...identity.map((id) => rows.map((row) => valueAt(stored.get(id)!, row))),
      rows.map(rowIdReader(schema, stored)),
    ];
    return lists.map((list, index) => [this.#lists[index]!.slot, list]);
  }

  split({ rowCount, vectors }: Batch): ChangeBatch {
    const rest = vectors.slice(this.#storedIds.length);
    const assigned = [...this.#parts.assignments].map(([name, { type }]) => ({
      path: [name],
      type,
      values: rest.shift()!,
    }));
    return {
      rowCount,
      stored: new Map(this.#storedIds.map((id, index) => [id, vectors[index]!])),
      assigned,
      extra: rest,
    };
  }

  #plan(conditions: readonly Expression[]): Plan {
    const { columns, context, assignments, extra = [], rowsWhere } = this.#parts;
    const stored = this.#storedIds.map((id) => columns.storedColumn(id));
    const computed = [...assignments, ...extra.map((expression) => ['extra', expression] as const)];
    const projections = [
      ...stored.map((column) => ({ column, expression: column })),
      ...computed.map(([name, expression]) => ({
        column: context.columns.column(name, expression.type),
        expression,
      })),
    ];
    return optimize(
      context.boundary.close(project(rowsWhere(conditions), projections)),
      context.columns,
    );
  }
}
