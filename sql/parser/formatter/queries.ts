import type {
  Alias,
  Join,
  NamedQuery,
  PartitionValue,
  Query,
  QueryBody,
  Relation,
  Select,
  SelectItem,
  SetOperation,
  SortKey,
} from '../ast/index.js';
import { formatWindow } from './calls.js';
import { commaSeparated, listClause, spaced } from './clauses.js';
import { formatExpression, formatExpressions, formatValue } from './expressions.js';
import { quoteIdentifier, quoteName } from './quoting.js';

/** SQL on one line that parses back to an equal tree. */
export function formatQuery(query: Query): string {
  return spaced(
    query.with &&
      listClause(
        query.with.recursive ? 'WITH RECURSIVE' : 'WITH',
        query.with.queries,
        formatNamedQuery,
      ),
    formatBody(query.body),
    formatOrderBy(query.orderBy),
    query.limit && `LIMIT ${formatValue(query.limit)}`,
    query.offset && `OFFSET ${formatValue(query.offset)}`,
  );
}

export function formatOrderBy(keys: readonly SortKey[]): string | false {
  return listClause('ORDER BY', keys, ({ expression, descending, nulls }) =>
    spaced(
      formatExpression(expression),
      descending && 'DESC',
      nulls && `NULLS ${nulls.toUpperCase()}`,
    ),
  );
}

function formatNamedQuery(named: NamedQuery): string {
  return `${nameWithColumns(named)} AS (${formatQuery(named.query)})`;
}

function nameWithColumns({ name, columns }: Alias): string {
  return spaced(quoteIdentifier(name), columns.length > 0 && columnList(columns));
}

function columnList(columns: readonly string[]): string {
  return `(${commaSeparated(columns, quoteIdentifier)})`;
}

function formatBody(body: QueryBody): string {
  switch (body.kind) {
    case 'select':
      return formatSelect(body);
    case 'values':
      return `VALUES ${commaSeparated(body.rows, (row) => `(${formatExpressions(row)})`)}`;
    case 'setOperation':
      return formatSetOperation(body);
    case 'query':
      return `(${formatQuery(body)})`;
  }
}

function formatSetOperation({ operator, all, operands }: SetOperation): string {
  const formatOperand = (operand: QueryBody, index: number): string => {
    const text = formatBody(operand);
    if (operand.kind !== 'setOperation') return text;
    const chains = index === 0 && (operator !== 'intersect' || operand.operator === 'intersect');
    return chains ? text : `(${text})`;
  };
  return operands.map(formatOperand).join(` ${operator.toUpperCase()}${all ? ' ALL' : ''} `);
}

function formatSelect(select: Select): string {
  const { distinctOn, groupBy } = select;
  return spaced(
    'SELECT',
    select.distinct && 'DISTINCT',
    distinctOn.length > 0 && `DISTINCT ON (${formatExpressions(distinctOn)})`,
    commaSeparated(select.items, formatSelectItem),
    listClause('FROM', select.from, formatRelation),
    select.where && `WHERE ${formatExpression(select.where)}`,
    groupBy === 'all' ? 'GROUP BY ALL' : listClause('GROUP BY', groupBy, formatExpression),
    select.having && `HAVING ${formatExpression(select.having)}`,
    listClause(
      'WINDOW',
      select.windows,
      ({ name, window }) => `${quoteIdentifier(name)} AS ${formatWindow(window)}`,
    ),
  );
}

function formatSelectItem(item: SelectItem): string {
  if (item.kind === 'star') return [...item.qualifier.map(quoteIdentifier), '*'].join('.');
  const alias = item.alias !== undefined && `AS ${quoteIdentifier(item.alias)}`;
  return spaced(formatExpression(item.expression), alias);
}

function formatRelation(relation: Relation): string {
  const alias = relation.alias && `AS ${nameWithColumns(relation.alias)}`;
  switch (relation.kind) {
    case 'table':
      return spaced(quoteName(relation.name), formatPartition(relation.partition), alias);
    case 'function':
      return spaced(`${quoteName(relation.name)}(${formatExpressions(relation.args)})`, alias);
    case 'derived':
      return spaced(relation.lateral && 'LATERAL', `(${formatQuery(relation.query)})`, alias);
    case 'join':
      return alias ? `(${formatJoin(relation)}) ${alias}` : formatJoin(relation);
  }
}

function formatPartition(values: readonly PartitionValue[]): string | false {
  const format = ({ column, value }: PartitionValue): string =>
    `${formatExpression(column)} = ${formatExpression(value)}`;
  return values.length > 0 && `PARTITION (${commaSeparated(values, format)})`;
}

function formatJoin({ type, left, right, condition }: Join): string {
  const rightText = formatRelation(right);
  return spaced(
    formatRelation(left),
    condition?.kind === 'natural' && 'NATURAL',
    `${type.toUpperCase()} JOIN`,
    right.kind === 'join' && !right.alias ? `(${rightText})` : rightText,
    condition?.kind === 'on' && `ON ${formatExpression(condition.expression)}`,
    condition?.kind === 'using' && `USING ${columnList(condition.columns)}`,
  );
}
