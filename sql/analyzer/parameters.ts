import {
  BIGINT,
  type DataType,
  INTEGER,
  isNumberType,
  SqlError,
  TEXT,
  typeOfValue,
  UNTYPED,
  type Value,
} from '../../values/index.js';
import { withoutLimits } from '../functions/choose-overload.js';
import type { Expression } from '../planner/expression.js';

/** What is known of a parameter before the statement is analyzed. */
export type ParameterType =
  /** The argument will be a value of this type. */
  | { readonly kind: 'declared'; readonly type: DataType }
  /** The argument is JSON that looks like this type, and each use converts it as it needs. */
  | { readonly kind: 'guessed'; readonly type: DataType };

export const UNKNOWN_PARAMETER: ParameterType = { kind: 'guessed', type: UNTYPED };

/** The type that the value would have as a literal. */
export function guessParameter(value: Value): ParameterType {
  const type = typeOfValue(value);
  const small = type.kind === BIGINT.kind && typeof value === 'number' && (value | 0) === value;
  return { kind: 'guessed', type: small ? INTEGER : type };
}

/** Records what each place asks of the parameter that stands in it. */
type Inference = (type: DataType) => Expression;

const openReferences = new WeakMap<Expression, { retype: Inference; flexible: boolean }>();

/** Whether it is a parameter without a declared type. */
export function isOpenParameter(expression: Expression): boolean {
  return openReferences.has(expression);
}

/** Whether it is a parameter that looks like nothing firmer than text. */
export function isFlexibleParameter(expression: Expression): boolean {
  return openReferences.get(expression)?.flexible ?? false;
}

/** A parameter without a declared type, taken directly as the type. Otherwise undefined. */
export function retypeParameter(expression: Expression, type: DataType): Expression | undefined {
  return openReferences.get(expression)?.retype(type);
}

export class Parameters {
  readonly #given: readonly ParameterType[];
  readonly #inferred: (DataType | undefined)[] = [];

  constructor(given: readonly ParameterType[]) {
    this.#given = given;
  }

  /** What a client that declared no types should send. */
  get types(): DataType[] {
    return this.#given.map(({ kind, type }, slot) =>
      kind === 'declared' ? type : (this.#inferred[slot] ?? TEXT),
    );
  }

  /** The argument as it arrives, for a caller that converts it to `target` itself. */
  raw(slot: number, target: DataType | undefined): Expression {
    const { kind, type } = this.#at(slot);
    if (target && target.kind !== 'untyped') this.#inferred[slot] ??= withoutLimits(target);
    return { kind: 'parameter', slot, type: kind === 'declared' ? type : UNTYPED };
  }

  reference(slot: number): Expression {
    const { kind, type } = this.#at(slot);
    if (kind === 'declared') return this.raw(slot, undefined);
    const as = (target: DataType, infers: boolean): Expression => ({
      kind: 'cast',
      mode: 'implicit',
      type: target,
      args: [this.raw(slot, infers ? target : undefined)],
    });
    const reference = as(type, false);
    const flexible = !isNumberType(type) && type.kind !== 'boolean';
    openReferences.set(reference, {
      flexible,
      retype: (target) => as(withoutLimits(target), true),
    });
    return reference;
  }

  #at(slot: number): ParameterType {
    const given = this.#given[slot];
    if (!given)
      throw new SqlError('invalidDefinition', 'A definition that is stored cannot have parameters');
    return given;
  }
}
