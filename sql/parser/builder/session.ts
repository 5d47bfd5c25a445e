import type {
  CursorStatement,
  Declare,
  Expression,
  Fetch,
  SessionStatement,
  SetSetting,
  Show,
  ShowFilter,
  TransactionModes,
} from '../ast/index.js';
import * as Tree from '../generated/SqlParser.js';
import { buildName, invalid, optional, optionalWord, unhandled, word, words } from './names.js';
import { buildOptionValue } from './options.js';
import { text } from './primaries.js';
import { buildQuery, buildWhere } from './queries.js';

const SPELLED_SETTINGS = new Map([
  ['time zone', 'timezone'],
  ['session authorization', 'session_authorization'],
  ['transaction isolation level', 'transaction_isolation'],
]);

export function buildShow(context: Tree.ShownContext): Show {
  if (context instanceof Tree.ShowSettingContext) {
    return { kind: 'showSetting', name: optional(context.settingName(), buildSettingName) };
  }
  if (context instanceof Tree.ShowCreateTableContext) {
    return { kind: 'showCreateTable', name: buildName(context.qualifiedName()) };
  }
  const filter = buildShowFilter(context.getRuleContext(0, Tree.ShowFilterContext));
  if (context instanceof Tree.ShowSchemasContext) return { kind: 'showSchemas', ...filter };
  if (context instanceof Tree.ShowTablesContext) {
    return { kind: 'showTables', schema: optionalWord(context.identifier()), ...filter };
  }
  if (context instanceof Tree.ShowColumnsContext) {
    const name = buildName(context.qualifiedName());
    const schema = context.identifier();
    if (schema && name.length > 1) throw invalid(schema, "the table's name already has a schema");
    return { kind: 'showColumns', table: schema ? [word(schema), ...name] : name, ...filter };
  }
  return unhandled(context);
}

function buildShowFilter(context: Tree.ShowFilterContext | null): ShowFilter {
  return { like: context?.StringLiteral()?.getText(), where: buildWhere(context?.where() ?? null) };
}

export function buildSessionCommand(
  context: Tree.SessionCommandContext,
): SessionStatement | CursorStatement {
  if (context instanceof Tree.BeginContext) {
    const modes = buildModes(context.transactionModes());
    return { kind: context.BEGIN() ? 'begin' : 'startTransaction', modes };
  }
  if (context instanceof Tree.EndTransactionContext) {
    return { kind: (context.COMMIT() ?? context.END()) ? 'commit' : 'rollback' };
  }
  if (context instanceof Tree.SetSettingContext) return buildSet(context);
  if (context instanceof Tree.SetGlobalContext) {
    const settings = context.globalSetting().map((setting) => ({
      name: setting.optionName().getText(),
      value: buildSettingValue(setting.optionValue()),
    }));
    return { kind: 'setGlobal', persistent: context.PERSISTENT() !== null, settings };
  }
  if (context instanceof Tree.SetTransactionContext) {
    const scope = context.SESSION() ? 'session' : 'transaction';
    return { kind: 'setTransaction', scope, modes: buildModes(context.transactionModes()) };
  }
  if (context instanceof Tree.ResetGlobalContext) {
    return { kind: 'resetGlobal', names: context.optionName().map((name) => name.getText()) };
  }
  if (context instanceof Tree.ResetSettingContext) {
    return { kind: 'reset', name: optional(context.settingName(), buildSettingName) };
  }
  if (context instanceof Tree.DeallocateContext) {
    return {
      kind: 'deallocate',
      name: (context.identifier() ?? context.StringLiteral())?.getText(),
    };
  }
  if (context instanceof Tree.DiscardContext) {
    const target = context.stop!.text as 'all' | 'plans' | 'sequences' | 'temporary' | 'temp';
    return { kind: 'discard', target: target === 'temp' ? 'temporary' : target };
  }
  if (context instanceof Tree.DeclareContext) return buildDeclare(context);
  if (context instanceof Tree.FetchContext) {
    const kind = context.FETCH() ? 'fetch' : 'move';
    return { kind, cursor: word(context.identifier()), ...buildDirection(context.direction()) };
  }
  if (context instanceof Tree.CloseContext) {
    return { kind: 'close', cursor: optionalWord(context.identifier()) };
  }
  return unhandled(context);
}

function buildSettingName(context: Tree.SettingNameContext | Tree.SetSettingContext): string {
  const spelled = context.spelledSetting();
  if (spelled) return SPELLED_SETTINGS.get(words(spelled))!;
  return context instanceof Tree.SetSettingContext
    ? buildSettingName(context.settingName()!)
    : context.getText();
}

function buildSet(context: Tree.SetSettingContext): SetSetting {
  const values = context.optionValue();
  // SET TIME ZONE LOCAL asks for the default.
  const local = context.spelledSetting()?.ZONE() && values[0]?.start?.type === Tree.SqlParser.LOCAL;
  return {
    kind: 'set',
    scope: context.LOCAL() ? 'local' : 'session',
    name: buildSettingName(context),
    values: local ? [] : values.map(buildSettingValue),
  };
}

function buildSettingValue(context: Tree.OptionValueContext): Expression {
  const value = buildOptionValue(context);
  return value.kind === 'name' ? text(value.parts.join('.')) : value;
}

/** Of two modes that disagree, the later holds. */
function buildModes(context: Tree.TransactionModesContext | null): TransactionModes {
  const modes = context?.transactionMode() ?? [];
  const isolation = modes.findLast((mode) => mode.ISOLATION())?.isolationLevel();
  return {
    isolation: optional(isolation, words) as TransactionModes['isolation'],
    readOnly: optional(
      modes.findLast((mode) => mode.READ()),
      (mode) => mode.ONLY() !== null,
    ),
    deferrable: optional(
      modes.findLast((mode) => mode.DEFERRABLE()),
      (mode) => !mode.NOT(),
    ),
  };
}

function buildDeclare(context: Tree.DeclareContext): Declare {
  const options = context.cursorOption().map(words);
  return {
    kind: 'declare',
    cursor: word(context.identifier()),
    binary: options.includes('binary'),
    scroll: options.findLast((option) => option.endsWith('scroll')) === 'scroll',
    hold: context.WITH() !== null,
    query: buildQuery(context.query()),
  };
}

function buildDirection(context: Tree.DirectionContext | null): Pick<Fetch, 'direction' | 'count'> {
  const count = context?.ALL() ? Infinity : (optional(context?.rowCount(), buildRowCount) ?? 1);
  const keyword = optionalWord(context);
  switch (keyword) {
    case 'backward':
    case 'absolute':
    case 'relative':
      return { direction: keyword, count };
    case 'prior':
      return { direction: 'backward', count };
    case 'first':
      return { direction: 'absolute', count };
    case 'last':
      return { direction: 'absolute', count: -1 };
    default:
      return { direction: 'forward', count };
  }
}

function buildRowCount(context: Tree.RowCountContext): number {
  const count = Number(context.IntegerLiteral().getText());
  return context._minus && count !== 0 ? -count : count;
}
