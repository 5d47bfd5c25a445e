// The reference pages are made from the definitions. `npx vitest run test/reference -u` rewrites them.
import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { expect, test } from 'vitest';
import { NODE_SETTINGS, TABLE_PARAMETERS } from '../cluster/index.js';
import { SYSTEM_TABLES } from '../sql/catalog/system-tables.js';
import type { FunctionDefinition, TypePattern } from '../sql/functions/definition.js';
import { FAMILIES } from '../sql/functions/families.js';
import { ALL_SESSION_SETTINGS } from '../sql/session/session-settings.js';
import type { DataType, Setting } from '../values/index.js';

/** These depend on the machine, and their descriptions say how. */
const VARYING_DEFAULTS = /^(memory\.(block_cache|write_buffer|query_limit)|node\.(name|workers))$/;

const code = (text: string) => (text === '' ? '' : `\`${text}\``);

function table(header: string[], rows: string[][]) {
  const line = (cells: string[]) =>
    `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
  return [header, header.map(() => '---'), ...rows].map(line).join('\n');
}

async function expectPage(name: string, sections: string[]) {
  const filepath = join(import.meta.dirname, '../docs', name);
  const text = await format(sections.join('\n\n'), {
    ...(await resolveConfig(filepath)),
    filepath,
  });
  await expect(text).toMatchFileSnapshot(filepath);
}

function showType(type: DataType): string {
  return type.kind === 'array'
    ? `${showType(type.element)}[]`
    : type.kind === 'untyped'
      ? 'any'
      : type.kind;
}

function signatures({ name, overloads }: FunctionDefinition) {
  const show = (pattern: TypePattern) =>
    typeof pattern === 'string' ? pattern : showType(pattern);
  return overloads.map((overload) => {
    const { parameters, optional = [], rest } = overload;
    const list = [
      ...parameters.map(show),
      ...optional.map((each) => `[${show(each)}]`),
      ...(rest ? [`${show(rest)}...`] : []),
    ];
    const returns =
      'returns' in overload && typeof overload.returns !== 'function'
        ? ` → ${show(overload.returns)}`
        : '';
    const isBinary = list.length === 2 && !/^\w+$/.test(name);
    return code(
      (isBinary ? list.join(` ${name.toUpperCase()} `) : `${name}(${list.join(', ')})`) + returns,
    );
  });
}

function describeFunction(definition: FunctionDefinition) {
  const aliases = definition.aliases?.length
    ? ` Also ${definition.aliases.map(code).join(', ')}.`
    : '';
  return `- **${code(definition.name)}**: ${definition.description}${aliases}\n  - ${signatures(definition).join(', ')}`;
}

test('functions.md lists every function', async () => {
  const families = Object.entries(FAMILIES).flatMap(([heading, definitions]) => [
    `## ${heading}`,
    definitions
      .filter(({ name }) => !name.startsWith('$'))
      .map(describeFunction)
      .join('\n'),
  ]);
  await expectPage('functions.md', [
    '# Functions',
    'Generated from the definitions in `sql/functions/`. Arguments are converted to the nearest signature, ' +
      'and all `T`s of a call to one common type. A parameter in brackets is optional. Unless a description ' +
      'says otherwise, a NULL argument gives NULL, and aggregates leave NULLs out.',
    ...families,
  ]);
});

function settingsTable(settings: readonly Setting<unknown>[]) {
  const rows = settings.map((each) => [
    code(each.name.replace(/\.$/, '.<attribute>')),
    VARYING_DEFAULTS.test(each.name) ? '' : code(each.format(each.default)),
    each.description,
  ]);
  return table(['Name', 'Default', 'Meaning'], rows);
}

test('settings.md lists every setting', async () => {
  await expectPage('settings.md', [
    '# Settings',
    'Generated from their definitions. A duration is written as `500ms`, `30s`, `5m`, `12h` or `7d`, and a size as `64kb`, `512mb` or `2gb`.',
    '## Node settings',
    'Given to `flotilla start` as `-Cname=value`, or in the file that `--config` names.',
    settingsTable(NODE_SETTINGS),
    '## Table parameters',
    'Given in `CREATE TABLE ... WITH (...)` and `ALTER TABLE ... SET (...)`. A name with a dot needs double quotes.',
    settingsTable(Object.values(TABLE_PARAMETERS)),
    '## Session settings',
    'Changed with `SET`, and read with `SHOW`.',
    settingsTable(ALL_SESSION_SETTINGS),
  ]);
});

test('system-tables.md lists every system table', async () => {
  const schemas = ['sys', 'information_schema', 'pg_catalog'].flatMap((schema) => [
    `## ${schema}`,
    SYSTEM_TABLES.filter((each) => each.schema === schema)
      .sort((left, right) => (left.name < right.name ? -1 : 1))
      .map(
        ({ name, description, fields }) =>
          `- **${code(name)}**: ${description}\n  - ${fields.map((field) => code(field.name)).join(', ')}`,
      )
      .join('\n'),
  ]);
  await expectPage('system-tables.md', [
    '# System tables',
    'Generated from the definitions in `sql/catalog/`. `information_schema.columns` gives the types, and the keys of objects.',
    ...schemas,
  ]);
});
