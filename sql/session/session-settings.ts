import {
  nearestName,
  type Setting,
  setting,
  type SettingKind,
  settingKinds,
  SqlError,
  parseInterval,
  intervalDuration,
} from '../../values/index.js';
import { DEFAULT_SCHEMA } from '../catalog/names.js';

const { boolean, byteSize, duration, integer, text } = settingKinds;

/** A timer cannot wait longer. */
const MAX_TIMEOUT_MS = 2 ** 31 - 1;

const flag: SettingKind<boolean> = {
  ...boolean,
  read: (value) => boolean.read(value.replace(/^on$/i, 'true').replace(/^off$/i, 'false')),
};

const schemaList: SettingKind<readonly string[]> = {
  expected: 'a list of schemas, separated by commas',
  read: (value) =>
    (value.match(/"(?:[^"]|"")*"|[^,\s]+/g) ?? []).map((name) =>
      name.startsWith('"') ? name.slice(1, -1).replaceAll('""', '"') : name,
    ),
  format: (names) =>
    names
      .map((name) => (/^[^,\s"]+$/.test(name) ? name : `"${name.replaceAll('"', '""')}"`))
      .join(', '),
};

const timeout: SettingKind<number> = {
  expected: 'a duration of at most 24 days, such as 500ms or 5 minutes',
  read(value) {
    const milliseconds = duration().read(value) ?? Number(intervalDuration(parseInterval(value)));
    return milliseconds >= 0 && milliseconds <= MAX_TIMEOUT_MS ? milliseconds : undefined;
  },
  format: (value) => (value === 0 ? '0' : duration().format(value)),
};

/** For what PostgreSQL's clients set or ask for, but can have only one value here. */
function fixed(
  name: string,
  value: string,
  description: string,
  accepts?: RegExp,
): Setting<string> {
  const read = (given: string): string | undefined =>
    given.toLowerCase() === value.toLowerCase() || accepts?.test(given) ? value : undefined;
  return setting<string>(
    name,
    { expected: `${value}, the only value supported`, read, format: (same) => same },
    value,
    description,
  );
}

export const SESSION_SETTINGS = {
  searchPath: setting(
    'search_path',
    schemaList,
    [DEFAULT_SCHEMA],
    'The schemas in which names are looked up, after pg_catalog.',
  ),
  statementTimeout: setting(
    'statement_timeout',
    timeout,
    0,
    'How long a statement may run, or 0 for no limit.',
  ),
  operationLimit: setting(
    'memory.operation_limit',
    { ...byteSize(), format: (bytes: number) => String(bytes) },
    0,
    "The bytes that one operator may hold on one thread, or 0 for a quarter of the node's limit.",
  ),
  errorOnUnknownObjectKey: setting(
    'error_on_unknown_object_key',
    flag,
    true,
    'Whether a key that a dynamic object does not have is an error, and not NULL.',
  ),
  applicationName: setting('application_name', text, '', 'What the client calls itself.'),
  hashJoin: setting(
    'enable_hashjoin',
    flag,
    true,
    'No effect: a join on equal keys is always a hash join.',
  ),
  failFast: setting(
    'insert_select_fail_fast',
    flag,
    true,
    'No effect: a bad row always fails the statement.',
  ),
  floatDigits: setting(
    'extra_float_digits',
    integer(-15, 3),
    1,
    'No effect: floats are written exactly.',
  ),
  clientEncoding: fixed(
    'client_encoding',
    'UTF8',
    'The encoding of text on the wire.',
    /^'?(utf-?8|unicode)'?$/i,
  ),
  serverEncoding: fixed('server_encoding', 'UTF8', 'The encoding of stored text.'),
  dateStyle: fixed('datestyle', 'ISO', 'How dates are written.', /^iso\b/i),
  intervalStyle: fixed('intervalstyle', 'postgres', 'How intervals are written.'),
  timeZone: fixed(
    'timezone',
    'UTC',
    'The zone in which timestamps are read and written.',
    /^(etc\/)?(utc|gmt|z|[-+]?0+(:00)?)$/i,
  ),
  conformingStrings: fixed(
    'standard_conforming_strings',
    'on',
    'A backslash in a plain string is itself.',
    /^true$/i,
  ),
  integerDatetimes: fixed('integer_datetimes', 'on', 'Timestamps are integers on the wire.'),
  isolation: fixed(
    'transaction_isolation',
    'read uncommitted',
    'There are no transactions: each write shows at once.',
  ),
  serverVersion: fixed(
    'server_version',
    '14.0',
    'The release of PostgreSQL whose protocol is spoken.',
  ),
  serverVersionNumber: fixed('server_version_num', '140000', 'The same, as a number.'),
  maxIdentifierLength: fixed(
    'max_identifier_length',
    '255',
    'The most bytes in the name of a schema or table.',
  ),
  maxIndexKeys: fixed('max_index_keys', '32', "What PostgreSQL's drivers expect."),
};

export const ALL_SESSION_SETTINGS = Object.values<Setting<unknown>>(SESSION_SETTINGS).sort(
  (a, b) => (a.name < b.name ? -1 : 1),
);

/**
 * Drivers set many of PostgreSQL's settings that mean nothing here, and those give undefined. A name
 * that is only a slip away from one of ours is refused, so that the slip does not pass unnoticed.
 */
export function findSessionSetting(given: string): Setting<unknown> | undefined {
  const name = given.toLowerCase();
  const found = ALL_SESSION_SETTINGS.find((each) => each.name === name);
  const nearest = found
    ? undefined
    : nearestName(
        name,
        ALL_SESSION_SETTINGS.map((each) => each.name),
      );
  if (
    nearest === undefined ||
    Math.abs(nearest.length - name.length) > 1 ||
    nearest.slice(0, 2) !== name.slice(0, 2)
  )
    return found;
  throw new SqlError(
    'invalidSetting',
    `Unknown session setting "${given}". Did you mean "${nearest}"?`,
  );
}

export function sessionSettingNamed(name: string): Setting<unknown> {
  const found = findSessionSetting(name);
  if (!found) throw new SqlError('invalidSetting', `Unknown session setting "${name}"`);
  return found;
}
