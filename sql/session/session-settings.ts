import { type Setting, setting, settingKinds } from '../../values/index.js';
import { DEFAULT_SCHEMA } from '../catalog/catalog.js';

const { boolean, byteSize, duration, list, nonEmptyText, text } = settingKinds;

export const SESSION_SETTINGS = {
  searchPath: setting(
    'search_path',
    list(nonEmptyText),
    [DEFAULT_SCHEMA],
    'The schemas in which names are looked up.',
  ),
  statementTimeout: setting(
    'statement_timeout',
    duration(),
    0,
    'How long a statement may run, or 0 for no limit.',
  ),
  operationLimit: setting(
    'memory.operation_limit',
    byteSize(),
    0,
    "The memory that one operator may hold on one thread, or 0 for a quarter of the node's limit.",
  ),
  errorOnUnknownObjectKey: setting(
    'error_on_unknown_object_key',
    boolean,
    true,
    'Whether a key that a dynamic object does not have is an error, and not NULL.',
  ),
  applicationName: setting('application_name', text, '', 'What the client calls itself.'),
};

export function sessionSettingNamed(name: string): Setting<unknown> | undefined {
  return Object.values<Setting<unknown>>(SESSION_SETTINGS).find(
    (each) => each.name === name.toLowerCase(),
  );
}
