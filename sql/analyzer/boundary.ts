import type { ColumnSource } from '../planner/column-source.js';
import { type Expression, expressionKey } from '../planner/expression.js';
import type { Bind, Capture, Plan } from '../planner/plan.js';

/**
 * The edge of a statement, or of a subquery that may see outer columns. Such a column crosses it
 * as a parameter, so that to all the rules the subquery is an ordinary query.
 */
export class Boundary {
  readonly #parent: Boundary | undefined;
  readonly #depth: number;
  readonly #captures = new Map<string, Capture>();
  readonly #binds: Omit<Bind, 'kind' | 'input'>[] = [];
  /** The innermost enclosing boundary whose captures it reads. */
  #dependsOn: Boundary | undefined;

  constructor(parent?: Boundary) {
    this.#parent = parent;
    this.#depth = parent ? parent.#depth + 1 : 0;
  }

  /** What it reads of the query right around it. */
  get captures(): Capture[] {
    return [...this.#captures.values()];
  }

  /** Whether `close` has anything to add. */
  get hasSubqueries(): boolean {
    return this.#binds.length > 0;
  }

  /** An expression of the query within `home`, as seen from within this boundary. */
  import(expression: Expression, home: Boundary, columns: ColumnSource): Expression {
    if (home === this) return expression;
    return this.#capture(expression, home, columns).parameter;
  }

  #capture(
    expression: Expression,
    home: Boundary,
    columns: ColumnSource,
  ): { parameter: Expression; owner: Boundary } {
    if (this.#parent !== home) {
      const captured = this.#parent!.#capture(expression, home, columns);
      if (!this.#dependsOn || captured.owner.#depth > this.#dependsOn.#depth) {
        this.#dependsOn = captured.owner;
      }
      return captured;
    }
    const key = expressionKey(expression);
    if (!this.#captures.has(key)) this.#captures.set(key, { slot: columns.slot(), expression });
    const { slot } = this.#captures.get(key)!;
    return { parameter: { kind: 'parameter', type: expression.type, slot }, owner: this };
  }

  /** Has this subquery, which captures nothing, run as far out and so as seldom as it can be. */
  runOnce(bind: Omit<Bind, 'kind' | 'input'>): void {
    (this.#dependsOn ?? this.#root()).#binds.push(bind);
  }

  /** The plan within the boundary, after the subqueries that must run before it. */
  close(plan: Plan): Plan {
    return this.#binds.reduceRight<Plan>((input, bind) => ({ kind: 'bind', input, ...bind }), plan);
  }

  #root(): Boundary {
    return this.#parent ? this.#parent.#root() : this;
  }
}
