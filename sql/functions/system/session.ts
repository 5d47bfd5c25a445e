import {
  arrayOf,
  BOOLEAN,
  type DataType,
  DIALECT_VERSION,
  INTEGER,
  PRODUCT_VERSION,
  SqlError,
  TEXT,
  TIMESTAMPTZ,
  type Value,
} from '../../../values/index.js';
import { currentSchema, DATABASE_NAME, schemasSearched } from '../../catalog/names.js';
import { KEYWORDS } from '../../parser/index.js';
import { type FunctionContext, scalar, type ScalarFunction, tableFunction } from '../definition.js';

const STABLE = { volatility: 'stable' } as const;

function ofContext(
  name: string,
  description: string,
  returns: DataType,
  valueOf: (context: FunctionContext) => Value,
): ScalarFunction {
  return scalar(
    name,
    description,
    [
      {
        parameters: [],
        returns,
        bind:
          ({ context }) =>
          () =>
            valueOf(context),
      },
    ],
    STABLE,
  );
}

function settingOf({ settings }: FunctionContext, given: string, missingOk: boolean): Value {
  const name = given.toLowerCase();
  if (Object.hasOwn(settings, name)) return settings[name]!;
  if (missingOk) return null;
  throw new SqlError('invalidSetting', `Unknown session setting "${given}"`);
}

/** Clients look for the names of both dialects in it. */
function versionText({ settings }: FunctionContext): string {
  return `CrateDB ${DIALECT_VERSION} dialect on Flotilla ${PRODUCT_VERSION}, PostgreSQL ${settings.server_version!} protocol`;
}

export const sessionFunctions = [
  ofContext('current_schema', 'The schema in which new tables are made.', TEXT, ({ searchPath }) =>
    currentSchema(searchPath),
  ),
  scalar(
    'current_schemas',
    'The search path, with pg_catalog if the argument is true.',
    [
      {
        parameters: [BOOLEAN],
        returns: arrayOf(TEXT),
        bind:
          ({ context: { searchPath } }) =>
          (withImplicit: boolean) =>
            withImplicit ? schemasSearched(searchPath) : searchPath,
      },
    ],
    STABLE,
  ),
  ofContext('current_user', 'The user who runs the statement.', TEXT, ({ user }) => user),
  ofContext('session_user', 'The user who opened the session.', TEXT, ({ user }) => user),
  ofContext('current_database', 'The name of the one database.', TEXT, () => DATABASE_NAME),
  scalar(
    'current_setting',
    'A session setting. An unknown one is NULL if the second argument is true.',
    [
      {
        parameters: [TEXT],
        optional: [BOOLEAN],
        returns: TEXT,
        bind:
          ({ context }) =>
          (name: string, missingOk?: boolean) =>
            settingOf(context, name, missingOk ?? false),
      },
    ],
    STABLE,
  ),
  ofContext('version', 'The versions of Flotilla and of what it speaks.', TEXT, versionText),
  ofContext('pg_backend_pid', 'Always -1: a session has no process of its own.', INTEGER, () => -1),
  ofContext(
    'pg_postmaster_start_time',
    'When the node that received the statement started.',
    TIMESTAMPTZ,
    ({ serverStartMs }) => serverStartMs,
  ),
  tableFunction('pg_get_keywords', 'The keywords of the grammar, and whether each is reserved.', [
    {
      parameters: [],
      columns: () => ['word', 'catcode', 'catdesc'].map((name) => ({ name, type: TEXT })),
      bind: () => () =>
        KEYWORDS.map(({ word, reserved }) =>
          reserved ? [word, 'R', 'reserved'] : [word, 'U', 'unreserved'],
        ),
    },
  ]),
];
