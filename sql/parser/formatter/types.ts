import type { ColumnConstraint, ColumnDefinition, NamedType, TypeName } from '../ast/index.js';
import { commaSeparated, spaced } from './clauses.js';
import { formatExpression, formatWithOptions } from './expressions.js';
import { doubleQuote, quoteIdentifier, quoteString } from './quoting.js';

export function formatType(type: TypeName): string {
  switch (type.kind) {
    case 'named':
      return formatNamedType(type);
    case 'array':
      return `ARRAY(${formatType(type.element)})`;
    case 'object':
      return spaced(
        type.policy ? `OBJECT(${type.policy.toUpperCase()})` : 'OBJECT',
        type.columns.length > 0 && `AS (${commaSeparated(type.columns, formatColumn)})`,
      );
  }
}

function formatNamedType({ schema, name, quoted, parameters }: NamedType): string {
  const prefix = schema === undefined ? '' : `${quoteIdentifier(schema)}.`;
  const size = parameters.length > 0 ? `(${parameters.join(', ')})` : '';
  if (quoted) return prefix + doubleQuote(name) + size;
  // The size stands before WITH TIME ZONE, and otherwise last.
  return prefix + name.replace(/(?= with)|$/, size);
}

function formatColumn({ name, path, type, constraints }: ColumnDefinition): string {
  return spaced(
    quoteIdentifier(name) + path.map((key) => `[${quoteString(key)}]`).join(''),
    type && formatType(type),
    constraints.map(formatConstraint).join(' '),
  );
}

function formatConstraint(constraint: ColumnConstraint): string {
  switch (constraint.kind) {
    case 'null':
      return 'NULL';
    case 'notNull':
      return 'NOT NULL';
    case 'indexOff':
      return 'INDEX OFF';
    case 'primaryKey':
      return named(constraint.name, 'PRIMARY KEY');
    case 'unique':
      return named(constraint.name, 'UNIQUE');
    case 'check':
      return named(constraint.name, `CHECK (${formatExpression(constraint.expression)})`);
    case 'default':
      return `DEFAULT (${formatExpression(constraint.expression)})`;
    case 'generated':
      return `GENERATED ALWAYS AS (${formatExpression(constraint.expression)})`;
    case 'identity':
      return `GENERATED ${constraint.always ? 'ALWAYS' : 'BY DEFAULT'} AS IDENTITY`;
    case 'index':
      return spaced(
        'INDEX USING',
        quoteIdentifier(constraint.method),
        formatWithOptions(constraint.options),
      );
    case 'storage':
      return spaced('STORAGE', formatWithOptions(constraint.options));
  }
}

function named(name: string | undefined, constraint: string): string {
  return spaced(name !== undefined && `CONSTRAINT ${quoteIdentifier(name)}`, constraint);
}
