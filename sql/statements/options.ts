import { converter, nearestName, type Setting, SqlError, TEXT } from '../../values/index.js';
import type { Analysis } from '../analyzer/context.js';
import { analyzeStandalone, rootContext } from '../analyzer/standalone.js';
import type { Environment } from '../execution/compiler/environment.js';
import { evaluate } from '../execution/compiler/write-expression.js';
import type * as syntax from '../parser/index.js';

/** Something in a statement that may hold parameters, and so has its value only when that runs. */
export type Deferred<Value> = (environment: Environment) => Value;

/** An option's value as text. A bare word stands for itself, and no value for true. */
export function optionText({ name, value }: syntax.Option, analysis: Analysis): Deferred<string> {
  if (!value) return () => 'true';
  if (value.kind === 'name') return () => value.parts.join('.');
  const expression = analyzeStandalone(value, rootContext(analysis), `the option ${name}`);
  const toText = converter(expression.type, TEXT, 'explicit');
  return (environment) => {
    const result = evaluate(expression, environment);
    if (result === null)
      throw new SqlError('invalidSetting', `The option "${name}" cannot be NULL`);
    return typeof result === 'boolean' ? String(result) : (toText(result) as string);
  };
}

export function optionTexts(
  options: readonly syntax.Option[],
  analysis: Analysis,
): Deferred<Map<string, string>> {
  const texts = new Map<string, Deferred<string>>();
  for (const option of options) {
    if (texts.has(option.name))
      throw new SqlError('invalidSetting', `The option "${option.name}" is given twice`);
    texts.set(option.name, optionText(option, analysis));
  }
  return (environment) => new Map([...texts].map(([name, text]) => [name, text(environment)]));
}

export type OptionValues<Settings> = {
  readonly [Key in keyof Settings]: Settings[Key] extends Setting<infer Value> ? Value : never;
};

/** Reads a statement's options by their definitions, and refuses any other. */
export function readOptions<Settings extends Readonly<Record<string, Setting<unknown>>>>(
  settings: Settings,
  options: readonly syntax.Option[],
  analysis: Analysis,
): Deferred<OptionValues<Settings>> {
  const names = Object.values(settings).map(({ name }) => name);
  const unknown = options.find(({ name }) => !names.includes(name));
  if (unknown) {
    const nearest = nearestName(unknown.name, names);
    const advice =
      nearest === undefined ? `The options are: ${names.join(', ')}` : `Did you mean "${nearest}"?`;
    throw new SqlError('invalidSetting', `Unknown option "${unknown.name}". ${advice}`);
  }
  const textsOf = optionTexts(options, analysis);
  return (environment) => {
    const texts = textsOf(environment);
    const valueOf = (setting: Setting<unknown>): unknown =>
      texts.has(setting.name) ? setting.parse(texts.get(setting.name)!) : setting.default;
    return Object.fromEntries(
      Object.entries(settings).map(([key, setting]) => [key, valueOf(setting)]),
    ) as OptionValues<Settings>;
  };
}
