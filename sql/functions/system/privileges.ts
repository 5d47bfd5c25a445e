// The only user is the superuser, who may do everything that can be done.
import { BOOLEAN, SqlError, TEXT, type Value } from '../../../values/index.js';
import { DATABASE_OID, SUPERUSER_OID } from '../../catalog/inventory/oids.js';
import { DATABASE_NAME, SUPERUSER } from '../../catalog/names.js';
import { scalar, type ScalarFunction, type ScalarOverload } from '../definition.js';
import { byName, type Directory, functions } from './references.js';

/** Whether the superuser holds each privilege that there is. */
type Privileges = Readonly<Record<string, boolean>>;

const ON_COLUMNS = { select: true, insert: true, update: true, references: true };
const ON_TABLES = { ...ON_COLUMNS, delete: true, truncate: true, trigger: true };
const ON_DATABASES = { connect: true, create: true, temp: false, temporary: false };

/** A name or an OID, which may come as a `regclass` or the like. */
function keyOf(thing: Value): string | number {
  return (Array.isArray(thing) ? thing[0] : thing) as string | number;
}

function requireOneOf(what: string, thing: Value, ...known: (string | number)[]): void {
  const key = keyOf(thing);
  if (!known.includes(key)) throw new SqlError('invalidArgument', `There is no ${what} '${key}'`);
}

function holdsAny(privileges: Privileges, list: string): boolean {
  const names = list
    .toLowerCase()
    .split(',')
    .map((each) => each.trim().replace(/ with grant option$/, ''));
  const unknown = names.find((name) => !Object.hasOwn(privileges, name));
  if (unknown === undefined) return names.some((name) => privileges[name]);
  const known = Object.keys(privileges).join(', ');
  throw new SqlError(
    'invalidArgument',
    `Unknown privilege "${unknown}". The privileges are: ${known}`,
  );
}

/** With and without a user before the thing. `check` also gets any argument from the catalog. */
function overloads(
  privileges: Privileges,
  check?: (thing: Value, first: Value) => void,
): ScalarOverload[] {
  const run =
    (withUser: boolean) =>
    (...args: Value[]): boolean => {
      if (withUser) requireOneOf('user', args.at(-3)!, SUPERUSER, SUPERUSER_OID);
      check?.(args.at(-2)!, args[0]!);
      return holdsAny(privileges, args.at(-1) as string);
    };
  return [
    { parameters: ['any', TEXT], returns: BOOLEAN, run: run(false) },
    { parameters: ['any', 'any', TEXT], returns: BOOLEAN, run: run(true) },
  ];
}

/** The types in a signature are not looked at. */
function requireFunction(thing: Value, directory: Value): void {
  const name = String(keyOf(thing)).replace(/\(.*/s, '');
  const oid = byName(directory as Directory, name)?.[0];
  if (oid === undefined || !Object.hasOwn((directory as Directory)[1], oid)) {
    throw new SqlError('unknownFunction', `There is no function '${name}'`);
  }
}

function inquiry(
  on: string,
  signatures: ScalarOverload[],
  options?: Pick<ScalarFunction, 'fromCatalog'>,
): ScalarFunction {
  const description = `Whether a user holds any of the listed privileges on the ${on.replace('any_column', "table's columns")}.`;
  return scalar(`has_${on}_privilege`, description, signatures, {
    volatility: 'stable',
    ...options,
  });
}

export const privilegeFunctions = [
  // CrateDB's database has the OID 0.
  inquiry(
    'database',
    overloads(ON_DATABASES, (thing) =>
      requireOneOf('database', thing, DATABASE_NAME, DATABASE_OID, 0),
    ),
  ),
  inquiry('schema', overloads({ create: true, usage: true })),
  inquiry('table', overloads(ON_TABLES)),
  inquiry('any_column', overloads(ON_COLUMNS)),
  inquiry('function', overloads({ execute: true }, requireFunction), { fromCatalog: functions }),
];
