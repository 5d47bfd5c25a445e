import { batchFromRows, TEXT } from '../../../values/index.js';
import type * as syntax from '../../parser/index.js';
import {
  ALL_SESSION_SETTINGS,
  findSessionSetting,
  SESSION_SETTINGS,
  sessionSettingNamed,
} from '../../session/session-settings.js';
import { optionText } from '../options.js';
import { counted, type Execution, type Handler, returning } from '../statement.js';

function change(
  name: string,
  texts: readonly string[],
  scope: syntax.SetSetting['scope'],
  { session, notice }: Execution,
): void {
  const setting = findSessionSetting(name);
  if (!setting) return notice(`The setting "${name}" means nothing here, and is ignored`);
  if (scope === 'local' && !session.inTransaction)
    notice('SET LOCAL has no effect outside a transaction');
  // Each item of a list is one name, whatever it holds, and only a lone one may itself be a list.
  const isList = setting === SESSION_SETTINGS.searchPath && texts.length > 1;
  const value =
    texts.length === 0
      ? session.defaultOf(setting)
      : isList
        ? texts
        : setting.parse(texts.join(', '));
  session.set(setting, value, scope);
}

export const set: Handler<syntax.SetSetting> = {
  command: 'SET',
  prepare({ name, values, scope }, analysis) {
    const textsOf = values.map((value) => optionText({ name, value }, analysis));
    return {
      run(execution) {
        change(
          name,
          textsOf.map((textOf) => textOf(execution.environment)),
          scope,
          execution,
        );
        return Promise.resolve(counted(0));
      },
    };
  },
};

export const reset: Handler<syntax.SessionStatement & { kind: 'reset' }> = {
  command: 'RESET',
  prepare: ({ name }) => ({
    run(execution) {
      if (name === undefined) execution.session.resetAll();
      else change(name, [], 'session', execution);
      return Promise.resolve(counted(0));
    },
  }),
};

export const showSetting: Handler<syntax.Show & { kind: 'showSetting' }> = {
  command: 'SHOW',
  prepare({ name }) {
    const only = name === undefined ? undefined : sessionSettingNamed(name);
    const columns = (only ? [only.name] : ['name', 'setting', 'description']).map((label) => ({
      name: label,
      type: TEXT,
    }));
    return {
      columns,
      run({ session: { texts } }) {
        const rows = only
          ? [[texts[only.name]!]]
          : ALL_SESSION_SETTINGS.map((each) => [each.name, texts[each.name]!, each.description]);
        return Promise.resolve(
          returning(columns, [
            batchFromRows(
              columns.map(({ type }) => type),
              rows,
            ),
          ]),
        );
      },
    };
  },
};
