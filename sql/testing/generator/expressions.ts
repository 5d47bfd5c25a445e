import type { Dice } from './dice.js';
import { type Column, literal, type Type, TYPES } from './schema.js';

/** Makes a subquery of one column that may use the given outer columns. */
export type Subqueries = (type: Type, outer: readonly Column[], rows: 'one' | 'any') => string;

const COMPARISONS = ['=', '=', '<>', '<', '<=', '>', '>='];

/** Expressions that mean the same here and in PostgreSQL, and never fail. */
export class Expressions {
  readonly #dice: Dice;
  readonly #columns: readonly Column[];
  readonly #subqueries: Subqueries | undefined;

  constructor(dice: Dice, columns: readonly Column[], subqueries?: Subqueries) {
    this.#dice = dice;
    this.#columns = columns;
    this.#subqueries = subqueries;
  }

  of(type: Type, depth = 2): string {
    const dice = this.#dice;
    if (depth <= 0 || dice.chance(0.3)) return this.#leaf(type);
    const same = (): string => this.of(type, depth - 1);
    if (this.#subqueries && dice.chance(0.06))
      return `(${this.#subqueries(type, this.#columns, 'one')})`;
    if (dice.chance(0.75)) return this.#operation(type, depth - 1);
    return dice.oneOf(
      () =>
        `(case when ${this.condition(depth - 1)} then ${same()}${dice.maybe(0.7, () => ` else ${same()}`)} end)`,
      () =>
        `(case ${this.of('integer', 0)} when 1 then ${same()} when ${this.of('integer', 0)} then ${same()} end)`,
      () =>
        `${dice.pick(['coalesce', 'coalesce', 'nullif', 'greatest', 'least'])}(${same()}, ${same()})`,
    );
  }

  condition(depth = 2): string {
    const dice = this.#dice;
    const type = dice.pick(TYPES);
    const side = (): string => this.of(type, depth - 1);
    const not = (): string => dice.maybe(0.4, () => 'not ');
    const subqueries = this.#subqueries;
    if (depth > 0 && dice.chance(0.35)) {
      return `(${not()}(${this.condition(depth - 1)} ${dice.pick(['and', 'or'])} ${this.condition(depth - 1)}))`;
    }
    if (subqueries && dice.chance(0.2)) {
      const rows = subqueries(type, this.#columns, 'any');
      return dice.oneOf(
        () => `(${not()}exists (${rows}))`,
        () => `(${side()} ${not()}in (${rows}))`,
        () => `(${side()} ${dice.pick(COMPARISONS)} ${dice.pick(['any', 'all'])} (${rows}))`,
      );
    }
    return dice.oneOf(
      () => `(${side()} ${dice.pick(COMPARISONS)} ${side()})`,
      () => `(${this.#leaf(type)} ${dice.pick(COMPARISONS)} ${literal(dice, type)})`,
      () =>
        `(${this.of('integer', 0)} ${dice.pick(COMPARISONS)} ${this.of(dice.pick(['bigint', 'double precision']), 0)})`,
      () =>
        `(${side()} is ${not()}${dice.oneOf(
          () => 'null',
          () => `distinct from ${side()}`,
        )})`,
      () =>
        `(${side()} ${not()}in (${dice.several(1, 4, () => (dice.chance(0.8) ? literal(dice, type) : this.#leaf(type))).join(', ')}))`,
      () => `(${side()} ${not()}between ${this.#leaf(type)} and ${this.#leaf(type)})`,
      () =>
        `(${this.of('text', depth - 1)} ${not()}like '${dice.pick(['a%', '%b%', '_', 'a_c', 'b\\_', '%', '%_b'])}')`,
      () =>
        `(${this.#leaf('boolean')}${dice.maybe(0.5, () => ` is ${not()}${dice.pick(['true', 'false'])}`)})`,
    );
  }

  #leaf(type: Type): string {
    const dice = this.#dice;
    const columns = this.#columns.filter((column) => column.type === type);
    if (columns.length > 0 && dice.chance(0.8)) return dice.pick(columns).sql;
    return dice.chance(0.15) ? `null::${type}` : literal(dice, type);
  }

  #operation(type: Type, depth: number): string {
    const dice = this.#dice;
    const of = (wanted: Type): string => this.of(wanted, depth);
    switch (type) {
      case 'integer':
        return dice.oneOf(
          () => `(${of(type)} ${dice.pick(['+', '-'])} ${of(type)})`,
          () => `(${of(type)} % 7 * ${literal(dice, type)})`,
          () => `(${of(type)} ${dice.pick(['/', '%'])} nullif(${of(type)}, 0))`,
          () => `${dice.pick(['abs', '-'])}(${of(type)})`,
          () => `length(${of('text')})`,
        );
      case 'bigint':
        return dice.oneOf(
          () => `(${of(type)} ${dice.pick(['+', '-'])} ${of('integer')})`,
          () => `(${of(type)} ${dice.pick(['/', '%'])} nullif(${of(type)}, 0))`,
          () => `cast(${of('integer')} as bigint)`,
        );
      case 'double precision':
        return dice.oneOf(
          () => `(${of(type)} ${dice.pick(['+', '-'])} ${of(dice.pick([type, 'integer']))})`,
          () => `(${of(type)} * ${literal(dice, type)})`,
        );
      case 'text':
        return dice.oneOf(
          () => `concat(${of(type)}, ${of(type)})`,
          () => `substr(${of(type)}, ${dice.between(1, 2)}, ${dice.between(0, 2)})`,
          () => `cast(${of('integer')} as text)`,
          () => `replace(${of(type)}, 'a', 'bb')`,
        );
      case 'boolean':
        return this.condition(depth);
      case 'timestamp':
        return dice.oneOf(
          () => `date_trunc('${dice.pick(['day', 'month', 'hour'])}', ${of(type)})::timestamp`,
          () => `(${of(type)} + interval '${dice.pick(['1 day', '12 hours', '1 month'])}')`,
        );
    }
  }
}
