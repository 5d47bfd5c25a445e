import type { Expression, Window } from './expressions.js';

export interface Query {
  readonly kind: 'query';
  readonly with: With | undefined;
  readonly body: QueryBody;
  readonly orderBy: readonly SortKey[];
  /** LIMIT or FETCH FIRST. `LIMIT ALL` is none. */
  readonly limit: Expression | undefined;
  readonly offset: Expression | undefined;
}

/** A body is a `Query` only if that has a WITH, ORDER BY, LIMIT or OFFSET of its own. */
export type QueryBody = Select | Values | SetOperation | Query;

export interface With {
  readonly recursive: boolean;
  readonly queries: readonly NamedQuery[];
}

export interface NamedQuery {
  readonly name: string;
  readonly columns: readonly string[];
  readonly query: Query;
}

export interface SortKey {
  readonly expression: Expression;
  readonly descending: boolean;
  readonly nulls: 'first' | 'last' | undefined;
}

export interface Select {
  readonly kind: 'select';
  /** Plain DISTINCT; false with DISTINCT ON. */
  readonly distinct: boolean;
  readonly distinctOn: readonly Expression[];
  readonly items: readonly SelectItem[];
  /** The relations that commas separate. */
  readonly from: readonly Relation[];
  readonly where: Expression | undefined;
  readonly groupBy: readonly Expression[] | 'all';
  readonly having: Expression | undefined;
  readonly windows: readonly { readonly name: string; readonly window: Window }[];
}

export type SelectItem =
  /** `*`, whose qualifier is empty, or `table.*`. */
  | { readonly kind: 'star'; readonly qualifier: readonly string[] }
  | {
      readonly kind: 'expression';
      readonly expression: Expression;
      readonly alias: string | undefined;
    };

export interface Values {
  readonly kind: 'values';
  readonly rows: readonly (readonly Expression[])[];
}

/** Two or more operands, combined from left to right. */
export interface SetOperation {
  readonly kind: 'setOperation';
  readonly operator: 'union' | 'intersect' | 'except';
  readonly all: boolean;
  readonly operands: readonly QueryBody[];
}

export type Relation = TableRelation | FunctionRelation | QueryRelation | Join;

export interface Alias {
  readonly name: string;
  readonly columns: readonly string[];
}

/** `column = value` in a PARTITION clause. */
export interface PartitionValue {
  /** A name, or subscripts of one. */
  readonly column: Expression;
  readonly value: Expression;
}

/** A table, a view or a query named by WITH. */
export interface TableRelation {
  readonly kind: 'table';
  readonly name: readonly string[];
  readonly partition: readonly PartitionValue[];
  readonly alias: Alias | undefined;
}

/** A table function. It is always lateral, so the keyword before it is dropped. */
export interface FunctionRelation {
  readonly kind: 'function';
  readonly name: readonly string[];
  readonly args: readonly Expression[];
  readonly alias: Alias | undefined;
}

export interface QueryRelation {
  readonly kind: 'derived';
  readonly query: Query;
  readonly lateral: boolean;
  readonly alias: Alias | undefined;
}

export interface Join {
  readonly kind: 'join';
  readonly type: 'cross' | 'inner' | 'left' | 'right' | 'full';
  readonly left: Relation;
  readonly right: Relation;
  /** Only a cross join has none. */
  readonly condition: JoinCondition | undefined;
  /** `(a JOIN b ON c) AS alias`. */
  readonly alias: Alias | undefined;
}

export type JoinCondition =
  | { readonly kind: 'on'; readonly expression: Expression }
  | { readonly kind: 'using'; readonly columns: readonly string[] }
  | { readonly kind: 'natural' };
