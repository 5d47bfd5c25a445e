// From names to OIDs and back. The analyzer turns a cast to one of these types into a call.
import {
  BOOLEAN,
  converter,
  type DataType,
  type ErrorKind,
  INTEGER,
  objectFrom,
  type ObjectReference,
  REGCLASS,
  REGNAMESPACE,
  REGPROC,
  SqlError,
  TEXT,
  type Value,
} from '../../../values/index.js';
import { keyIndexesIn } from '../../catalog/inventory/constraints.js';
import type { Inventory } from '../../catalog/inventory/inventory.js';
import { DATABASE_NAME, schemasSearched } from '../../catalog/names.js';
import { quoteName } from '../../parser/index.js';
import { scalar, type ScalarFunction } from '../definition.js';

interface Named {
  readonly oid: number;
  /** A schema lies in none. */
  readonly schema?: string;
  readonly name: string;
}

/** Plain data, since it travels in plans. Names are in the form that `quoteName` gives. */
export type Directory = readonly [
  oidsByName: Readonly<Record<string, number>>,
  shortestNamesByOid: Readonly<Record<number, string>>,
];

type MakeDirectory = (inventory: Inventory, searchPath: readonly string[]) => Directory;

/** Of several things with one name, the first is found. */
function directoryOf(things: readonly Named[], searchPath: readonly string[]): Directory {
  const oids = objectFrom([]) as Record<string, number>;
  for (const searched of [undefined, ...schemasSearched(searchPath)]) {
    for (const { oid, schema, name } of things)
      if (schema === searched) oids[quoteName([name])] ??= oid;
  }
  const owners = new Map(things.map(({ oid, schema }) => [oid, schema]));
  const names = objectFrom([]) as Record<number, string>;
  for (const { oid, schema, name } of things) {
    const bare = quoteName([name]);
    const qualified = schema === undefined ? bare : quoteName([schema, name]);
    const isVisible = Object.hasOwn(oids, bare) && owners.get(oids[bare]!) === schema;
    oids[qualified] ??= oid;
    names[oid] = isVisible ? bare : qualified;
  }
  return [oids, names];
}

const relations: MakeDirectory = (inventory, searchPath) => {
  const indexes = keyIndexesIn(inventory.relations).map(({ indexOid, name, relation }) => ({
    oid: indexOid,
    schema: relation.schema,
    name,
  }));
  return directoryOf([...inventory.relations, ...indexes], searchPath);
};

const schemas: MakeDirectory = (inventory) =>
  directoryOf(
    Array.from(inventory.schemas, ([name, oid]) => ({ oid, name })),
    [],
  );

export const functions: MakeDirectory = (inventory) =>
  directoryOf(
    inventory.functions.map(({ oid, name }) => ({ oid, name, schema: 'pg_catalog' })),
    [],
  );

const NAME_PART = /\s*(?:"((?:[^"]|"")+)"|([^\s."]+))\s*(?:\.(?!$)|$)/gy;

/** Empty unless the whole text is a name. */
function partsOf(text: string): string[] {
  const matches = [...text.matchAll(NAME_PART)];
  if (matches.reduce((length, [match]) => length + match.length, 0) < text.length) return [];
  const parts = matches.map(
    ([, quoted, plain]) => quoted?.replaceAll('""', '"') ?? plain!.toLowerCase(),
  );
  return parts.length === 3 && parts[0] === DATABASE_NAME ? parts.slice(1) : parts;
}

function byOid([, names]: Directory, oid: number): ObjectReference {
  return [oid, names[oid] ?? (oid === 0 ? '-' : String(oid))];
}

export function byName(directory: Directory, text: string): ObjectReference | null {
  if (/^\d+$/.test(text))
    return byOid(directory, converter(TEXT, INTEGER, 'explicit')(text) as number);
  const oid = directory[0][quoteName(partsOf(text))];
  return oid === undefined ? null : byOid(directory, oid);
}

export function orNull<Args extends unknown[]>(
  convert: (...args: Args) => Value,
): (...args: Args) => Value {
  return (...args) => {
    try {
      return convert(...args);
    } catch (error) {
      if (error instanceof SqlError) return null;
      throw error;
    }
  };
}

function lookUps(
  returns: DataType,
  what: string,
  unknown: ErrorKind,
  fromCatalog: MakeDirectory,
): ScalarFunction[] {
  const mustExist = (directory: Directory, text: string): Value => {
    const found = byName(directory, text);
    if (!found) throw new SqlError(unknown, `There is no ${what} named '${text}'`);
    return found;
  };
  return [
    scalar(
      `$${returns.kind}`,
      `The ${what} with a name or an OID.`,
      [
        { parameters: [TEXT], returns, run: mustExist },
        { parameters: [INTEGER], returns, run: byOid },
      ],
      { fromCatalog },
    ),
    scalar(
      `to_${returns.kind}`,
      `The ${what} of that name, or NULL.`,
      [{ parameters: [TEXT], returns, run: orNull(byName) }],
      { fromCatalog },
    ),
  ];
}

function visibility(name: string, what: string, fromCatalog: MakeDirectory): ScalarFunction {
  const run = ([, names]: Directory, oid: number): Value =>
    names[oid] === undefined ? null : partsOf(names[oid]).length === 1;
  return scalar(
    name,
    `Whether the ${what} with that OID can be named without its schema.`,
    [{ parameters: [INTEGER], returns: BOOLEAN, run }],
    { fromCatalog },
  );
}

export const referenceFunctions = [
  ...lookUps(REGCLASS, 'relation', 'unknownRelation', relations),
  ...lookUps(REGNAMESPACE, 'schema', 'unknownSchema', schemas),
  ...lookUps(REGPROC, 'function', 'unknownFunction', functions),
  visibility('pg_table_is_visible', 'relation', relations),
  visibility('pg_function_is_visible', 'function', functions),
];
