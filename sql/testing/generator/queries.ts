import type { Dice } from './dice.js';
import { Expressions } from './expressions.js';
import { type Column, type Table, type Type, TYPES } from './schema.js';

interface Source {
  readonly sql: string;
  readonly columns: readonly Column[];
}

export interface GeneratedQuery {
  readonly sql: string;
  /** Whether it fixes the order of its rows. */
  readonly ordered: boolean;
}

/** Queries whose rows are the same in every correct database. */
export class Queries {
  readonly #dice: Dice;
  readonly #tables: readonly Table[];
  #aliases = 0;

  constructor(dice: Dice, tables: readonly Table[]) {
    this.#dice = dice;
    this.#tables = tables;
  }

  next(): GeneratedQuery {
    const types = this.#types();
    const ordered = this.#dice.chance(0.4);
    return {
      sql: this.#query(types, [], 2) + (ordered ? this.#orderAndLimit(types) : ''),
      ordered,
    };
  }

  #types(): Type[] {
    return this.#dice.several(1, 3, () => this.#dice.pick(TYPES));
  }

  #query(types: readonly Type[], outer: readonly Column[], depth: number): string {
    const dice = this.#dice;
    if (depth === 0 || dice.chance(0.88)) return this.#select(types, outer, depth);
    const operator = dice.pick(['union', 'intersect', 'except']) + dice.maybe(0.5, () => ' all');
    return `(${this.#query(types, outer, depth - 1)}) ${operator} (${this.#select(types, outer, depth - 1)})`;
  }

  /** It orders by every column, so rows that tie are alike and a limit leaves no choice. */
  #orderAndLimit(types: readonly Type[], limit?: number): string {
    const dice = this.#dice;
    const keys = types.map((_, index) => `${index + 1}${this.#direction()}`);
    const count = limit ?? (dice.chance(0.6) ? dice.between(0, 6) : 'all');
    return ` order by ${keys.join(', ')} limit ${count}${dice.maybe(0.3, () => ` offset ${dice.between(0, 2)}`)}`;
  }

  #direction(): string {
    return (
      this.#dice.pick(['', ' desc']) + this.#dice.pick(['', '', ' nulls first', ' nulls last'])
    );
  }

  #expressions(columns: readonly Column[], depth: number): Expressions {
    if (depth === 0) return new Expressions(this.#dice, columns);
    return new Expressions(this.#dice, columns, (type, outer, rows) => {
      const visible = this.#dice.chance(0.7) ? outer : [];
      if (rows === 'any') return this.#query([type], visible, depth - 1);
      if (this.#dice.chance(0.4))
        return this.#query([type], visible, depth - 1) + this.#orderAndLimit([type], 1);
      const from = this.#from(visible, 0);
      return `select ${this.#aggregate(type, from.columns)} from ${from.sql}${this.#where(from, visible, 0)}`;
    });
  }

  #select(types: readonly Type[], outer: readonly Column[], depth: number): string {
    const dice = this.#dice;
    const from = this.#from(outer, depth);
    const rows = `from ${from.sql}${this.#where(from, outer, depth)}`;
    const list = (item: (type: Type) => string): string =>
      `select ${dice.maybe(0.15, () => 'distinct ')}${types.map((type, index) => `${item(type)} as x${index}`).join(', ')}`;
    if (dice.chance(0.7)) {
      const values = this.#expressions([...from.columns, ...outer], depth);
      const windowed = dice.chance(0.2);
      return `${list((type) => (windowed && dice.chance(0.6) ? this.#window(type, from.columns) : values.of(type)))} ${rows}`;
    }
    const keys = dice.several(0, 2, () => this.#groupKey(from.columns));
    const groups = new Expressions(dice, [
      ...keys,
      ...TYPES.map((type) => ({ sql: this.#aggregate(type, from.columns), type })),
    ]);
    const groupBy = keys.length > 0 ? ` group by ${keys.map(({ sql }) => sql).join(', ')}` : '';
    const having = dice.maybe(0.3, () => ` having ${groups.condition(1)}`);
    return `${list((type) => groups.of(type, 1))} ${rows}${groupBy}${having}`;
  }

  #groupKey(columns: readonly Column[]): Column {
    const { sql, type } = this.#dice.pick(columns);
    return { sql: type === 'integer' && this.#dice.chance(0.3) ? `(${sql} % 2)` : sql, type };
  }

  #where(from: Source, outer: readonly Column[], depth: number): string {
    const dice = this.#dice;
    const conditions = dice.several(0, 2, () =>
      this.#expressions([...from.columns, ...outer], depth).condition(dice.between(0, 2)),
    );
    if (outer.length > 0 && dice.chance(0.6)) conditions.push(this.#equality(from.columns, outer));
    return conditions.length > 0 ? ` where ${conditions.join(' and ')}` : '';
  }

  #equality(left: readonly Column[], right: readonly Column[]): string {
    const pairs = left.flatMap((a) =>
      right.filter((b) => a.type === b.type).map((b) => `${a.sql} = ${b.sql}`),
    );
    return pairs.length > 0 ? this.#dice.pick(pairs) : 'true';
  }

  #from(outer: readonly Column[], depth: number): Source {
    const dice = this.#dice;
    let source = this.#relation(outer, depth);
    for (
      let joins = depth === 0 ? dice.pick([0, 0, 0, 1]) : dice.pick([0, 0, 1, 1, 2]);
      joins > 0;
      joins--
    ) {
      const type = dice.pick(['inner', 'inner', 'left', 'left', 'right', 'full']);
      const lateral = depth > 0 && (type === 'inner' || type === 'left') && dice.chance(0.15);
      const right = lateral
        ? this.#derived([...outer, ...source.columns], depth - 1)
        : this.#relation(outer, depth);
      const columns = [...source.columns, ...right.columns];
      const equality = this.#equality(source.columns, right.columns);
      const other = new Expressions(dice, columns).condition(1);
      // PostgreSQL takes a full join only on equalities.
      const on =
        type === 'full'
          ? equality
          : dice.pick([equality, equality, `${equality} and ${other}`, other]);
      source = {
        sql: `${source.sql} ${type} join ${lateral ? 'lateral ' : ''}${right.sql} on ${on}`,
        columns,
      };
    }
    return source;
  }

  #relation(outer: readonly Column[], depth: number): Source {
    if (depth > 0 && this.#dice.chance(0.25)) return this.#derived(outer, depth - 1);
    const { name, columns } = this.#dice.pick(this.#tables);
    const alias = `t${this.#aliases++}`;
    return {
      sql: `${name} ${alias}`,
      columns: columns.map(({ sql, type }) => ({ sql: `${alias}.${sql}`, type })),
    };
  }

  #derived(outer: readonly Column[], depth: number): Source {
    const types: Type[] = ['integer', ...this.#types()];
    const query =
      this.#query(types, outer, depth) + this.#dice.maybe(0.2, () => this.#orderAndLimit(types));
    const alias = `t${this.#aliases++}`;
    const body = this.#dice.chance(0.15)
      ? `with w${alias} as (${query}) select * from w${alias}`
      : query;
    return {
      sql: `(${body}) ${alias}`,
      columns: types.map((type, index) => ({ sql: `${alias}.x${index}`, type })),
    };
  }

  /** Each part names a column of its own query, or PostgreSQL would take it for an outer aggregate. */
  #aggregate(type: Type, columns: readonly Column[], over = ''): string {
    const dice = this.#dice;
    const anchor = dice.pick(columns).sql;
    const values = new Expressions(dice, columns);
    const call = (name: string, argumentType: Type | '*'): string => {
      const distinct =
        over === '' && argumentType !== '*' ? dice.maybe(0.2, () => 'distinct ') : '';
      const filter = dice.maybe(
        0.15,
        () => ` filter (where ${values.condition(0)} or ${anchor} is null)`,
      );
      return `${name}(${distinct}${argumentType === '*' ? '*' : values.of(argumentType, 1)})${filter}${over}`;
    };
    const extreme = (): string => call(dice.pick(['min', 'max']), type);
    switch (type) {
      case 'bigint':
        return dice.oneOf(
          extreme,
          () => call('count', dice.pick(['*', ...TYPES])),
          () => call('sum', 'integer'),
        );
      case 'double precision':
        return dice.oneOf(extreme, () => call('sum', type));
      case 'boolean':
        return call(dice.pick(['bool_and', 'bool_or']), type);
      default:
        return extreme();
    }
  }

  #window(type: Type, columns: readonly Column[]): string {
    const dice = this.#dice;
    const partition = dice.maybe(0.6, () => `partition by ${dice.pick(columns).sql} `);
    const key = dice.pick(columns);
    const byKey = `${partition}order by ${key.sql}${this.#direction()}`;
    // With every column in the order, rows that tie are alike, and it cannot matter which is first.
    const byRow = `${byKey}, ${columns.map(({ sql }) => sql).join(', ')}`;
    const value = new Expressions(dice, columns).of(type, 0);
    if (type === 'bigint' && dice.chance(0.4))
      return `cast(${dice.pick(['rank', 'dense_rank'])}() over (${byKey}) as bigint)`;
    return dice.oneOf(
      () => this.#aggregate(type, columns, ` over (${dice.pick([partition, byKey])})`),
      () =>
        this.#aggregate(
          type,
          columns,
          ` over (${byKey} ${this.#frame(key.type === 'integer' ? 'range' : 'groups')})`,
        ),
      () => this.#aggregate(type, columns, ` over (${byRow} ${this.#frame('groups')})`),
      () =>
        `${dice.pick(['first_value', 'last_value'])}(${value}) over (${byRow} ${this.#frame('groups')})`,
    );
  }

  #frame(unit: string): string {
    const dice = this.#dice;
    const [preceding, following] = [
      `${dice.between(0, 3)} preceding`,
      `${dice.between(0, 3)} following`,
    ];
    const bounds = [
      'unbounded preceding',
      preceding,
      'current row',
      following,
      'unbounded following',
    ];
    const start = dice.between(0, 3);
    return `${unit} between ${bounds[start]!} and ${bounds[dice.between(Math.max(1, start), 4)]!}`;
  }
}
