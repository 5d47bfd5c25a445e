// A plan is a tree of plain data. The analyzer builds one, the rules rewrite it, and `distribute`
// marks the parts that run at the shards by putting them under a `gather`.
import type { ColumnId } from '../../values/index.js';
import type { Column, Expression } from './expression.js';

export interface Projection {
  readonly column: Column;
  readonly expression: Expression;
}

/** The stored ID under which a scan gives each row's shard. */
export const SHARD_COLUMN: ColumnId = -1;

/** What the segments said of a column when the plan was made. */
export interface ColumnEstimate {
  readonly nullShare: number;
  /** Without NULL. */
  readonly distinctCount: number;
  /** Only for numbers and instants. */
  readonly range: { readonly min: number; readonly max: number } | null;
}

export interface Scan {
  readonly kind: 'scan';
  readonly tableId: number;
  readonly tableName: string;
  readonly columns: readonly {
    readonly column: Column;
    readonly stored: ColumnId;
    readonly estimate?: ColumnEstimate;
  }[];
  /** The columns with IDs from this one on were added after the plan was made. */
  readonly nextColumnId: ColumnId;
  readonly keyColumns: readonly ColumnId[];
  /** BIGINT columns that a write may have made DOUBLE PRECISION since the plan was made. */
  readonly provisional: readonly ColumnId[];
  readonly filter: Expression;
  /** The size of the table when the plan was made. */
  readonly tableRows: number;
}

export interface SystemScan {
  readonly kind: 'systemScan';
  readonly tableName: string;
  /** Named as the table names them. */
  readonly columns: readonly Column[];
}

export interface Values {
  readonly kind: 'values';
  readonly columns: readonly Column[];
  readonly rows: readonly (readonly Expression[])[];
}

/** Rows that an enclosing node supplies: a broadcast side, or a recursive query's last round. */
export interface Supplied {
  readonly kind: 'supplied';
  readonly slot: number;
  readonly columns: readonly Column[];
  /** What was expected of the plan whose rows these are. The estimates go by column ID. */
  readonly expected?: {
    readonly rows: number;
    readonly estimates: readonly (readonly [number, ColumnEstimate])[];
  };
}

export interface Filter {
  readonly kind: 'filter';
  readonly input: Plan;
  readonly condition: Expression;
}

export interface Project {
  readonly kind: 'project';
  readonly input: Plan;
  readonly projections: readonly Projection[];
}

export interface TableCall {
  readonly key: string;
  readonly args: readonly Expression[];
  readonly columns: readonly Column[];
}

/** Repeats each row for the rows of its table functions, which run side by side. */
export interface Expand {
  readonly kind: 'expand';
  readonly input: Plan;
  readonly calls: readonly TableCall[];
}

export interface SortKey {
  readonly expression: Expression;
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

export interface AggregateCall {
  readonly key: string;
  readonly args: readonly Expression[];
  readonly distinct: boolean;
  readonly order: readonly SortKey[];
  readonly filter: Expression;
  readonly column: Column;
  /** The columns in which its state goes from a partial phase to the final one. */
  readonly partials: readonly Column[];
}

export interface Aggregate {
  readonly kind: 'aggregate';
  /** A partial phase gives states and may give a group more than once; a final one merges them. */
  readonly phase: 'complete' | 'partial' | 'final';
  readonly input: Plan;
  readonly keys: readonly Projection[];
  readonly calls: readonly AggregateCall[];
}

export type FrameBound =
  | { readonly kind: 'unboundedPreceding' | 'currentRow' | 'unboundedFollowing' }
  /** In a RANGE frame the expression is the sort key's value at the bound, else a count. */
  | { readonly kind: 'preceding' | 'following'; readonly expression: Expression };

export interface WindowCall {
  /** Of a window function or an aggregate. */
  readonly key: string;
  readonly args: readonly Expression[];
  readonly distinct: boolean;
  readonly filter: Expression;
  readonly ignoreNulls: boolean;
  readonly frameUnit: 'rows' | 'range' | 'groups';
  readonly frameStart: FrameBound;
  readonly frameEnd: FrameBound;
  readonly column: Column;
}

/** Its input is sorted by partition, and then by `order`. */
export interface Window {
  readonly kind: 'window';
  readonly input: Plan;
  readonly partition: readonly Expression[];
  readonly order: readonly SortKey[];
  readonly calls: readonly WindowCall[];
}

export interface Sort {
  readonly kind: 'sort';
  readonly input: Plan;
  readonly keys: readonly SortKey[];
  /** Only this many rows are needed. NULL means all. */
  readonly keep: Expression;
}

export interface Limit {
  readonly kind: 'limit';
  readonly input: Plan;
  /** NULL means none, for either. */
  readonly limit: Expression;
  readonly offset: Expression;
}

export type JoinType = 'inner' | 'left' | 'right' | 'full' | 'semi' | 'anti';

/** The right side is held in a hash table, and the left streams past it. */
export interface Join {
  readonly kind: 'join';
  readonly type: JoinType;
  readonly left: Plan;
  readonly right: Plan;
  readonly condition: Expression;
}

/** How a subquery's rows become one value. */
export type SubqueryMode = 'scalar' | 'exists' | 'array';

/** Runs a subquery once, and then the input with the result in a slot. */
export interface Bind {
  readonly kind: 'bind';
  readonly input: Plan;
  readonly subquery: Plan;
  readonly mode: SubqueryMode;
  readonly slot: number;
}

export interface Capture {
  readonly slot: number;
  readonly expression: Expression;
}

/** Runs a subquery for each row, with values from that row in slots. */
export interface Apply {
  readonly kind: 'apply';
  readonly input: Plan;
  readonly subquery: Plan;
  readonly captures: readonly Capture[];
  /** One more column, or the subquery's rows joined to the row as LATERAL does. */
  readonly result:
    { readonly mode: SubqueryMode; readonly column: Column } | { readonly mode: 'inner' | 'left' };
}

/** All rows of its inputs, whose outputs correspond to `columns` by position. */
export interface Union {
  readonly kind: 'union';
  readonly inputs: readonly Plan[];
  readonly columns: readonly Column[];
}

/** The anchor's rows, then the step's for the rows last found, until it finds none. */
export interface Recursive {
  readonly kind: 'recursive';
  readonly anchor: Plan;
  readonly step: Plan;
  readonly slot: number;
  readonly distinct: boolean;
  readonly columns: readonly Column[];
}

/** Runs the fragment, which holds one scan, at the table's shards. Rows come in any order. */
export interface Gather {
  readonly kind: 'gather';
  readonly fragment: Plan;
  /** Run first, and sent along with the fragment. */
  readonly broadcasts: readonly { readonly slot: number; readonly plan: Plan }[];
}

export type Plan =
  | Scan
  | SystemScan
  | Values
  | Supplied
  | Filter
  | Project
  | Expand
  | Aggregate
  | Window
  | Sort
  | Limit
  | Join
  | Bind
  | Apply
  | Union
  | Recursive
  | Gather;
