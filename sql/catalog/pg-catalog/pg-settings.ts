import { TEXT } from '../../../values/index.js';
import { ALL_SESSION_SETTINGS } from '../../session/session-settings.js';
import { systemTable } from '../system-table.js';

export const pgSettings = systemTable({
  schema: 'pg_catalog',
  name: 'pg_settings',
  description: "The session's settings.",
  readsCatalog: false,
  rows: ({ session }) => ALL_SESSION_SETTINGS.map((setting) => ({ setting, session })),
  columns: {
    name: [TEXT, ({ setting }) => setting.name],
    setting: [TEXT, ({ setting, session }) => session.texts[setting.name]!],
    short_desc: [TEXT, ({ setting }) => setting.description],
    vartype: [
      TEXT,
      ({ setting }) =>
        ({ boolean: 'bool', number: 'integer' })[typeof setting.default as string] ?? 'string',
    ],
    boot_val: [TEXT, ({ setting }) => setting.format(setting.default)],
    reset_val: [TEXT, ({ setting, session }) => setting.format(session.defaultOf(setting))],
  },
});
