import { assert, type Value } from '../../../values/index.js';
import type { FunctionContext } from '../../functions/definition.js';
import type { Expression } from '../../planner/expression.js';

/** An error is kept, and raised only if a row needs the value: the branch may never be taken. */
export type Evaluated = { readonly value: Value } | { readonly error: unknown };

/** What expressions see besides their row. */
export class Environment {
  readonly context: FunctionContext;
  readonly random: () => number;
  readonly parameters: ReadonlyMap<number, Value>;
  #invariants: Map<Expression, Evaluated> | undefined;

  constructor(
    context: FunctionContext,
    random: () => number,
    parameters: ReadonlyMap<number, Value> = new Map(),
  ) {
    this.context = context;
    this.random = random;
    this.parameters = parameters;
  }

  parameter(slot: number): Value {
    const value = this.parameters.get(slot);
    assert(value !== undefined, 'every parameter is set before it is read');
    return value;
  }

  with(parameters: Iterable<readonly [number, Value]>): Environment {
    return new Environment(this.context, this.random, new Map([...this.parameters, ...parameters]));
  }

  /** Computes an invariant expression only the first time. */
  remember(expression: Expression, compute: () => Value): Evaluated {
    this.#invariants ??= new Map();
    let evaluated = this.#invariants.get(expression);
    if (!evaluated) {
      try {
        evaluated = { value: compute() };
      } catch (error) {
        evaluated = { error };
      }
      this.#invariants.set(expression, evaluated);
    }
    return evaluated;
  }
}
