import {
  arrayOf,
  compareText,
  type DataType,
  type Field,
  objectFrom,
  objectOf,
  type Value,
} from '../../values/index.js';

/** A type, and the way to a value of it. Undefined stands for NULL. */
export type SystemColumn<Row> = readonly [DataType, (row: Row) => Value | undefined];

export type Columns<Row> = Readonly<Record<string, SystemColumn<Row>>>;

export function fieldsOf<Row>(columns: Columns<Row>): Field[] {
  const fields = Object.entries(columns).map(([name, [type]]) => ({ name, type }));
  return fields.sort((a, b) => compareText(a.name, b.name));
}

/** A column that has the same value in every row. */
export function always(type: DataType, value: Value): SystemColumn<unknown> {
  return [type, () => value];
}

/** Columns of one type that have the same value in every row. Spaces separate the names. */
export function allAlways(type: DataType, value: Value, names: string): Columns<unknown> {
  const column = always(type, value);
  return Object.fromEntries(
    names
      .trim()
      .split(/\s+/)
      .map((name) => [name, column]),
  );
}

/** An object made from a part of the row, or NULL without one. A dot in a key nests objects. */
export function objectColumn<Row, Part>(
  partOf: (row: Row) => Part | undefined,
  keys: Columns<Part>,
): SystemColumn<Row> {
  const [type, build] = objectOfKeys(keys);
  return [
    type,
    (row) => {
      const part = partOf(row);
      return part === undefined ? null : build(part);
    },
  ];
}

export function objectArrayColumn<Row, Part>(
  partsOf: (row: Row) => readonly Part[],
  keys: Columns<Part>,
): SystemColumn<Row> {
  const [type, build] = objectOfKeys(keys);
  return [arrayOf(type), (row) => partsOf(row).map(build)];
}

function objectOfKeys<Part>(keys: Columns<Part>): readonly [DataType, (part: Part) => Value] {
  const direct: Record<string, SystemColumn<Part>> = {};
  const nested = new Map<string, Columns<Part>>();
  for (const [key, column] of Object.entries(keys)) {
    const [first, ...rest] = key.split('.') as [string, ...string[]];
    if (rest.length === 0) direct[first] = column;
    else nested.set(first, { ...nested.get(first), [rest.join('.')]: column });
  }
  for (const [key, inner] of nested) direct[key] = objectOfKeys(inner);
  const fields = fieldsOf(direct);
  return [
    objectOf(fields, 'strict'),
    (part) => objectFrom(fields.map(({ name }) => [name, direct[name]![1](part) ?? null])),
  ];
}
