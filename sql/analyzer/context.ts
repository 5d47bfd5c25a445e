import type { Table } from '../../cluster/index.js';
import type { Catalog } from '../catalog/catalog.js';
import type { ColumnSource } from '../planner/column-source.js';
import type { Column, Expression } from '../planner/expression.js';
import type { AggregateCall, Apply, Plan, TableCall } from '../planner/plan.js';
import type { Boundary } from './boundary.js';
import type { WindowCollector } from './expressions/windows.js';
import type { Parameters } from './parameters.js';
import type { Scope } from './scope.js';

/** What the analysis of one statement starts from. */
export interface Analysis {
  readonly catalog: Catalog;
  readonly columns: ColumnSource;
  readonly parameters: Parameters;
  readonly searchPath: readonly string[];
  /** Whether a key that a dynamic object does not have is an error, and not NULL. */
  readonly errorOnUnknownObjectKey: boolean;
  readonly estimateRows: (table: Table) => number;
}

/** An analyzed query, whose plan gives exactly these columns. */
export interface Relation {
  readonly plan: Plan;
  readonly columns: readonly Column[];
}

/** Where in a statement a query stands. */
export interface QueryContext extends Analysis {
  /** The columns of the queries around it. */
  readonly outer: Scope | undefined;
  /** Where the subquery stands that this query is, or is a part of. */
  readonly enclosing?: ExpressionContext;
  readonly boundary: Boundary;
  /** Each use of a WITH query analyzes it anew, so that it gets columns of its own. */
  readonly namedQueries: ReadonlyMap<string, (boundary: Boundary) => Relation>;
  /** The views being expanded, outermost first. */
  readonly views: readonly string[];
}

/** A correlated subquery that has yet to be put on top of the rows that it depends on. */
export type PendingApply = Omit<Apply, 'kind' | 'input'>;

/**
 * Where an expression stands. Whatever needs a plan node of its own is added to one of the lists,
 * and the expression refers to its column. What has no list here is not allowed here.
 */
export interface ExpressionContext {
  readonly query: QueryContext;
  readonly scope: Scope;
  /** For messages: `WHERE`. */
  readonly clause: string;
  readonly applies?: PendingApply[];
  readonly grouping?: { readonly calls: AggregateCall[]; readonly input: ExpressionContext };
  readonly windows?: WindowCollector;
  readonly tableCalls?: TableCall[];
  /** Parts of the syntax tree that already have their meaning. */
  readonly known?: ReadonlyMap<object, Expression>;
}

export function withApplies(input: Plan, applies: readonly PendingApply[]): Plan {
  return applies.reduce<Plan>((plan, apply) => ({ kind: 'apply', input: plan, ...apply }), input);
}
