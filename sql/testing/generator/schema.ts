import type { Dice } from './dice.js';

export const TYPES = [
  'integer',
  'bigint',
  'double precision',
  'text',
  'boolean',
  'timestamp',
] as const;

export type Type = (typeof TYPES)[number];

export interface Column {
  readonly sql: string;
  readonly type: Type;
}

export interface Table {
  readonly name: string;
  readonly columns: readonly Column[];
  readonly primaryKey: readonly string[];
  /** Statements that fill it, and change some of its rows. */
  readonly writes: readonly string[];
}

const WORDS = ['', 'a', 'ab', 'abc', 'B', 'b_', 'b%', 'é', '😀', '\u{ff5e}'];

/** Few values, so that they meet often. Floats are quarters, so that their sums are exact. */
export function literal(dice: Dice, type: Type): string {
  switch (type) {
    case 'integer':
      return `(${dice.between(-2, 6)})`;
    case 'bigint':
      return dice.chance(0.15)
        ? `(900719925474099${dice.between(0, 4)})`
        : `(${dice.between(-2, 6)})::bigint`;
    case 'double precision':
      return `(${dice.between(-6, 12) / 4})::double precision`;
    case 'text':
      return `'${dice.pick(WORDS)}'::text`;
    case 'boolean':
      return dice.pick(['true', 'false']);
    case 'timestamp':
      return `'${dice.pick(['1969-12-31', '2020-02-28', '2020-02-29'])}T${dice.pick(['00:00:00', '13:30:00'])}'::timestamp`;
  }
}

export function generateTable(dice: Dice, name: string): Table {
  const types = [...TYPES, ...dice.several(0, 2, () => dice.pick(TYPES))];
  const columns = types.map((type, index) => ({ sql: `c${index}`, type }));
  const primaryKey = dice.pick([[], ['id'], ['id', 'tag']]);
  const nullShare = dice.pick([0, 0.2, 0.5]);
  const value = (type: Type): string => (dice.chance(nullShare) ? 'null' : literal(dice, type));
  const rows = dice.several(0, dice.pick([3, 14, 14]), (id) => [
    id,
    literal(dice, 'text'),
    ...types.map(value),
  ]);
  const changed = dice.pick(columns);
  return {
    name,
    columns: [{ sql: 'id', type: 'integer' }, { sql: 'tag', type: 'text' }, ...columns],
    primaryKey,
    writes: [
      ...[rows.slice(0, 8), rows.slice(8)]
        .filter((part) => part.length > 0)
        .map(
          (part) =>
            `insert into ${name} values ${part.map((row) => `(${row.join(', ')})`).join(', ')}`,
        ),
      `update ${name} set ${changed.sql} = ${value(changed.type)} where id % 3 = 0`,
      `delete from ${name} where id = ${dice.between(0, 9)}`,
    ],
  };
}

export function createStatement(
  { name, columns, primaryKey }: Table,
  columnOptions = '',
  layout = '',
): string {
  const elements = columns.map(({ sql, type }) => `${sql} ${type} ${columnOptions}`);
  if (primaryKey.length > 0) elements.push(`primary key (${primaryKey.join(', ')})`);
  return `create table ${name} (${elements.join(', ')}) ${layout}`;
}
