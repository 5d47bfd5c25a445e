// What PostgreSQL's clients ask about a thing whose OID they found in pg_catalog.
import {
  BOOLEAN,
  formatPgType,
  INTEGER,
  objectFrom,
  pgTypeByOid,
  signatureOid,
  TEXT,
  type DataType,
  type Value,
} from '../../../values/index.js';
import {
  constraintDefinition,
  indexDefinition,
  keyIndexesIn,
} from '../../catalog/inventory/constraints.js';
import type { FunctionInfo } from '../../catalog/inventory/functions.js';
import type { Inventory } from '../../catalog/inventory/inventory.js';
import { columnSql } from '../../catalog/inventory/relation-info.js';
import { SUPERUSER } from '../../catalog/names.js';
import { scalar, type ScalarFunction, type ScalarOverload } from '../definition.js';

type ByOid<Fact extends Value = Value> = Readonly<Record<number, Fact>>;
type Facts = (inventory: Inventory) => Iterable<readonly [oid: number, fact: Value | undefined]>;

function lookUp(
  name: string,
  description: string,
  factsOf: Facts,
  ...overloads: ScalarOverload[]
): ScalarFunction {
  const fromCatalog = (inventory: Inventory): Value =>
    objectFrom(
      [...factsOf(inventory)].flatMap(([oid, fact]) =>
        fact === undefined ? [] : [[String(oid), fact] as const],
      ),
    );
  return scalar(name, description, overloads, { fromCatalog });
}

/** The optional arguments only ask for another layout. */
function textByOid(...optional: DataType[]): ScalarOverload {
  return {
    parameters: [INTEGER],
    optional,
    returns: TEXT,
    run: (facts: ByOid, oid: number) => facts[oid] ?? null,
  };
}

function alwaysNull(name: string, lacking: string, ...parameters: DataType[]): ScalarFunction {
  return scalar(name, `Always NULL: there are no ${lacking}.`, [
    { parameters, returns: TEXT, run: () => null },
  ]);
}

function typeText(type: DataType): string {
  return formatPgType(signatureOid(type), -1)!;
}

function argumentsText({ parameters, rest }: FunctionInfo): string {
  return [...parameters.map(typeText), ...(rest ? [`VARIADIC ${typeText(rest)}`] : [])].join(', ');
}

export const definitionFunctions = [
  lookUp(
    'pg_get_constraintdef',
    'The constraint with that OID, as SQL.',
    ({ constraints }) => constraints.map((each) => [each.oid, constraintDefinition(each)]),
    textByOid(BOOLEAN),
  ),
  lookUp(
    'pg_get_indexdef',
    'The index with that OID as SQL, or its column of that number.',
    ({ relations }) =>
      keyIndexesIn(relations).map((index) => [
        index.indexOid,
        [indexDefinition(index), ...index.columns.map(columnSql)],
      ]),
    {
      parameters: [INTEGER],
      optional: [INTEGER, BOOLEAN],
      returns: TEXT,
      run: (facts: ByOid<string[]>, oid: number, column?: number) =>
        facts[oid]?.[column ?? 0] ?? null,
    },
  ),
  lookUp(
    'pg_get_viewdef',
    'The query of the view with that OID.',
    ({ relations }) => relations.map(({ oid, view }) => [oid, view?.query]),
    textByOid(BOOLEAN),
  ),
  lookUp(
    'pg_get_expr',
    'An expression of pg_catalog as SQL, or NULL if its table does not exist.',
    ({ relations }) => [[0, true], ...relations.map(({ oid }) => [oid, true] as const)],
    {
      parameters: [TEXT, INTEGER],
      optional: [BOOLEAN],
      returns: TEXT,
      run: (exists: ByOid, expression: string, oid: number) => (exists[oid] ? expression : null),
    },
  ),
  lookUp(
    'pg_get_function_result',
    'The result type of the function with that OID.',
    ({ functions }) =>
      functions.map(({ oid, kind, returns }) => [
        oid,
        (kind === 'table' ? 'SETOF ' : '') + typeText(returns),
      ]),
    textByOid(),
  ),
  lookUp(
    'pg_get_function_arguments',
    'The parameter types of the function with that OID.',
    ({ functions }) => functions.map((each) => [each.oid, argumentsText(each)]),
    textByOid(),
  ),
  lookUp(
    'obj_description',
    'What the system table with that OID holds, and NULL for anything else.',
    ({ relations }) => relations.map(({ oid, description }) => [oid, description]),
    {
      parameters: [INTEGER],
      optional: [TEXT],
      returns: TEXT,
      run: (facts: ByOid, oid: number, catalog?: string) =>
        (catalog ?? 'pg_class') === 'pg_class' ? (facts[oid] ?? null) : null,
    },
  ),
  lookUp(
    'pg_relation_is_publishable',
    'False for every relation: there is no logical replication.',
    ({ relations }) => relations.map(({ oid }) => [oid, false]),
    { ...textByOid(), returns: BOOLEAN },
  ),
  scalar('pg_type_is_visible', 'True for the OID of any type: all lie in pg_catalog.', [
    {
      parameters: [INTEGER],
      returns: BOOLEAN,
      run: (oid: number) => (pgTypeByOid(oid) ? true : null),
    },
  ]),
  scalar('pg_get_userbyid', 'The superuser, who owns everything.', [
    { parameters: [INTEGER], returns: TEXT, run: () => SUPERUSER },
  ]),
  alwaysNull('col_description', 'comments on columns', INTEGER, INTEGER),
  alwaysNull('shobj_description', 'comments on databases or roles', INTEGER, TEXT),
  alwaysNull('pg_get_partkeydef', "partitions of PostgreSQL's kind", INTEGER),
  alwaysNull('pg_get_serial_sequence', 'sequences with names', TEXT, TEXT),
  alwaysNull('pg_get_statisticsobjdef_columns', 'extended statistics', INTEGER),
];
