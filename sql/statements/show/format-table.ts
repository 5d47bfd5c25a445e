import {
  type IndexMethod,
  type Table,
  TABLE_PARAMETERS,
  type TableDefinition,
} from '../../../cluster/index.js';
import { compareText, innermostType, typeDeclaration } from '../../../values/index.js';
import { schemaOf, type TableColumn } from '../../catalog/table-schema.js';
import { doubleQuote, parseExpression, quoteIdentifier, quoteString } from '../../parser/index.js';

const INDENT = '   ';

/** The statement that makes the table again, laid out as CrateDB does. */
export function formatTable({ schema, name, definition }: Table): string {
  const { routingColumn, partitionColumns } = schemaOf(definition);
  const elements = block(elementsOf(definition), '');
  return [
    `CREATE TABLE IF NOT EXISTS ${doubleQuote(schema)}.${doubleQuote(name)} ${elements}`,
    words(
      'CLUSTERED',
      routingColumn && `BY ${listOf([routingColumn])}`,
      `INTO ${definition.shardCount} SHARDS`,
    ),
    ...(partitionColumns.length > 0 ? [`PARTITIONED BY ${listOf(partitionColumns)}`] : []),
    `WITH ${block(parametersOf(definition), '')}`,
  ].join('\n');
}

function elementsOf(definition: TableDefinition): string[] {
  const { columns, allColumns, primaryKey } = schemaOf(definition);
  const named = (name: string | undefined) =>
    name !== undefined && `CONSTRAINT ${quoteIdentifier(name)}`;
  const key = words(named(definition.primaryKeyName), 'PRIMARY KEY', listOf(primaryKey));
  return [
    ...columns.map((column) => formatColumn(column, primaryKey, INDENT)),
    ...(primaryKey.length > 0 ? [key] : []),
    ...definition.indexes.map(({ name, method, columns: ids }) => {
      const sources = ids.map((id) => allColumns.find((column) => column.id === id)!);
      const using = `USING ${method.name.toUpperCase()} ${listOf(sources)}`;
      return words('INDEX', doubleQuote(name), using, optionsOf(method, INDENT));
    }),
    ...definition.checks.map(({ name, expression }) => words(named(name), `CHECK(${expression})`)),
  ];
}

function formatColumn(
  column: TableColumn,
  primaryKey: readonly TableColumn[],
  indent: string,
): string {
  const { name, generatedExpression, defaultExpression, identity, indexMethod } = column.record;
  return words(
    doubleQuote(name),
    formatType(column, primaryKey, indent),
    generatedExpression !== undefined && `GENERATED ALWAYS AS ${delimited(generatedExpression)}`,
    defaultExpression !== undefined && `DEFAULT ${delimited(defaultExpression)}`,
    identity !== 'never' &&
      `GENERATED ${identity === 'always' ? 'ALWAYS' : 'BY DEFAULT'} AS IDENTITY`,
    (column.record.notNull || primaryKey.includes(column)) && 'NOT NULL',
    indexMethod && formatIndex(indexMethod, indent),
    !column.record.columnStore && `STORAGE WITH ${block(['columnstore = false'], indent)}`,
  );
}

function formatType(
  { type, children, record }: TableColumn,
  primaryKey: readonly TableColumn[],
  indent: string,
): string {
  const keys = children.map((child) => formatColumn(child, primaryKey, indent + INDENT));
  const inner = words(
    typeDeclaration(innermostType(type)),
    keys.length > 0 && `AS ${block(keys, indent)}`,
  );
  return 'ARRAY('.repeat(record.arrayDepth) + inner + ')'.repeat(record.arrayDepth);
}

function formatIndex(method: IndexMethod, indent: string): string {
  if (method.name === 'off') return 'INDEX OFF';
  return words(`INDEX USING ${method.name.toUpperCase()}`, optionsOf(method, indent));
}

/** The words that follow an expression could otherwise be read as a part of it. */
function delimited(expression: string): string {
  const { kind } = parseExpression(expression);
  const isClosed = ['null', 'boolean', 'number', 'string', 'array', 'object', 'call'].includes(
    kind,
  );
  return isClosed ? expression : `(${expression})`;
}

function parametersOf({ settings }: TableDefinition): string[] {
  const { columnPolicy, replicas } = TABLE_PARAMETERS;
  const shown = new Map([
    [columnPolicy.name, columnPolicy.default],
    [replicas.name, replicas.format(replicas.default)],
    ...settings,
  ]);
  return assignments(shown);
}

function optionsOf({ options }: IndexMethod, indent: string): string | false {
  return options.size > 0 && `WITH ${block(assignments(options), indent)}`;
}

function assignments(options: ReadonlyMap<string, string>): string[] {
  return [...options]
    .sort(([left], [right]) => compareText(left, right))
    .map(([name, text]) => {
      const isBare =
        name !== TABLE_PARAMETERS.replicas.name && /^(true|false|0|-?[1-9]\d*)$/.test(text);
      return `${quoteIdentifier(name)} = ${isBare ? text : quoteString(text)}`;
    });
}

function listOf(columns: readonly TableColumn[]): string {
  const reference = ({ path: [name, ...keys] }: TableColumn): string =>
    doubleQuote(name!) + keys.map((key) => `[${quoteString(key)}]`).join('');
  return `(${columns.map(reference).join(', ')})`;
}

/** Lines are indented as they are made, since a name or a literal may hold a line break. */
function block(items: readonly string[], indent: string): string {
  return `(${items.map((item) => `\n${indent}${INDENT}${item}`).join(',')}\n${indent})`;
}

function words(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(' ');
}
